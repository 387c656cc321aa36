package workload

import (
	"encoding/csv"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/cespare/xxhash/v2"
	"github.com/google/go-cmp/cmp"

	"github.com/cachenet/cachenet/internal/testenv"
)

func savedTrace(t testing.TB, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "trace")
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func scanned(t testing.TB, content string) *Trace {
	t.Helper()
	trace, err := Scan(TraceOptions{Path: savedTrace(t, content)})
	if err != nil {
		t.Fatal(err)
	}
	return trace
}

func written(t testing.TB, c Config, requests int64) *Trace {
	t.Helper()
	var text strings.Builder
	if err := Write(&text, c, requests); err != nil {
		t.Fatal(err)
	}
	return scanned(t, text.String())
}

func replayed(t testing.TB, trace *Trace) []Request {
	t.Helper()
	c := usual()
	c.Trace = trace
	return take(t, c, math.MaxInt)
}

func lruHits(requests []Request, size int) (hits int) {
	var cache []string
	for _, r := range requests {
		if at := slices.Index(cache, string(r.Content)); at >= 0 {
			hits, cache = hits+1, slices.Delete(cache, at, at+1)
		}
		cache = append(cache[max(0, len(cache)+1-size):], string(r.Content))
	}
	return hits
}

func TestPublicTraces(t *testing.T) {
	table, err := os.ReadFile(testenv.SharedData(t, "traces.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	reader := csv.NewReader(strings.NewReader(string(table)))
	reader.Comma = '\t'
	rows, err := reader.ReadAll()
	if err != nil || len(rows) < 2 {
		t.Fatal(rows, err)
	}
	for _, row := range rows[1:] {
		trace, err := Scan(TraceOptions{
			Path:    testenv.SharedData(t, "traces", row[0]),
			Columns: strings.TrimPrefix(row[1], "--trace-columns "),
		})
		if err != nil {
			t.Error(err)
			continue
		}
		got := fmt.Sprint(trace.Requests, trace.Contents, lruHits(replayed(t, trace), 100))
		if want := strings.Join(row[2:5], " "); got != want {
			t.Errorf("%s: requests, contents and hits are %s, want %s", row[0], got, want)
		}
	}
}

func TestNativeTraceNamesNodes(t *testing.T) {
	trace := scanned(t, "time,consumer,content,producer,size\n5,c,p,y,100\n5.5,a,p,x,\n7,c,q,y,9\n")
	want := []Request{
		{Content: []byte("p"), Chunk: -1, Consumer: 2, Origin: 1, Size: 100},
		{Time: time.Second / 2, Content: []byte("p"), Chunk: -1, Origin: 1, MovedTo: 1, Size: 100},
		{Time: 2 * time.Second, Content: []byte("q"), Chunk: -1, Consumer: 2, Origin: 1, Size: 9},
	}
	if diff := cmp.Diff(want, replayed(t, trace)); diff != "" {
		t.Error(diff)
	}
	got := fmt.Sprint(trace.Consumers, trace.Producers, trace.Duration, trace.Contents)
	if got != "[{c 2} {a 3}] [{y 2} {x 3}] 2s 2" {
		t.Errorf("got %s", got)
	}
}

func TestClientsKeepTheirConsumerThroughoutARun(t *testing.T) {
	text := "client,content\n"
	for i := range 600 {
		text += fmt.Sprintf("host%d,p\n", i%300)
	}
	c := usual()
	c.Seed, c.Trace = 99, scanned(t, text)
	requests := take(t, c, 600)
	clients := make([]float64, 3)
	for i := range 300 {
		clients[requests[i].Consumer]++
		if requests[i].Consumer != requests[300+i].Consumer {
			t.Fatalf("host%d moved", i)
		}
	}
	checkFit(t, "clients", clients, []float64{1, 1, 1})
}

func TestUntimedTraceGoesAtTheRate(t *testing.T) {
	want := take(t, usual(), 3)
	for i, r := range replayed(t, scanned(t, "p\nq\np\n")) {
		if r.Time != want[i].Time || r.Consumer != want[i].Consumer {
			t.Errorf("got %+v, want the time and consumer of %+v", r, want[i])
		}
	}
}

func TestWrittenTraceReplaysAsGenerated(t *testing.T) {
	want := take(t, usual(), 2000)
	for i := range slices.Backward(want) {
		want[i].Time -= want[0].Time
	}
	if diff := cmp.Diff(want, replayed(t, written(t, usual(), 2000))); diff != "" {
		t.Error(diff)
	}
}

func TestTraceThatChangesAfterScan(t *testing.T) {
	c := usual()
	c.Trace = scanned(t, "p\nq\n")
	if err := os.WriteFile(c.Trace.Path, []byte("p\nq\nr\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	if got := len(replayed(t, c.Trace)); got != 2 {
		t.Errorf("replayed %d requests, of which 2 were checked", got)
	}
	c.Trace.Requests = 4
	var err error
	for stream := open(t, c); err == nil; {
		err = stream.Next(&Request{})
	}
	if !strings.Contains(err.Error(), "shorter") {
		t.Errorf("got %v", err)
	}
}

func TestFitRecoversAlpha(t *testing.T) {
	for _, alpha := range []float64{0.6, 0.8, 1.2} {
		c := usual()
		c.Alpha = alpha
		if got := written(t, c, 50_000).Alpha; math.Abs(got-alpha) > 0.03 {
			t.Errorf("alpha %v is fitted as %v", alpha, got)
		}
	}
	if got := scanned(t, "p\nq\nr\n").AlphaContents; got != 0 {
		t.Errorf("fitted to %d contents that were each asked for once", got)
	}
}

func TestCensusEstimatesPastItsLimit(t *testing.T) {
	const limit, contents = 1000, maxExactContents
	c := newContentCounter(limit)
	var name []byte
	for i := range int64(contents - 1) {
		name = strconv.AppendInt(name[:0], i, 10)
		c.count(xxhash.Sum64(name))
		if i%100 == 0 {
			c.count(xxhash.Sum64String("popular"))
		}
		if len(c.counts) > limit || i == limit-2 && (c.pruned || c.distinct() != limit) {
			t.Fatalf("after %d contents it holds %d and reports %d", i+2, len(c.counts), c.distinct())
		}
	}
	if got := c.distinct(); !c.pruned || math.Abs(float64(got)/contents-1) > 0.013 || c.ranked()[0] != contents/100 {
		t.Errorf("estimated %d contents; the most popular has %d requests", got, c.ranked()[0])
	}
}

func TestTooManyNamesAreForgotten(t *testing.T) {
	var s nameSet
	for i := range maxNamedNodes + 2 {
		s.add([]byte(strconv.Itoa(i)), i)
	}
	if !s.overflowed || s.names != nil {
		t.Errorf("holds %d names", len(s.names))
	}
}

func BenchmarkReplay(b *testing.B) {
	c := usual()
	c.Trace = written(b, c, int64(b.N))
	stream, r := open(b, c), &Request{}
	b.ReportAllocs()
	b.ResetTimer()
	for range b.N {
		_ = stream.Next(r)
	}
}
