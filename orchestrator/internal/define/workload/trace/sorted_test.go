package trace

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"
)

func opened(t testing.TB, content string) *Reader {
	t.Helper()
	r, err := Open(Options{Path: saved(t, content)})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = r.Close() })
	return r
}

func setScratch(t *testing.T, folder string) {
	t.Helper()
	t.Setenv("TMPDIR", folder)
	t.Setenv("TMP", folder)
}

func TestSortAgreesWithAStableSortInMemory(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	text, records := "time,content,client,consumer,producer,size\n", make([]Record, 1000)
	for i := range records {
		r := Record{
			Time: time.Duration(random.IntN(50)) * time.Second, Content: fmt.Appendf(nil, "c%d", i), Size: i,
			Client: []byte(strings.Repeat("u", random.IntN(300))), Consumer: []byte("a"), Producer: []byte("b"),
		}
		records[i], text = r, text+fmt.Sprintf("%v,%s,%s,a,b,%d\n", r.Time.Seconds()+100, r.Content, r.Client, r.Size)
	}
	slices.SortStableFunc(records, func(a, b Record) int { return cmp.Compare(a.Time, b.Time) })

	scratch := t.TempDir()
	allLimits := []sortLimits{
		defaultLimits, {batch: 20_000, fanIn: 100}, {batch: 1000, fanIn: 3}, {batch: 1, fanIn: 40},
	}
	for _, limits := range allLimits {
		r := opened(t, text)
		setScratch(t, scratch)
		sorted, err := limits.sort(r, math.MaxInt64)
		if err != nil {
			t.Fatal(err)
		}
		if left, _ := os.ReadDir(scratch); len(left) > 0 && runtime.GOOS != "windows" {
			t.Errorf("%+v: a kill would leave %v", limits, left)
		}
		cursors := []*Cursor{sorted.Open(), sorted.Open()}
		for i := range records {
			for _, cursor := range cursors {
				if got, err := cursor.Next(); err != nil || describe(got) != describe(&records[i]) {
					t.Fatalf("%+v: request %d is %+v, %v; want %s", limits, i, got, err, describe(&records[i]))
				}
			}
		}
		if _, err := cursors[0].Next(); !errors.Is(err, io.EOF) || sorted.Span != 49*time.Second {
			t.Errorf("%+v: ends with %v after %v", limits, err, sorted.Span)
		}
	}
}

func TestSortSaysWhatStopsIt(t *testing.T) {
	for _, times := range []string{"0,a\n-5e9,b\n5e9,c\n", "0,a\n-1e18,b\n"} {
		_, err := Sort(opened(t, "time,content\n"+times), 9)
		if err == nil || !strings.Contains(err.Error(), "292 years") {
			t.Errorf("%q: got %v", times, err)
		}
	}
	r := opened(t, "time,content\n2,a\n1,b\n")
	setScratch(t, filepath.Join(t.TempDir(), "absent"))
	if _, err := (sortLimits{batch: 1, fanIn: 2}).sort(r, 9); err == nil || !strings.Contains(err.Error(), "TMPDIR") {
		t.Errorf("got %v", err)
	}
}
