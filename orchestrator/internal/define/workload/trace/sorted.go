package trace

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"time"

	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

// sortLimits bound the memory of a sort.
type sortLimits struct {
	batch int // bytes of records that are sorted at once
	fanIn int // runs that are merged at once
}

var defaultLimits = sortLimits{batch: 8 << 20, fanIn: 256}

// Sorted is a copy of a trace's requests in the order of their times. Equal times keep the file's order.
// A large copy is kept in an unlinked file, which disappears when the Sorted is collected or the process ends.
type Sorted struct {
	Span     time.Duration // from the earliest request to the latest
	earliest time.Duration
	run      run
}

// Sort copies up to limit requests from r.
func Sort(r *Reader, limit int64) (*Sorted, error) { return defaultLimits.sort(r, limit) }

func (l sortLimits) sort(r *Reader, limit int64) (*Sorted, error) {
	var (
		sorted  Sorted
		pending batch
		spilled spool
	)
	defer func() { spilled.discard() }()
	for range limit {
		record, err := r.Next()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return nil, err
		}
		sorted.earliest = min(sorted.earliest, record.elapsed)
		sorted.Span = record.Time - sorted.earliest
		if sorted.Span < 0 {
			return nil, r.options.tryOffers(spanTooLong(r.options.Path, record.Line))
		}
		if len(pending.data) >= l.batch {
			if err := spilled.add(pending.drain); err != nil {
				return nil, scratchError(r.options.Path, err)
			}
		}
		pending.add(record)
	}
	var err error
	sorted.run, err = l.finish(&pending, &spilled)
	if err != nil {
		return nil, scratchError(r.options.Path, err)
	}
	return &sorted, nil
}

// finish merges all that was read into one run, and takes it out of the spool.
func (l sortLimits) finish(pending *batch, spilled *spool) (run, error) {
	if spilled.runs == nil {
		var small bytes.Buffer
		err := pending.drain(&small)
		return run{data: bytes.NewReader(small.Bytes()), size: int64(small.Len())}, err
	}
	if err := spilled.add(pending.drain); err != nil {
		return run{}, err
	}
	for len(spilled.runs) > 1 {
		var merged spool
		for group := range slices.Chunk(spilled.runs, l.fanIn) {
			if err := merged.add(func(w io.Writer) error { return merge(w, group) }); err != nil {
				merged.discard()
				return run{}, err
			}
		}
		spilled.discard()
		*spilled = merged
	}
	whole := spilled.runs[0]
	*spilled = spool{}
	return whole, nil
}

func scratchError(path string, err error) error {
	return &input.Error{
		File:  path,
		Cause: fmt.Sprintf("cannot keep a sorted copy in %s (%v)", os.TempDir(), err),
		Cure:  "set TMPDIR to a folder with room for it",
	}
}

// Open reads the copy from its start. Any number of cursors may be open at once.
func (s *Sorted) Open() *Cursor { return &Cursor{reader: s.run.open(), earliest: s.earliest} }

// Cursor streams the requests of a Sorted.
type Cursor struct {
	reader   *runReader
	earliest time.Duration
	record   Record
}

// Next returns the next request, or io.EOF after the last.
func (c *Cursor) Next() (*Record, error) {
	if err := c.reader.advance(); err != nil {
		return nil, err
	}
	c.reader.current.unpack(&c.record)
	c.record.Time = c.reader.current.elapsed() - c.earliest
	return &c.record, nil
}

// Close does nothing, because the copy serves other cursors too.
func (*Cursor) Close() error { return nil }
