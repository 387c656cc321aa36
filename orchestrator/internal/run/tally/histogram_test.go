package tally

import (
	"math"
	"slices"
	"testing"
	"time"

	"pgregory.net/rapid"
)

func TestQuantilesAreWithinOnePercent(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		values := rapid.SliceOfN(rapid.Int64Range(0, int64(time.Hour)), 1, 50).Draw(t, "values")
		var h Histogram
		for _, v := range values {
			h.Add(time.Duration(v))
		}
		slices.Sort(values)
		for _, q := range []float64{0.5, 0.95, 1} {
			want := float64(values[int(math.Ceil(q*float64(len(values))))-1])
			if got := float64(h.Quantile(q)); math.Abs(got-want) > want/100 {
				t.Fatalf("quantile %g is %g, not %g", q, got, want)
			}
		}
	})
}

func TestDurationsOutOfRangeAreClamped(t *testing.T) {
	var h Histogram
	if h.Mean() != 0 || h.Quantile(0.5) != 0 {
		t.Errorf("an empty histogram has the mean %v and the median %v", h.Mean(), h.Quantile(0.5))
	}
	h.Add(-time.Second)
	h.Add(math.MaxInt64)
	low, high := h.Quantile(0.5), h.Quantile(1)
	if low != 0 || high < 4*time.Hour || high > 5*time.Hour {
		t.Errorf("the durations became %v and %v", low, high)
	}
}
