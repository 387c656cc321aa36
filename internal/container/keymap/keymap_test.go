package keymap

import (
	"maps"
	"math/rand/v2"
	"testing"
)

func TestAgreesWithTheBuiltInMap(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, keys := range []uint64{3, 40, 2000} {
		var m Map
		model := map[uint64]int32{}
		for step := range int32(30_000) {
			key := random.Uint64N(keys)
			if random.IntN(2) == 0 {
				m.Put(key, step)
				model[key] = step
			} else {
				m.Delete(key)
				delete(model, key)
			}
			if step%10_000 == 9_999 {
				if all := maps.Collect(m.All); !maps.Equal(all, model) {
					t.Fatalf("step %d: it holds %v, not %v", step, all, model)
				}
				m.Clear()
				clear(model)
			}
			for _, probe := range []uint64{key, random.Uint64N(keys)} { // the latest key has an answer of its own
				got, ok := m.Get(probe)
				if want, wantOK := model[probe]; got != want || ok != wantOK || m.Len() != len(model) {
					t.Fatalf("step %d: Get(%d) = %d, %t of %d keys; want %d, %t of %d",
						step, probe, got, ok, m.Len(), want, wantOK, len(model))
				}
			}
		}
	}
}

// With more keys of one home than a group can count, none may be lost, and a search must still end.
func TestKeysThatAllCollide(t *testing.T) {
	const inverse = 0xf1de83e19937733d // of spread, so these keys have the hashes 0, 1, 2...
	var m Map
	for round := range 2 {
		for i := range int32(400) {
			m.Put(uint64(i)*inverse, i)
		}
		for i := range int32(400) {
			key := uint64(i) * inverse
			if slot, ok := m.Get(key); !ok || slot != i || m.home(key) != 0 {
				t.Fatalf("round %d: key %d is at home in group %d, and gives %d, %t", round, i, m.home(key), slot, ok)
			}
			m.Delete(key)
			if _, ok := m.Get(key); ok || m.Len() != int(399-i) {
				t.Fatalf("round %d: after its deletion key %d is there: %t, with %d keys in all", round, i, ok, m.Len())
			}
		}
	}
}
