package lab_test

import (
	"fmt"
	"os"
	"strconv"
	"strings"
	"testing"
	"time"
)

// idleLab starts an att lab, uses it, and returns how to read the seconds of processor time that
// all its processes have had.
func idleLab(t testing.TB) (used func() float64) {
	const ticksASecond = 100 // in /proc, on every kernel
	s := userShell(t)
	s.run(processTools + "; cachenet lab up --topo att && cachenet lab replay --requests 500")
	pids := strings.Fields(s.run("labpid; routers | sort -u"))
	if len(pids) != 157 {
		t.Fatalf("the lab has %d processes", len(pids))
	}
	return func() (seconds float64) {
		for _, pid := range pids {
			fields := strings.Fields(string(must(os.ReadFile(fmt.Sprintf("/proc/%s/stat", pid)))))
			seconds += float64(must(strconv.Atoi(fields[13]))+must(strconv.Atoi(fields[14]))) / ticksASecond
		}
		return seconds
	}
}

func shareOfACore(used func() float64, during time.Duration) float64 {
	before, began := used(), time.Now()
	time.Sleep(during)
	return (used() - before) / time.Since(began).Seconds()
}

// Processor time does not grow with the machine's load, as the time on the clock does.
func TestAnIdleLabSleeps(t *testing.T) {
	t.Parallel()
	used := idleLab(t)
	var shares []float64
	for range 4 { // the first may include what the replay left to do
		share := shareOfACore(used, 3*time.Second)
		shares = append(shares, share)
		if share < 0.02 {
			return
		}
	}
	t.Errorf("an idle lab used these shares of a core: %.3f", shares)
}

// It lasts long enough to include the collection that Go forces on each router every two minutes.
func BenchmarkIdleLab(b *testing.B) {
	used := idleLab(b)
	for b.Loop() {
		b.ReportMetric(100*shareOfACore(used, 150*time.Second), "%core")
	}
}
