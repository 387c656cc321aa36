package workload

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"pgregory.net/rapid"
)

func usual() Config {
	return Config{
		Seed:      1,
		Consumers: []string{"a", "b", "c"},
		Origins:   []string{"x", "y"},
		Catalog:   10_000,
		Alpha:     0.8,
		Rate:      1000,
	}
}

func open(t testing.TB, c Config) Stream {
	t.Helper()
	stream, err := Open(c)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = stream.Close() })
	return stream
}

// take returns up to n requests.
func take(t testing.TB, c Config, n int) (requests []Request) {
	t.Helper()
	for stream := open(t, c); len(requests) < n; {
		var r Request
		if err := stream.Next(&r); errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			t.Fatal(err)
		}
		r.Content = bytes.Clone(r.Content)
		requests = append(requests, r)
	}
	return requests
}

func TestOnlyTheSeedChangesTheRequests(t *testing.T) {
	want := take(t, usual(), 200)
	faster := usual()
	faster.Rate = 1e6
	each := usual()
	each.ConsumerRates = []float64{7, 7, 7}
	elsewhere := usual()
	elsewhere.Consumers = []string{"z"}
	reseeded := usual()
	reseeded.Seed = 2
	for _, c := range []struct {
		config  Config
		changes []string
	}{{usual(), nil}, {faster, []string{"Time"}}, {each, []string{"Time"}}, {elsewhere, []string{"Consumer"}}} {
		if diff := cmp.Diff(want, take(t, c.config, 200), cmpopts.IgnoreFields(Request{}, c.changes...)); diff != "" {
			t.Errorf("%+v: %s", c.config, diff)
		}
	}
	if cmp.Equal(want, take(t, reseeded, 200), cmpopts.IgnoreFields(Request{}, "Time", "Consumer", "Origin")) {
		t.Error("another seed gives the same contents")
	}
}

func TestArrivalsArePoissonAtEachConsumersRate(t *testing.T) {
	c := usual()
	c.Consumers, c.ConsumerRates = []string{"a", "b", "c", "idle"}, []float64{10, 30, 60, 0}
	asked, gaps := make([]float64, 3), make([]float64, 10)
	var last time.Duration
	for _, r := range take(t, c, 50_000) {
		asked[r.Consumer]++
		gaps[int(-10*math.Expm1(-100*(r.Time-last).Seconds()))]++ // the exponential law's deciles
		last = r.Time
	}
	checkFit(t, "consumers", asked, c.ConsumerRates[:3])
	checkFit(t, "gaps", gaps, []float64{1, 1, 1, 1, 1, 1, 1, 1, 1, 1})
}

func TestEachContentHasOneOriginAndOriginsShareEvenly(t *testing.T) {
	origins, held := map[string]int{}, make([]float64, 2)
	for _, r := range take(t, usual(), 20_000) {
		if origin, seen := origins[string(r.Content)]; !seen {
			origins[string(r.Content)] = r.Origin
			held[r.Origin]++
		} else if origin != r.Origin {
			t.Fatalf("content %s has two origins", r.Content)
		}
	}
	checkFit(t, "origins", held, []float64{1, 1})
}

func TestChunksComeInOrderAtTheSameRate(t *testing.T) {
	c := usual()
	c.Chunks = 4
	whole := take(t, usual(), 400)
	for i, got := range take(t, c, 400) {
		want := whole[i/4]
		want.Chunk, want.Time = i%4, whole[i].Time
		if diff := cmp.Diff(want, got); diff != "" {
			t.Fatalf("request %d: %s", i, diff)
		}
	}
}

func TestFlashCrowdTakesItsShareOfItsWindow(t *testing.T) {
	c := usual()
	c.Flash = FlashCrowd{At: 1000, Length: 5000, Rank: 9000, Share: 0.3}
	calm, crowd := take(t, usual(), 7000), 0.0
	for i, r := range take(t, c, 7000) {
		if bytes.Equal(r.Content, calm[i].Content) {
			continue
		}
		crowd++
		if string(r.Content) != "9000" || i < 1000 || i >= 6000 {
			t.Fatalf("request %d changed to %s", i, r.Content)
		}
	}
	checkFit(t, "crowd", []float64{crowd, 5000 - crowd}, []float64{0.3, 0.7})
}

