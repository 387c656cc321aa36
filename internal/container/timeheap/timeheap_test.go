package timeheap

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"
	"time"
)

func TestPopsAsAStableSortWould(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	var heap Heap[int]
	var times []time.Duration
	var want []int
	for i := range 2000 {
		times = append(times, time.Duration(random.IntN(50)))
		want = append(want, i)
		heap.Push(times[i], i)
		if random.IntN(3) > 0 {
			continue
		}
		slices.SortStableFunc(want, func(a, b int) int { return cmp.Compare(times[a], times[b]) })
		at, got := heap.Earliest(), heap.Pop()
		if got != want[0] || at != times[got] {
			t.Fatalf("popped %d at %d, want %d", got, at, want[0])
		}
		want = want[1:]
	}
}
