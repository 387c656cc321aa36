package strategy

import (
	"iter"
	"math/rand/v2"
	"time"
)

// MaxMessage is the most bytes that Router.Send takes.
const MaxMessage = 8000

// Router is all that a strategy can see and do. Only cachenet implements it, and it may gain methods.
type Router interface {
	// Plan returns what the router was told before the run. It must not be changed.
	Plan() *Plan
	// Now returns experiment time, which never goes back.
	Now() time.Duration
	// Random returns this router's own seeded stream.
	Random() *rand.Rand
	// Route returns the way to the origin of name.
	Route(name Name) Route

	// Has reports whether the store holds key.
	Has(key Key) bool
	// Room returns how many more items fit in the store. In a store of bytes, those are items as large
	// as the Data of the running OnData or OnPush, and in other hooks items of the mean size.
	Room() int
	// Cache stores the Data given to OnData or OnPush; in a full store, the policy evicts until it fits.
	// It reports false if the item is there already, is this origin's own, or is larger than the store.
	Cache(data *Data) bool
	// Evict gives up an item to make room. It counts as an eviction, and OnEvict runs.
	Evict(key Key)
	// Remove gives up an item that moves elsewhere. It is no eviction.
	Remove(key Key)

	// Send gives a neighbour's OnMessage a copy of message. Like any packet, it may be lost.
	Send(face Face, message []byte)
	// Push gives a neighbour's OnPush an item that is stored, being evicted, or passing.
	// It reports false if the item is none of these.
	Push(face Face, key Key, fields Fields) bool
	// Fetch asks a neighbour for an item. If it holds it, or is its origin, OnPush gets it.
	Fetch(face Face, name Name)
	// WakeAt has OnTimer called at an experiment time. It replaces the time set before.
	WakeAt(at time.Duration)

	// Show names one of the strategy's tables, so that it counts as overhead and a lab can list it.
	Show(name string, table Table)
	// Count adds one to a counter, given by its index in Definition.Counters.
	Count(counter int)
}

// Table is state that a strategy keeps by content.
type Table interface {
	Len() int
	// Limit is the most entries that the table will ever hold.
	Limit() int
	// Rows yields each entry, put into words.
	Rows() iter.Seq2[Key, string]
}
