package workload

import (
	"math/bits"
	"math/rand/v2"

	"github.com/cespare/xxhash/v2"
)

// Each purpose has a random stream of its own, so that changing one setting leaves the other draws alone.
func streamKey(seed uint64, purpose string) uint64 {
	return mix(mix(seed) ^ xxhash.Sum64String("workload/"+purpose))
}

func newSource(seed uint64, purpose string) *rand.PCG {
	key := streamKey(seed, purpose)
	return rand.NewPCG(key, mix(key))
}

// mix is the finaliser of SplitMix64.
func mix(x uint64) uint64 {
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// scaleToIndex scales 64 random bits to 0..n-1.
func scaleToIndex(random uint64, n int) int {
	index, _ := bits.Mul64(random, uint64(n))
	return int(index)
}

// uniform draws from [0, 1).
func uniform(source *rand.PCG) float64 { return float64(source.Uint64()>>11) / (1 << 53) }