func TestCrowdAndShiftStartOnTheirRequest(t *testing.T) {
	for _, c := range []struct {
		flash FlashCrowd
		shift Shift
		want  string
	}{
		{flash: FlashCrowd{At: 2, Length: 3, Rank: 5, Share: 1}, want: "11555111"},
		{flash: FlashCrowd{At: 6, Rank: 5, Share: 1}, want: "11111155"},
		{shift: Shift{Every: 2, By: 4}, want: "11559944"},
		{shift: Shift{Every: 3, By: -1}, want: "11199988"},
	} {
		config, got := usual(), ""
		config.Catalog = 9
		config.Alpha = 100 // only rank 1 is drawn
		config.Flash, config.Shift = c.flash, c.shift
		for _, r := range take(t, config, 8) {
			got += string(r.Content)
		}
		if got != c.want {
			t.Errorf("%+v: got %s", c, got)
		}
	}
}

func TestRequestsStayInRange(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		c := usual()
		c.Seed = rapid.Uint64().Draw(r, "seed")
		c.Alpha = rapid.Float64Range(0, 5).Draw(r, "alpha")
		c.Chunks = rapid.IntRange(0, 3).Draw(r, "chunks")
		c.Catalog = rapid.Int64Range(2, 1000).Draw(r, "catalog")
		c.Shift = Shift{
			Every: rapid.Int64Range(0, 9).Draw(r, "every"),
			By:    rapid.Int64Range(1, c.Catalog-1).Draw(r, "by"),
		}
		var last time.Duration
		for _, request := range take(t, c, 100) {
			rank, _ := strconv.ParseInt(string(request.Content), 10, 64)
			if rank < 1 || rank > c.Catalog || request.Time < last {
				r.Fatalf("got %+v after %v", request, last)
			}
			last = request.Time
		}
	})
}

func TestBadSettingsNameTheirFlag(t *testing.T) {
	for flag, spoil := range map[string]func(*Config){
		"--consumers":     func(c *Config) { c.Consumers = nil },
		"--catalog":       func(c *Config) { c.Catalog = 0 },
		"--alpha":         func(c *Config) { c.Alpha = math.NaN() },
		"--plateau":       func(c *Config) { c.Plateau = -1 },
		"--rate":          func(c *Config) { c.Rate = 0 },
		"--consumer-rate": func(c *Config) { c.ConsumerRates = []float64{1, -1, 1} },
		"--chunks":        func(c *Config) { c.Chunks = -1 },
		"--flash-share":   func(c *Config) { c.Flash.Share = 1.5 },
		"--flash-at":      func(c *Config) { c.Flash.At = -1 },
		"--flash-rank":    func(c *Config) { c.Flash = FlashCrowd{Rank: 10_001, Share: 1} },
		"--shift-by":      func(c *Config) { c.Shift = Shift{Every: 5, By: 10_000} },
		"--trace":         func(c *Config) { c.Chunks, c.Trace = 2, &Trace{} },
	} {
		c := usual()
		spoil(&c)
		if _, err := Open(c); err == nil || !strings.Contains(err.Error(), flag) {
			t.Errorf("%s: got %v", flag, err)
		}
	}
}

func TestGeneratingDoesNotAllocate(t *testing.T) {
	stream, r := open(t, usual()), &Request{}
	if n := testing.AllocsPerRun(1000, func() { _ = stream.Next(r) }); n != 0 {
		t.Errorf("%v allocations a request", n)
	}
}

func BenchmarkGenerate(b *testing.B) {
	for _, catalog := range []int64{1e4, 1e8} {
		b.Run(fmt.Sprint("catalog=", catalog), func(b *testing.B) {
			c := usual()
			c.Catalog = catalog
			stream, r := open(b, c), &Request{}
			for b.Loop() {
				_ = stream.Next(r)
			}
		})
	}
}
