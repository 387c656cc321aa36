package conformance

import (
	"testing"
	"time"

	"github.com/cachenet/cachenet/internal/node/content"
	"github.com/cachenet/cachenet/internal/node/control"
)

// figure2 is the P-CLS paper's line of three routers between two servers, holding B, R and G.
// G can get behind R only by a further link, which is then taken away.
func figure2(t *testing.T, scheme string) *stage {
	s := newStage(t, "s1 r1, r1 r2, r2 r3, r3 s2, s1 r3", "--strategy="+scheme,
		"--producers=s1,s2", "--consumers=r2", "--cache=1", "--cache-node=s1=0,s2=0")
	s.ask("r2", "s2/R", 30)
	s.ask("r3", "s1/G", 1)
	s.ask("r1", "s1/B", 1)
	s.change("link s1 r3 down")
	s.holds("r1:B r2:R r3:G")
	s.counted(nil)
	return s
}

func TestFigure2OscillatesUnderCLS(t *testing.T) {
	s := figure2(t, "cls")
	s.answered("r2", "s1/B", control.CacheHit, 1)
	s.holds("r1:B r2:G r3:R")
	s.counted(map[string]uint64{"push_backs": 3, "evictions": 3, "cascade_evictions": 2, "cascades_cut": 0})
}

func TestABudgetEndsTheCascade(t *testing.T) {
	s := figure2(t, "cls:budget=1")
	s.ask("r2", "s1/B", 1)
	s.holds("r1: r2:B r3:R")
	s.counted(map[string]uint64{"push_backs": 1, "cascades_cut": 1})
}

func TestFigure2StandsStillUnderPCLS(t *testing.T) {
	s := figure2(t, "pcls")
	s.ask("r2", "s1/B", 19)
	s.ask("r2", "s1/G", 10)
	s.answered("r2", "s1/B", control.CacheHit, 1)
	s.row("r2", "popularity", "s1/B", "count 20,")
	s.row("r2", "popularity", "s2/R", "count 30,")
	s.row("r2", "popularity", "s1/G", "count 10,")
	s.holds("r1:B r2:R r3:G")
	s.counted(map[string]uint64{"insertions": 0, "evictions": 0, "push_backs": 0})
	s.row("r1", "trails", "s1/B", "in s1, out none, h 1")
}

// figure5 leaves G at cr2 and B at cr4, with three requests for each at both.
func figure5(t *testing.T) *stage {
	s := newStage(t, "s cr1, cr1 cr2, cr2 cr4", "--strategy=pcls:threshold=9", "--producers=s", "--consumers=cr4",
		"--cache=1")
	s.ask("cr4", "s/B", 3)
	s.ask("cr4", "s/G", 3)
	s.holds("cr1: cr2:G cr4:B")
	s.row("cr2", "trails", "s/B", "in cr1, out cr4, h 2")
	return s
}

func TestFigure5bSwaps(t *testing.T) {
	s := figure5(t)
	s.ask("cr4", "s/G", 1)
	s.holds("cr1: cr2:B cr4:G")
	s.row("cr2", "trails", "s/B", "in cr4, out none")
	s.row("cr2", "trails", "s/G", "out cr4")
	s.row("cr4", "trails", "s/B")
}

func TestFigure5cKeepsTheMorePopular(t *testing.T) {
	for requestsForR, want := range map[int]string{2: "cr1:R cr2:B cr4:G", 4: "cr1: cr2:R cr4:G"} {
		s := figure5(t)
		s.ask("cr2", "s/R", requestsForR-1)
		s.change("link cr2 cr4 delay=10ms")
		s.send("cr4", "s/G", content.Whole)
		s.runFor(11 * time.Millisecond)
		s.send("cr2", "s/R", content.Whole)
		s.runFor(14 * time.Millisecond)
		s.holds("cr1: cr2:R cr4:G") // and B is on its way up
		s.settle()
		s.holds(want)
	}
}

func TestPCLSFollowsTrailsBeyondTheThreshold(t *testing.T) {
	start := func(scheme string) *stage {
		// The longest route has 4 links, so by default m, at 3, follows trails.
		s := newStage(t, "s a, a b, b m, m x, m y", "--strategy="+scheme, "--producers=s", "--consumers=x,y",
			"--cache=1")
		s.ask("x", "s/K", 4)
		s.holds("a: b: m: x:K")
		s.counted(nil)
		return s
	}
	start("pcls").answered("y", "s/K", control.CacheHit, 2)
	start("pcls:threshold=3").answered("y", "s/K", control.OriginHit, 4)

	// A router never follows a trail back out of the face that the Interest came in by.
	for asker, detours := range map[string]uint64{"x": 0, "y": 1} {
		s := start("pcls")
		s.change("node x stop")
		s.change("node x start")
		s.answered(asker, "s/K", control.OriginHit, 4)
		s.counted(map[string]uint64{"trails_followed": detours, "trails_failed": detours, "nacks": detours})
		s.row("m", "trails", "s/K")
		s.holds("a:K b: m: x: y:")
	}
}
