package keytable

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cachenet/cachenet/internal/container/cpucache"
)

func TestAgreesWithASlice(t *testing.T) {
	type row struct {
		key  uint64
		uses int
	}
	for _, limit := range []int{1, 2, 10, 100, 101} {
		table, random := New[int](limit), rand.New(rand.NewPCG(1, 1))
		if limit == 101 {
			table.uses = linked - 50 // the numbers run out
		}
		var want []row // newest first
		for step := range 3000 {
			used := row{key: random.Uint64N(16)}
			at := slices.IndexFunc(want, func(r row) bool { return r.key == used.key })
			if found := table.Find(used.key); (found != nil) != (at >= 0) {
				t.Fatalf("step %d: found %v for %d in %v", step, found, used.key, want)
			}
			if at >= 0 {
				used = want[at]
				want = slices.Delete(want, at, at+1)
			}
			if random.IntN(4) == 0 {
				table.Delete(used.key)
			} else {
				*table.Use(used.key)++
				want = slices.Insert(want[:min(len(want), limit-1)], 0, row{used.key, used.uses + 1})
			}
			if step%300 == 20 {
				table.Clear()
				want = nil
			}
			table.Warm(&cpucache.Batch{}, used.key, step%2 == 0)
			if limit >= 10 && step < 200 {
				continue // so that the order is first asked for after many uses
			}
			var got []row
			for key, uses := range table.All() {
				got = append(got, row{key, *uses})
			}
			if !slices.Equal(got, want) || table.Len() != len(want) || len(table.entries) > limit+1 {
				t.Fatalf("step %d: %v in %d entries, not %v", step, got, len(table.entries), want)
			}
		}
	}
}
