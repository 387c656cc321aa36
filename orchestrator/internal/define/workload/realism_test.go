package workload

import (
	"math"
	"testing"
	"time"
)

// Two requests for one content lie an exponential time apart, whose mean is its life:
// both are drawn from its fading rate.
func TestFadingContentsKeepTheRateAndTheLife(t *testing.T) {
	c := usual()
	c.Fade = 2 * time.Second
	c.Catalog = 200
	c.Alpha = 0
	requests, times := take(t, c, 100_000), map[string][]time.Duration{}
	var gaps, pairs float64
	for i, r := range requests {
		for _, earlier := range times[string(r.Content)] {
			gaps, pairs = gaps+(r.Time-earlier).Seconds(), pairs+1
		}
		times[string(r.Content)] = append(times[string(r.Content)], r.Time)
		if i > 0 && r.Time < requests[i-1].Time {
			t.Fatalf("request %d goes back in time", i)
		}
	}
	seconds := requests[len(requests)-1].Time.Seconds()
	for what, c := range map[string][2]float64{
		"the rate":          {float64(len(requests)) / seconds, 1000},
		"the life":          {gaps / pairs, 2},
		"the births a life": {float64(len(times)) / (seconds/2 + 2.9), 200},
	} {
		if math.Abs(c[0]/c[1]-1) > 0.05 {
			t.Errorf("%s is %.3f, not %v", what, c[0], c[1])
		}
	}
}

func TestAClassHasItsOwnFavourite(t *testing.T) {
	c := usual()
	c.Catalog, c.ConsumerLaws = 100, []Law{{Alpha: 1}, {Alpha: 2, Offset: 49}, {}}
	var asked, top [3]float64
	for _, r := range take(t, c, 60_000) {
		asked[r.Consumer]++
		if string(r.Content) == [...]string{"1", "50", "7"}[r.Consumer] {
			top[r.Consumer]++
		}
	}
	for consumer, want := range []float64{1 / 5.1874, 1 / 1.6350, 0.01} { // one over the sums of 1/k and 1/k² up to 100
		if got := top[consumer] / asked[consumer]; math.Abs(got-want) > 0.01 {
			t.Errorf("consumer %d asks for it %.4f of the time, not %.4f", consumer, got, want)
		}
	}
}

func TestSizesFollowTheirLawAndTheContent(t *testing.T) {
	for text, mean := range map[string]float64{
		"20kB":                            20_000,
		"uniform:min=1kB,max=3kB":         2000,
		"lognormal:median=1KiB,sigma=0.5": 1024 * math.Exp(0.125),
		"pareto:min=1000,shape=4":         4000.0 / 3,
	} {
		c := usual()
		law, err := ParseSizeLaw(text)
		if err != nil {
			t.Fatal(err)
		}
		c.Sizes, c.Alpha = law, 0
		sizes, sum := map[string]int{}, 0.0
		for _, r := range take(t, c, 20_000) {
			if known, seen := sizes[string(r.Content)]; seen && known != r.Size {
				t.Fatalf("%s: %s has %d bytes, and then %d", text, r.Content, known, r.Size)
			}
			sizes[string(r.Content)], sum = r.Size, sum+float64(r.Size)
		}
		if math.Abs(sum/20_000/mean-1) > 0.02 || math.Abs(law.Mean()/mean-1) > 0.002 {
			t.Errorf("%s: the mean is %.0f, and said to be %.0f; want %.0f", text, sum/20_000, law.Mean(), mean)
		}
	}
}

func FuzzParseSizeLaw(f *testing.F) {
	seeds := []string{"20kB", "1,5 MiB", "pareto:min=2kB,shape=0.1", "lognormal:sigma=5", "uniform:min=9,max=9"}
	for _, text := range seeds {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if law, err := ParseSizeLaw(text); err == nil {
			low, high := law.at(1e-9), law.at(1-1e-9)
			if low < 1 || high < low || high > maxObjectSize {
				t.Errorf("sizes from %d to %d", low, high)
			}
		}
	})
}
