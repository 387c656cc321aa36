package conformance

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/cachenet/cachenet/internal/node/control"
)

// tableI is the DPC paper's requests for O1 to O6 at routers 8 to 13.
var tableI = [6][6]int{
	{53, 28, 16, 13, 10, 6},
	{45, 30, 17, 12, 8, 5},
	{49, 25, 20, 16, 13, 10},
	{34, 20, 16, 10, 9, 7},
	{31, 40, 23, 11, 8, 4},
	{57, 22, 20, 18, 10, 10},
}

func objectOfTableI(column int) string { return fmt.Sprint("origin-1/O", column+1) }

// playTableI runs one period of it on dpc13, and then lets every object pass every router.
func playTableI(t *testing.T, scheme string) *stage {
	s := newStage(t, "dpc13", "--cache=1", "--strategy="+scheme+":period=20")
	for row, counts := range tableI {
		for column, count := range counts {
			s.ask(fmt.Sprint(8+row), objectOfTableI(column), count)
		}
	}
	s.counted(map[string]uint64{"insertions": 0})
	s.runTo(20250 * time.Millisecond) // the gateway is three links up, so it places at 20.3 s
	for column, total := range []int{269, 165, 112, 80, 58, 42} {
		s.row("1", "requests", objectOfTableI(column), fmt.Sprint("count ", total))
	}
	s.runTo(21 * time.Second)
	for row := range tableI {
		for column := range tableI[row] {
			s.ask(fmt.Sprint(8+row), objectOfTableI(column), 1)
		}
	}
	return s
}

func TestDPCTableI(t *testing.T) {
	s := playTableI(t, "dpc")
	for cluster, want := range map[string]string{
		"1": "O1", "2": "O2", "3": "O2", "4 8 9": "O3 O4 O5", "5 10": "O3 O4", "6 11": "O3 O4", "7 12 13": "O3 O4 O5",
	} {
		if got := strings.Join(s.stored(strings.Fields(cluster)...), " "); got != want {
			t.Errorf("the cluster of %s holds %s, not %s", cluster, got, want)
		}
	}
	sibling := s.stored("9")[0]
	s.row("4", "cached", "origin-1/"+sibling, "stored on 9")
	s.answered("8", "origin-1/"+sibling, control.CacheHit, 2)
	s.answered("8", "origin-1/O1", control.CacheHit, 3)
	s.answered("8", "origin-1/O6", control.OriginHit, 4)

	// A member that has lost its copy refuses, and is given another.
	s.change("node 9 stop")
	s.change("node 9 start")
	s.counted(nil)
	s.answered("8", "origin-1/"+sibling, control.OriginHit, 4)
	s.answered("8", "origin-1/"+sibling, control.CacheHit, 2)
	s.counted(map[string]uint64{"redirects": 2, "redirects_failed": 1})
}

func TestEMCTableI(t *testing.T) {
	s := playTableI(t, "emc")
	s.holds("1:O1 2:O2 3:O2 4:O3 5:O3 6:O3 7:O3 8:O4 9:O4 13:O4")
	s.answered("8", "origin-1/O5", control.OriginHit, 4)
}

func TestANewPlacementEvictsOnlyWhatLostItsMark(t *testing.T) {
	s := newStage(t, "g m", "--strategy=dpc", "--gateways=g", "--consumers=m", "--cache-node=g=0,m=2")
	period := func(number time.Duration, want string, items ...string) {
		for _, item := range items {
			s.ask("m", "origin-g/"+item, 1)
		}
		s.runTo(number*5*time.Second + time.Second)
		for _, item := range items {
			s.ask("m", "origin-g/"+item, 1)
		}
		s.holds(want)
	}
	period(1, "m:a,b", "a", "b")
	period(2, "m:a,c", "a", "c", "c")
	s.counted(map[string]uint64{"insertions": 3, "evictions": 1})
}

func TestAProducerLeavesItsOwnItemsToTheClustersBelow(t *testing.T) {
	s := newStage(t, "s a, a b", "--strategy=emc", "--producers=s", "--consumers=b", "--cache=1")
	s.ask("b", "s/first", 2)
	s.ask("b", "s/second", 1)
	s.runTo(6 * time.Second)
	s.ask("b", "s/first", 1)
	s.ask("b", "s/second", 1)
	s.holds("s: a:first b:second")
}

func TestALostPacketOfAVectorStallsNothing(t *testing.T) {
	const items, rowsAPacket = 1200, 887
	for lose, want := range map[bool]int{false: items - 1, true: rowsAPacket} {
		s := newStage(t, "g h", "--strategy=emc:period=10", "--gateways=g", "--consumers=h", "--cache-node=g=1,h=2000")
		for i := range items {
			s.ask("h", fmt.Sprint("origin-g/", i), 1)
		}
		s.runTo(10050 * time.Millisecond)
		s.change("link g h bandwidth=1Mbps") // the two packets come down at 10.166 s and 10.189 s
		s.runTo(10175 * time.Millisecond)
		if lose {
			s.change("link g h down")
		}
		s.runTo(11 * time.Second)
		if table := s.inspect("h").Tables[0]; table.Name != "cached" || table.Entries != want {
			t.Errorf("%s has %d entries, not %d", table.Name, table.Entries, want)
		}
	}
}

func TestCollaCacheKeepsOneCopyInEachCluster(t *testing.T) {
	s := newStage(t, "dpc13", "--cache=20", "--strategy=collacache")
	const items = 20
	for i := range items {
		item := fmt.Sprint("origin-1/", i)
		s.ask("8", item, 1)
		s.ask("9", item, 1)
		if s.last.Outcome != control.CacheHit {
			t.Errorf("9 did not find %s in its cluster", item)
		}
	}
	s.counted(map[string]uint64{"insertions": 3 * items, "redirects_failed": 0})
	if len(s.stored("4", "8", "9")) != items || len(s.stored("9")) == 0 {
		t.Errorf("4, 8 and 9 hold %v, %v and %v", s.stored("4"), s.stored("8"), s.stored("9"))
	}
}
