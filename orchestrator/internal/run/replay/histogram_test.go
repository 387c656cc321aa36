package replay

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
			h.add(time.Duration(v))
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

func FuzzParseMode(f *testing.F) {
	f.Add("window:64")
	f.Fuzz(func(t *testing.T, text string) {
		if mode, err := ParseMode(text); err == nil {
			if again, err := ParseMode(mode.String()); err != nil || again != mode {
				t.Fatalf("%q reads back as %v (%v)", text, again, err)
			}
		}
	})
}
