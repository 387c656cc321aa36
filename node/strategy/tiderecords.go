package strategy

import (
	"iter"
	"math"
	"math/bits"

	"github.com/cachenet/cachenet/internal/container/cpucache"
)

type tideCell struct {
	tideRecord
	key Key
}

// tideRecords is a hash table that, at its limit, forgets a seldom requested content.
// So it can be far smaller than one that forgets the oldest, and a look-up reads one place in memory.
type tideRecords struct {
	cells       []tideCell
	used, limit int
	describe    func(*tideRecord) string
}

func (t *tideRecords) ways(key Key) []tideCell {
	ways := min(tideWays, len(t.cells))
	first, _ := bits.Mul64(uint64(key), uint64(len(t.cells)-ways+1))
	return t.cells[first:][:ways]
}

// use returns the record of key, which lasts until the next call.
func (t *tideRecords) use(key Key) *tideRecord {
	if 2*t.used >= len(t.cells) && len(t.cells) < t.limit {
		t.grow()
	}
	ways := t.ways(key)
	rarest := &ways[0]
	for i := range ways {
		switch cell := &ways[i]; {
		case cell.key == key:
			return &cell.tideRecord
		case cell.key == 0:
			cell.key = key
			t.used++
			return &cell.tideRecord
		case cell.standing() < rarest.standing():
			rarest = cell
		}
	}
	*rarest = tideCell{key: key}
	return &rarest.tideRecord
}

// standing rises with the time of the last request, and by 16,384 requests each time that the longest count doubles.
func (r *tideRecord) standing() int64 {
	return int64(r.at) + int64(math.Float32bits(r.counts[tideSpans-1])>>9)
}

func (t *tideRecords) grow() {
	old := t.cells
	t.cells = make([]tideCell, min(max(64, 4*len(old)), t.limit))
	t.used = 0
	for i := range old {
		if old[i].key != 0 {
			*t.use(old[i].key) = old[i].tideRecord
		}
	}
}

func (t *tideRecords) Memory() cpucache.Table { return t }
func (t *tideRecords) Large() bool            { return t.used > 0 }

func (t *tideRecords) Warm(b *cpucache.Batch, key uint64, entry bool) {
	if !entry {
		ways := t.ways(Key(key))
		for i := range ways {
			cpucache.Add(b, &ways[i].key)
		}
	}
}

func (t *tideRecords) Len() int   { return t.used }
func (t *tideRecords) Limit() int { return t.limit }

func (t *tideRecords) Rows() iter.Seq2[Key, string] {
	return func(yield func(Key, string) bool) {
		for i := range t.cells {
			if cell := &t.cells[i]; cell.key != 0 && !yield(cell.key, t.describe(&cell.tideRecord)) {
				return
			}
		}
	}
}
