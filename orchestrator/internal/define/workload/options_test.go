package workload

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/cespare/xxhash/v2"
	"github.com/google/go-cmp/cmp"
)

func mustScan(t testing.TB, options TraceOptions) *Trace {
	t.Helper()
	trace, err := Scan(options)
	if err != nil {
		t.Fatal(err)
	}
	return trace
}

func contentsOf(requests []Request) (names []string) {
	for _, r := range requests {
		names = append(names, string(r.Content))
	}
	return names
}

// The answers came with the files. Hits are those of one LRU cache of 100.
func TestFilesThatLookLikeOtherFormats(t *testing.T) {
	for _, c := range []struct {
		options TraceOptions
		want    string // format, requests, contents and hits
		seconds float64
	}{
		{TraceOptions{Path: "disk.lis"}, "arc 400 177 185", 0},
		{TraceOptions{Path: "store.csv"}, "csv 400 175 199", 15.96},
		{TraceOptions{Path: "caddy.log.gz"}, "jsonl 357 167 166", 199.5},
		{TraceOptions{Path: "ratings.dat"}, "movielens 400 159 219", 8599535},
		{TraceOptions{Path: "views.data"}, "movielens 400 166 198", 8623591},
		{TraceOptions{Path: "refs.txt"}, "list 400 178 191", 0},
		{TraceOptions{Path: "ratings.csv"}, "movielens 400 175 196", 848944},
		{TraceOptions{Path: "ratings.csv", Order: "time"}, "movielens 400 175 204", 8702646},
		{TraceOptions{Path: "ratings.csv", Order: "time", Columns: "content=movieId"}, "csv 400 175 204", 8702646},
	} {
		c.options.Path = filepath.Join("testdata", c.options.Path)
		trace := mustScan(t, c.options)
		got := fmt.Sprint(trace.Format, " ", trace.Requests, trace.Contents, lruHits(replayed(t, trace), 100))
		if got != c.want || trace.Duration.Seconds() != c.seconds || trace.Timed != (c.seconds > 0) {
			t.Errorf("%+v: got %s in %v, want %s in %v s", c.options, got, trace.Duration, c.want, c.seconds)
		}
	}
}

func TestSampleKeepsWholeContents(t *testing.T) {
	path := filepath.Join("testdata", "big.tr")
	whole := replayed(t, mustScan(t, TraceOptions{Path: path}))
	var smaller []string
	for _, percent := range []float64{10, 25, 60} {
		trace := mustScan(t, TraceOptions{Path: path, Sample: fmt.Sprint(percent, "%")})
		kept := contentsOf(replayed(t, trace))
		want := slices.DeleteFunc(contentsOf(whole), func(name string) bool { return !slices.Contains(kept, name) })
		if diff := cmp.Diff(want, kept); diff != "" || trace.Requests != int64(len(kept)) {
			t.Errorf("%v%%: %d requests counted: %s", percent, trace.Requests, diff)
		}
		share := percent / 100
		deviation := math.Sqrt(167 * share * (1 - share))
		if math.Abs(float64(trace.Contents)-167*share) > 3*deviation {
			t.Errorf("%v%% keeps %d of 167 contents", percent, trace.Contents)
		}
		if slices.ContainsFunc(smaller, func(name string) bool { return !slices.Contains(kept, name) }) {
			t.Errorf("%v%% lacks contents of the smaller sample", percent)
		}
		smaller = kept
	}
}

// The census and the placing of contents on origins hash names too, and must not be biased by the sample.
func TestSampleIsIndependentOfOtherHashes(t *testing.T) {
	var text strings.Builder
	for i := range 40_000 {
		fmt.Fprintln(&text, i)
	}
	trace := mustScan(t, TraceOptions{Path: scanned(t, text.String()).Path, Sample: "0.25"})
	origins, halves := make([]float64, 2), make([]float64, 2)
	for _, r := range replayed(t, trace) {
		origins[r.Origin]++
		halves[scaleToIndex(xxhash.Sum64(r.Content), 2)]++
	}
	checkFit(t, "kept", []float64{float64(trace.Contents), float64(40_000 - trace.Contents)}, []float64{1, 3})
	checkFit(t, "origins", origins, []float64{1, 1})
	checkFit(t, "hashes", halves, []float64{1, 1})
}

func TestTimeOrderSortsOnceAndOnlyIfItMust(t *testing.T) {
	trace := mustScan(t, TraceOptions{Path: filepath.Join("testdata", "big.tr"), Order: "time"})
	if trace.sorted != nil {
		t.Error("a trace that is in order was copied")
	}
	path := scanned(t, "time,content,consumer,size\n5,p,a,1\n2,q,b,2\n5,r,c,3\n2,s,a,4\n").Path
	trace = mustScan(t, TraceOptions{Path: path, Order: "time"})
	if err := os.Remove(trace.Path); err != nil {
		t.Fatal(err)
	}
	for range 2 {
		var got []string
		for _, r := range replayed(t, trace) {
			got = append(got, fmt.Sprintf("%v:%s:%d:%d", r.Time, r.Content, r.Consumer, r.Size))
		}
		want := []string{"0s:q:1:2", "0s:s:0:4", "3s:p:0:1", "3s:r:2:3"}
		if !slices.Equal(got, want) || trace.Duration != 3*time.Second {
			t.Errorf("got %v in %v", got, trace.Duration)
		}
	}
}

func TestSortingIsSuggestedWhereTimeOftenRunsBackwards(t *testing.T) {
	for every, suggested := range map[int]bool{5: true, 100: false} {
		text := "time,content\n"
		for i := 1; i <= 200; i++ {
			at := i
			if i%every == 0 {
				at -= 2
			}
			text += fmt.Sprintf("%d,p\n", at)
		}
		notes := strings.Join(scanned(t, text).Notes, "\n")
		found := fmt.Sprintf("backwards at %d of the 200 requests, first on line %d", 200/every, every+1)
		if !strings.Contains(notes, found) || strings.Contains(notes, "--trace-order time") != suggested {
			t.Errorf("one in %d: got %q", every, notes)
		}
	}
}

func TestBadOrderOrSample(t *testing.T) {
	path := scanned(t, "p\nq\n").Path
	for message, options := range map[string]TraceOptions{
		`did you mean "time"`:  {Order: "tme"},
		"no times to order":    {Order: "time"},
		"keeps nothing":        {Sample: "0%"},
		"not a share":          {Sample: "25"},
		"none of the contents": {Sample: "1e-9"},
	} {
		options.Path = path
		if _, err := Scan(options); err == nil || !strings.Contains(err.Error(), message) {
			t.Errorf("%+v: got %v", options, err)
		}
	}
}

func TestSampleHasOneSpelling(t *testing.T) {
	spellings := map[string]string{"0.07": "7%", "7 %": "7%", "12.5%": "12.5%", "1": "", "100%": "", "": ""}
	for text, want := range spellings {
		if got, err := NormalizeTraceSample(text); got != want || err != nil {
			t.Errorf("%q: got %q, %v", text, got, err)
		}
	}
}

func TestContains(t *testing.T) {
	long := strings.Repeat("x", 300)
	trace := scanned(t, "p\nq\n"+long+"\n")
	for name, want := range map[string]bool{"p": true, ContentName(long): true, "r": false} {
		for range 2 {
			if got, err := trace.Contains(name); err != nil || got[0] != want {
				t.Errorf("%.9s: got %v, %v", name, got, err)
			}
		}
	}
}
