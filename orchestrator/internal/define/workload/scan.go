package workload

import (
	"errors"
	"fmt"
	"io"
	"os"
	"sync"
	"time"

	"github.com/cachenet/cachenet/orchestrator/internal/define/workload/trace"
	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
	"github.com/cachenet/cachenet/orchestrator/internal/files/output"
)

// maxNamedNodes bounds the consumers, and the producers, that a trace may name as nodes.
const maxNamedNodes = 200_000

// sortHintShare is the share of requests out of order from which sorting is suggested.
const sortHintShare = 0.05

// ContentName returns the Request.Content that a trace's name becomes: itself, unless it is too long.
func ContentName(name string) string { return string(trace.Shorten(nil, []byte(name))) }

// NamedAt is a name in a trace, and the line where it first appears.
type NamedAt struct {
	Name string
	Line int
}

// Trace is what one pass over a trace file found.
type Trace struct {
	TraceOptions
	Format, SHA256       string
	FormatSHA256         string // of the user's description, if there is one
	Requests, Contents   int64
	ContentsEstimated    bool
	Duration             time.Duration
	Timed                bool
	Alpha                float64   // the Zipf exponent that fits the most requested contents
	AlphaContents        int       // how many contents the fit used; 0 where there is none
	Consumers, Producers []NamedAt // the distinct values of those columns, in order of appearance
	Sized, Bytes         int64     // the requests that have a size, and the sum of those
	HasClients           bool      // some requests say who sent them
	Resized              int64     // the contents whose size changes
	Skipped              int64
	Corrections          []string // the ways in which the first release misread this file
	Notes                []string // what the user should be told

	hasUnplaced   bool            // some requests have a client, and no consumer
	moved         map[uint64]bool // the hashes of the contents whose producer changes
	hasUnproduced bool            // some requests name no producer
	description   *trace.Description
	sorted        *trace.Sorted   // nil if requests are replayed in the file's order
	contained     map[string]bool // what Contains has found so far
}

// String says what was read, as what, and how much of it.
func (t *Trace) String() string {
	about := ""
	if t.ContentsEstimated {
		about = "about "
	}
	requests, contents := output.Counted(t.Requests, "request"), output.Counted(t.Contents, "content")
	text := fmt.Sprintf("%s, read as %s: %s for %s%s", t.Path, t.Format, requests, about, contents)
	if t.Sample != "" {
		text += " (a sample of " + t.Sample + ")"
	}
	if t.Order == orderOfTime {
		text += ", in time order"
	}
	return text
}

// HitCeiling is the hit ratio of a cache that starts empty and never evicts.
func (t *Trace) HitCeiling() float64 { return 1 - float64(t.Contents)/float64(t.Requests) }

// Scan checks and measures a whole trace, in bounded memory.
func Scan(options TraceOptions) (*Trace, error) {
	if info, err := os.Stat(options.Path); err == nil && !info.Mode().IsRegular() && !info.IsDir() {
		return nil, &input.Error{
			File:  options.Path,
			Cause: "this is a pipe or a device, and a trace is read more than once",
			Cure:  "save it to a file, which may be compressed",
		}
	}
	options, err := options.normalize()
	if err != nil {
		return nil, err
	}
	t := &Trace{TraceOptions: options}
	if IsFormatFile(options.Format) {
		t.description, err = trace.LoadDescription(options.Format)
		if err != nil {
			return nil, err
		}
		t.FormatSHA256 = t.description.SHA256
	}
	reader, err := t.open()
	if err != nil {
		return nil, err
	}
	defer func() { _ = reader.Close() }()
	t.Format, t.Timed = reader.Format(), reader.Timed()
	if t.Order == orderOfTime && !t.Timed {
		return nil, &input.Error{
			File:  t.Path,
			Cause: "the requests have no times to order them by",
			Cure:  "drop --trace-order, or name the column of times with --trace-columns",
		}
	}
	hash := sync.OnceValues(func() (string, error) { return input.SHA256(options.Path) })
	go func() { _, _ = hash() }() // on another core, meanwhile
	if err := t.measure(reader); err != nil {
		return nil, err
	}
	if err := t.resolveOrder(reader.Backwards()); err != nil {
		return nil, err
	}
	if err := t.findMoves(); err != nil {
		return nil, err
	}
	if t.Timed && t.Duration == 0 && t.Requests > 1 {
		t.note("all requests have the same time; --trace-columns time=none sends them at --rate instead")
	}
	t.SHA256, err = hash()
	if err != nil {
		return nil, err
	}
	return t, nil
}

