package keymap

import (
	"math/rand/v2"
	"testing"
)

func TestAgreesWithTheBuiltInMap(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, keys := range []uint64{3, 40, 2000} {
		var m Map
		model := map[uint64]int32{}
		for step := range int32(30_000) {
			if key := random.Uint64N(keys); random.IntN(2) == 0 {
				m.Put(key, step)
				model[key] = step
			} else {
				m.Delete(key)
				delete(model, key)
			}
			probe := random.Uint64N(keys)
			got, ok := m.Get(probe)
			if want, wantOK := model[probe]; got != want || ok != wantOK || m.Len() != len(model) {
				t.Fatalf("step %d: Get(%d) = %d, %t of %d keys; want %d, %t of %d", step, probe, got, ok, m.Len(), want, wantOK, len(model))
			}
		}
	}
}
