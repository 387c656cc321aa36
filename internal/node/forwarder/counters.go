package forwarder

import (
	"math"
	"time"
)

// Counters is what one router has done. The first five do not count control packets.
type Counters struct {
	Interests  uint64 `json:"interests"`
	Hits       uint64 `json:"hits"`
	Misses     uint64 `json:"misses"`
	OriginHits uint64 `json:"origin_hits"`
	Aggregated uint64 `json:"aggregated"`
	Insertions uint64 `json:"insertions"`
	Evictions  uint64 `json:"evictions"`
	// CascadeEvictions are the evictions that made room for an item that a neighbour pushed.
	CascadeEvictions uint64 `json:"cascade_evictions"`
	// Stale are the misses that found a copy whose lifetime was over.
	Stale uint64 `json:"stale_misses,omitempty"`
	// Served counts the Data that an origin made, for neighbours' fetches too. ServedBytes sums the objects' sizes.
	Served      uint64 `json:"served,omitempty"`
	ServedBytes uint64 `json:"served_bytes,omitempty"`
	Nacks       uint64 `json:"nacks"`
	Expired     uint64 `json:"pit_expired"`
	Overflows   uint64 `json:"pit_overflows"`
	Unsolicited uint64 `json:"unsolicited"`
	Malformed   uint64 `json:"malformed"`
}

// Levels is how full a router's tables are.
type Levels struct {
	Stored       uint64 `json:"stored"`
	StoredBytes  uint64 `json:"stored_bytes,omitempty"` // only in a store of bytes
	Pending      uint64 `json:"pit_size"`
	TableEntries uint64 `json:"table_entries"`
	TableLimit   uint64 `json:"table_limit"`
}

// Levels measures the tables.
func (f *Forwarder) Levels() Levels {
	levels := Levels{Stored: uint64(f.store.index.Len()), Pending: uint64(f.Pending())}
	if f.store.bytes > 0 {
		levels.StoredBytes = uint64(f.store.filled)
	}
	for _, shown := range f.inspector.tables {
		levels.TableEntries += uint64(shown.table.Len())
		levels.TableLimit += uint64(shown.table.Limit())
	}
	return levels
}

// Tallies returns the strategy's own counters.
func (f *Forwarder) Tallies() []uint64 { return f.hook.tallies }

// StoredKeys returns the keys in the store that do not exceed limit.
func (f *Forwarder) StoredKeys(limit uint64) []uint64 {
	keys := make([]uint64, 0, int(float64(f.store.index.Len())*float64(limit)/math.MaxUint64))
	for key := range f.store.index.All {
		if key <= limit {
			keys = append(keys, key)
		}
	}
	return keys
}

// Clock returns the experiment time of the latest packet or timer.
func (f *Forwarder) Clock() time.Duration { return f.clock }

// HoldsFresh reports whether the store would answer for key at an experiment time.
func (f *Forwarder) HoldsFresh(key uint64, at time.Duration) bool {
	slot, ok := f.store.index.Get(key)
	return ok && !f.store.items[slot].expired(at)
}

// ResetCounters starts counting afresh, and leaves the tables as they are.
func (f *Forwarder) ResetCounters() {
	f.Counters = Counters{}
	clear(f.hook.tallies)
}