func (t *Trace) measure(reader *trace.Reader) error {
	contents := newContentCounter(maxExactContents)
	var consumers, producers nameSet
	for {
		record, err := reader.Next()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return err
		}
		t.Requests++
		t.Duration = record.Time
		t.Sized += int64(min(1, record.Size))
		t.Bytes += int64(record.Size)
		contents.add(record.Hash)
		t.HasClients = t.HasClients || len(record.Client)+len(record.Consumer) > 0
		t.hasUnplaced = t.hasUnplaced || len(record.Client) > 0 && len(record.Consumer) == 0
		t.hasUnproduced = t.hasUnproduced || len(record.Producer) == 0
		consumers.add(record.Consumer, record.Line)
		producers.add(record.Producer, record.Line)
		if producers.overflowed {
			return &input.Error{
				File: t.Path, Line: record.Line, Cause: fmt.Sprintf("more than %d different producers", maxNamedNodes),
				Cure: "ignore that column with --trace-columns producer=none",
			}
		}
	}
	if t.Requests == 0 {
		return &input.Error{
			File:  t.Path,
			Cause: "a sample of " + t.Sample + " holds none of the contents",
			Cure:  "raise --trace-sample",
		}
	}
	contents.flush()
	t.Contents = min(contents.distinct(), t.Requests)
	t.ContentsEstimated = contents.pruned
	t.Alpha, t.AlphaContents = fitAlpha(contents.ranked())
	t.Consumers, t.Producers = consumers.names, producers.names
	t.Skipped, t.Notes = reader.Skipped(), reader.Notes()
	t.Resized = reader.Resized()
	t.Corrections = reader.Corrections()
	if t.Sample != "" {
		t.note(
			"a sample of %s of the contents keeps %d of the %d requests; "+
				"a cache of %[1]s of the size stands for one that meets them all",
			t.Sample, t.Requests, t.Requests+reader.Filtered())
	}
	if consumers.overflowed {
		t.hasUnplaced = true
		t.note("more than %d different consumers: they are taken for clients, not nodes", maxNamedNodes)
	}
	if t.ContentsEstimated {
		t.note("more than %d different contents: their number is an estimate, good to about 1%%", maxExactContents)
	}
	return nil
}

func (t *Trace) note(format string, args ...any) {
	t.Notes = append(t.Notes, fmt.Sprintf(format, args...))
}

// resolveOrder handles requests that are out of time order: it notes them, or with --trace-order time sorts the trace.
// All runs share the sorted copy.
func (t *Trace) resolveOrder(backwards int64, firstLine int) error {
	if backwards == 0 {
		return nil
	}
	found := fmt.Sprintf("time runs backwards at %d of the %d requests, first on line %d",
		backwards, t.Requests, firstLine)
	if t.Order != orderOfTime {
		advice := ""
		if float64(backwards) >= sortHintShare*float64(t.Requests) {
			advice = "; --trace-order time sorts them"
		}
		t.note("%s; the file's order is kept, and such a request goes with the one before it%s", found, advice)
		return nil
	}
	reader, err := t.open()
	if err != nil {
		return err
	}
	defer func() { _ = reader.Close() }()
	t.sorted, err = trace.Sort(reader, t.Requests)
	if err != nil {
		return err
	}
	t.Duration = t.sorted.Span
	t.note("%s; they are sorted by time", found)
	return nil
}

// nameSet collects distinct names. It forgets them all once there are too many.
type nameSet struct {
	names      []NamedAt
	seen       map[string]bool
	overflowed bool
}

func (s *nameSet) add(name []byte, line int) {
	if len(name) == 0 || s.overflowed || s.seen[string(name)] {
		return
	}
	if len(s.names) == maxNamedNodes {
		*s = nameSet{overflowed: true}
		return
	}
	if s.seen == nil {
		s.seen = map[string]bool{}
	}
	text := string(name)
	s.seen[text] = true
	s.names = append(s.names, NamedAt{Name: text, Line: line})
}
