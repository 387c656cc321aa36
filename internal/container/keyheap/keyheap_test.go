package keyheap

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestAgreesWithASlice(t *testing.T) {
	type row struct {
		key   uint64
		score float64
	}
	var heap Heap
	var rows []row // in the order of their last change
	random := rand.New(rand.NewPCG(1, 1))
	for step := range 10_000 {
		r := row{random.Uint64N(40), float64(random.IntN(7) - 3)}
		at := slices.IndexFunc(rows, func(other row) bool { return other.key == r.key })
		switch {
		case at < 0:
			heap.Insert(r.key, r.score)
			rows = append(rows, r)
		case random.IntN(3) == 0:
			if score := heap.Remove(r.key); score != rows[at].score {
				t.Fatalf("step %d: removed a score of %v, not %v", step, score, rows[at].score)
			}
			rows = slices.Delete(rows, at, at+1)
		default:
			heap.Add(r.key, r.score)
			r.score += rows[at].score
			rows = append(slices.Delete(rows, at, at+1), r)
		}
		want := slices.MinFunc(rows, func(a, b row) int { return cmp.Compare(a.score, b.score) })
		if key, score := heap.Lowest(); (row{key, score}) != want || heap.Len() != len(rows) {
			t.Fatalf("step %d: the lowest is %d with %v, not %v", step, key, score, want)
		}
	}
}
