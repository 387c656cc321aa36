package workload

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// The figures in expected.tsv were counted apart from cachenet. An empty cell is not checked.
func TestLogsGiveTheirFigures(t *testing.T) {
	const folder = "testdata/logs"
	table, err := os.ReadFile(filepath.Join(folder, "expected.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	for _, line := range strings.Split(strings.TrimSuffix(string(table), "\n"), "\n")[1:] {
		want := strings.Split(line, "\t")
		columns := strings.TrimPrefix(want[1], "--trace-columns ")
		trace, err := Scan(TraceOptions{Path: filepath.Join(folder, want[0]), Columns: columns})
		if err != nil {
			t.Error(err)
			continue
		}
		got := []int64{
			trace.Requests, trace.Contents, int64(lruHits(replayed(t, trace), 100)),
			int64(trace.Duration.Seconds()), replayedBytes(t, trace),
		}
		for i, figure := range got {
			if cmp.Or(want[2+i], fmt.Sprint(figure)) != fmt.Sprint(figure) {
				t.Errorf("%s: requests, contents, hits, seconds and bytes are %v, want %v", want[0], got, want[2:])
				break
			}
		}
	}
}

func replayedBytes(t testing.TB, trace *Trace) (bytes int64) {
	for _, r := range replayed(t, trace) {
		bytes += int64(r.Size)
	}
	return bytes
}

func TestSizesAreFilledInTheFilesOrderWhenSorted(t *testing.T) {
	path := scanned(t, "time,content,size\n5,a,100\n1,a,\n2,b,7\n3,b,9\n").Path
	trace, err := Scan(TraceOptions{Path: path, Order: "time"})
	if err != nil {
		t.Fatal(err)
	}
	if got := replayedBytes(t, trace); got != 216 || trace.Bytes != 216 || trace.Resized != 1 {
		t.Errorf("replayed %d bytes, scanned %d, and %d contents change size", got, trace.Bytes, trace.Resized)
	}
}

func TestOnlyWhatWasMisreadIsCorrected(t *testing.T) {
	const line = `h - - [14/Mar/2021:23:58:44 +0000] "GET /a HTTP/1.1" `
	const wikimedia = "relative_unix\thashed_path_query\tresponse_size\n0\t-5\t70\n"
	for _, c := range []struct{ text, columns, want string }{
		{line + "200 5\n" + line + "200 6\n", "", ""},
		{line + "304 -\n" + line + "200 6\n", "", ""},
		{line + "304 9\n", "", "trace-sizes"},
		{line + "200 5\n" + line + "304 -\n", "", "trace-sizes"},
		{line + "200 5\n" + line + "304 -\n", "size=none", ""},
		{"web-1 | " + line + "200 5\n", "", "trace-prefix"},
		{"0,k,1,2,3,get,0\n1,k,1,2,3,set,60\n", "", ""},
		{"content,ttl,count\na,5,1\n", "", ""},
		{"content,count\na,2\n", "", "trace-counts"},
		{"content,count\na,0\nb,1\n", "", "trace-counts"},
		{"content,count\na,2\n", "count=none", ""},
		{"content,op\na,GET\nb,PUT\n", "method=op", ""},
		{"content,op\na,GET\nb,read\n", "method=op", "trace-reads"},
		{"date,time,url\n2021-03-14,10:00:00,a\n2021-03-14,11:00:00,a\n", "", ""},
		{"date,time,url\n2021-03-14,10:00:00,a\n2021-03-15,11:00:00,a\n", "", "trace-times"},
		{"time,url\n20210314,a\n20210315,a\n", "", "trace-times"},
		{"time,url\n1615766325000,a\n1615766326,a\n", "", "trace-times"},
		{"1,5;a\n2,5;b\n", "content=2", ""},
		{"a,(b; c),1\n", "content=1", "trace-delimiter"},
		{wikimedia, "content=hashed_path_query", "trace-format"},
		{wikimedia, "content=hashed_path_query,time=relative_unix,size=response_size", ""},
	} {
		trace, err := Scan(TraceOptions{Path: savedTrace(t, c.text), Columns: c.columns})
		if err != nil {
			t.Errorf("%q: %v", c.text, err)
		} else if !slices.Equal(trace.Corrections, strings.Fields(c.want)) {
			t.Errorf("%q with %q: got %v, want %q", c.text, c.columns, trace.Corrections, c.want)
		}
	}
}
