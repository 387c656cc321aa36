package workload

import "math"

// fitAlpha finds the Zipf exponent under which the counts of the most requested contents are most likely.
// Rare contents are left out, because their order is mostly chance.
func fitAlpha(ranked []int64) (alpha float64, contents int) {
	const maxContents, enough, maxAlpha = 10_000, 20, 64.0
	for _, minCount := range []int64{20, 10, 5, 2} {
		for contents < min(len(ranked), maxContents) && ranked[contents] >= minCount {
			contents++
		}
		if contents >= enough {
			break
		}
	}
	if contents < 2 {
		return 0, 0
	}
	// At the maximum, the law's mean log rank equals the sample's. It falls as alpha rises.
	observed := meanLogRank(contents, func(i int, _ float64) float64 { return float64(ranked[i]) })
	low, high := 0.0, maxAlpha
	for high-low > 1e-6 {
		middle := (low + high) / 2
		weight := func(_ int, logRank float64) float64 { return math.Exp(-middle * logRank) }
		if meanLogRank(contents, weight) > observed {
			low = middle
		} else {
			high = middle
		}
	}
	return low, contents
}

func meanLogRank(ranks int, weight func(index int, logRank float64) float64) float64 {
	var weighted, total float64
	for i := range ranks {
		logRank := math.Log(float64(i + 1))
		w := weight(i, logRank)
		weighted += w * logRank
		total += w
	}
	return weighted / total
}
