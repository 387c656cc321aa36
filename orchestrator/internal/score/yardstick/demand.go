package yardstick

import (
	"iter"

	"github.com/cespare/xxhash/v2"
)

const none = -1

// demand is a run's counted requests, without their order.
type demand struct {
	requests, originHops, ceilingHits int64
	items                             []item
	// The candidates of one item form trees whose roots are the last routers before its origin.
	candidates []candidate
	// passing counts, by candidate, the requests that a copy there would answer if there were no other:
	// all that pass it but the first, which brings the copy, unless the warm-up did.
	passing []int64
	// names, by item, are kept only for a placement that is to be saved.
	names []itemName
}

type itemName struct {
	content string
	chunk   int
}

// candidate is a router that could cache an item, because requests for the item pass it.
type candidate struct {
	router int32
	up     int32 // the next candidate towards the origin
	hops   int32 // to the origin
	size   int32 // of the item
}

// flow is the requests of one consumer for one item.
type flow struct {
	counted  int64
	router   int32
	next     int32 // the item's next flow
	inWarmup bool
}

// item is a chunk of a content at one origin.
type item struct {
	key                                     uint64
	origin, firstFlow, firstCandidate, size int32
}

func itemKey(content []byte, chunk, origin int) uint64 {
	return combine(combine(xxhash.Sum64(content), chunk), origin)
}

// candidatesOf yields the candidates of the item with this number.
func (d *demand) candidatesOf(number int) iter.Seq[int32] {
	end := int32(len(d.candidates))
	if number+1 < len(d.items) {
		end = d.items[number+1].firstCandidate
	}
	return func(yield func(int32) bool) {
		at := d.items[number].firstCandidate
		for at < end && yield(at) {
			at++
		}
	}
}
