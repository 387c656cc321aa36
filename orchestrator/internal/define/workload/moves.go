package workload

import (
	"slices"

	"github.com/cespare/xxhash/v2"

	"github.com/cachenet/cachenet/internal/container/keymap"
	"github.com/cachenet/cachenet/orchestrator/internal/files/output"
)

// maxFollowed bounds the memory that it takes to find the contents that move.
const maxFollowed = 4_000_000

// findMoves finds the contents whose requests do not all have the same producer.
// It reads the trace again, which one with a single producer or none is spared.
func (t *Trace) findMoves() error {
	if len(t.Producers) == 0 || len(t.Producers) == 1 && !t.hasUnproduced {
		return nil
	}
	requests, err := t.openRecords()
	if err != nil {
		return err
	}
	defer func() { _ = requests.Close() }()
	numbers := map[string]int32{} // 0 is no producer
	for i, producer := range t.Producers {
		numbers[producer.Name] = int32(i + 1)
	}
	t.moved = map[uint64]bool{}
	var firstProducers keymap.Map
	for range t.Requests {
		record, err := t.next(requests)
		if err != nil {
			return err
		}
		hash, producer := xxhash.Sum64(record.Content), numbers[string(record.Producer)]
		first, seen := firstProducers.Get(hash)
		if seen && first != producer {
			t.moved[hash] = true
		} else if !seen && firstProducers.Len() < maxFollowed {
			firstProducers.Put(hash, producer)
		}
	}
	if len(t.moved) > 0 {
		t.note("the producer changes for %s; a content keeps its first name, so its cached copies stay good",
			output.Counted(len(t.moved), "content"))
	}
	if firstProducers.Len() == maxFollowed {
		t.note("only the first %d contents can move; a later one counts as a new content at each producer", maxFollowed)
	}
	return nil
}

// MovesContents reports whether a content may come from more than one of the origins.
func (c Config) MovesContents() bool {
	if c.Trace == nil || len(c.Trace.moved) == 0 || len(c.Origins) < 2 {
		return false
	}
	origins := indexOf(c.Origins)
	return slices.ContainsFunc(c.Trace.Producers, func(producer NamedAt) bool {
		_, known := origins[producer.Name]
		return known
	})
}

// place is the first origin of a content, and its latest.
type place struct{ first, latest int }

// followMove names a content after its first origin. If the request named no producer, the content stays where it is.
func (s *traceStream) followMove(r *Request, named bool) {
	hash := xxhash.Sum64(r.Content)
	if !s.trace.moved[hash] {
		return
	}
	at, seen := s.places[hash]
	if !seen {
		at.first = r.Origin
	}
	if !seen || named {
		at.latest = r.Origin
		s.places[hash] = at
	}
	r.Origin = at.first
	if at.latest != at.first {
		r.MovedTo = at.latest + 1
	}
}
