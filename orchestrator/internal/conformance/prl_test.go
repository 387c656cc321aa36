package conformance

import (
	"math"
	"testing"
	"time"

	"github.com/cachenet/cachenet/internal/node/content"
	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/orchestrator/internal/score/metric"
)

// prlFigure2a has U1 on r1 fetch the heart. Busy stores on r1 and r3 leave r2 the largest contribution.
func prlFigure2a(t *testing.T) *stage {
	s := newStage(t, "r1 r2, r2 r3, r3 r4, r4 r5, r5 s1, r6 r3, r7 r3", "--strategy=prl",
		"--producers=s1", "--consumers=r1,r6,r7", "--cache=1", "--cache-node=r7=0")
	s.ask("r1", "s1/busy1", 20)
	s.ask("r3", "s1/busy3", 20)
	s.answered("r1", "s1/heart", control.OriginHit, 5)
	s.holds("r1:busy1 r2:heart r3:busy3 r4: r5:")
	s.row("r3", "trails", "s1/heart", "next hop r2, hop count 1")
	for _, router := range []string{"r1", "r2", "r4", "r5"} {
		s.row(router, "trails", "s1/heart")
	}
	return s
}

func TestPRLFigure2(t *testing.T) {
	s := prlFigure2a(t)

	s.runTo(8 * time.Second)
	s.answered("r6", "s1/heart", control.CacheHit, 2)
	s.holds("r2:heart r6:heart")
	s.row("r3", "trails", "s1/heart", "next hop r2, hop count 1, latest at 8.", "next hop r6, hop count 1")

	s.runTo(16 * time.Second) // the trail lives on, because it was used
	s.ask("r2", "s1/spade", 3)
	s.holds("r2:spade")
	s.counted(nil)
	s.answered("r7", "s1/heart", control.CacheHit, 2) // from r6, after r2's Nack
	s.counted(map[string]uint64{"nacks": 1, "trails_failed": 1})
	s.answered("r7", "s1/heart", control.CacheHit, 2)
	s.counted(map[string]uint64{"nacks": 0, "trails_followed": 1})
}

func TestPRLGoesToTheOriginWithoutALiveTrail(t *testing.T) {
	for name, spoil := range map[string]func(*stage){
		"expired":   func(s *stage) { s.runFor(10*time.Second + time.Millisecond) },
		"evicted":   func(s *stage) { s.ask("r2", "s1/spade", 2) },
		"link down": func(s *stage) { s.change("link r2 r3 down") },
	} {
		t.Run(name, func(t *testing.T) {
			s := prlFigure2a(t)
			spoil(s)
			s.answered("r7", "s1/heart", control.OriginHit, 4)
			s.row("r3", "trails", "s1/heart")
		})
	}
}

func TestADeadTrailFailsNoOneWhenALaterRequesterRetransmits(t *testing.T) {
	s := prlFigure2a(t)
	s.ask("r2", "s1/spade", 2)
	s.change("link r2 r3 loss=100%")
	s.send("r7", "s1/heart", content.Whole)
	s.runFor(500 * time.Millisecond)
	s.send("r3", "s1/heart", content.Whole) // joins, from another distance
	s.runFor(700 * time.Millisecond)
	s.change("link r2 r3 loss=0%")
	s.counted(nil)
	s.settle()
	s.counted(map[string]uint64{"trails_failed": 1, "nacks": 1})
}

// Both routers hold an item of two requests, so one of three gains 3 at a and 2 at b.
func TestPRLDividesByEvictions(t *testing.T) {
	for scheme, want := range map[string]string{"magic": "a:new b:other", "prl": "a:second b:new"} {
		s := newStage(t, "a b, b c, c s", "--strategy="+scheme, "--producers=s", "--consumers=a", "--cache=1",
			"--cache-node=c=0")
		s.ask("b", "s/other", 2)
		s.ask("a", "s/first", 1)
		s.ask("a", "s/second", 2) // a evicts once, which halves its bids under PRL
		s.ask("a", "s/new", 3)
		s.holds(want)
	}
}

func TestPRLAgesItsCounts(t *testing.T) {
	s := newStage(t, "a s", "--strategy=prl:halflife=1", "--producers=s", "--consumers=a", "--cache=1")
	s.ask("a", "s/old", 12)
	s.runTo(2500 * time.Millisecond)
	s.ask("a", "s/new", 3)
	s.row("a", "popularity", "s/old", "count 3,")
	s.holds("a:old")
	s.ask("a", "s/new", 1)
	s.holds("a:new")
	for _, item := range []string{"x", "y", "z", "u", "v", "w"} { // 2 to the power of so many overflows a float
		s.runFor(200 * time.Second)
		s.ask("a", "s/"+item, 1)
		s.holds("a:" + item)
	}
}

// The figures are those of a model that was written apart from cachenet, with other trees and requests.
func TestPRLsDefaultSetting(t *testing.T) {
	t.Parallel()
	want := map[string]float64{"lce": 0.11, "magic": 0.26, "prl": 0.31}
	runs := runProgram(t, "--runtime=sim", "--replay=lockstep", "--topo=kary:k=5,depth=5", "--strategy=lce,magic,prl",
		"--cache=20", "--catalog=10000", "--alpha=0.8", "--requests=500000", "--consumer-rate=100", "--repetitions=2")
	got := map[string]float64{}
	for _, run := range runs {
		got[run.Config.Strategy] += run.Summary.Value(metric.HitRatio) / 2
	}
	for scheme := range want {
		if math.Abs(got[scheme]-want[scheme]) > 0.02 {
			t.Errorf("%s hits %.3f, not about %.2f", scheme, got[scheme], want[scheme])
		}
	}
}
