// Package store holds the replacement policies of a router's content store.
//
// A policy is one file that calls [Register] from its init function.
package store

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"strings"
)

// Key is the 64-bit hash of a name.
type Key uint64

// Slot is a place in the store. Slots count up from 0 and are reused, so a policy can keep its state
// in slices that grow with them. In a store of items they stay below the capacity.
type Slot int32

// Item is what a policy may know about a content.
type Item struct {
	Key        Key
	OriginHops int // links from this router to the content's origin
	Size       int // in bytes
}

// Policy chooses what a full store gives up. No method may scan the store.
type Policy interface {
	// Inserted says that item now fills slot.
	Inserted(slot Slot, item Item)
	// Hit says that the item in slot answered a request.
	Hit(slot Slot)
	// Missed says that a request found no item with this key.
	Missed(key Key)
	// Removed says that slot is empty, whether Victim chose it or a strategy did.
	Removed(slot Slot)
	// Victim chooses the slot to empty. It is called only on a full store, and Removed follows.
	// A store of bytes calls it until the new item fits, so some slots may be empty. If it names one of those,
	// the next slot in use is emptied.
	Victim() Slot
}

// Anticipator is a Policy that looks at the incoming item before it chooses a victim.
type Anticipator interface {
	Policy
	// VictimFor is called in place of Victim. Removed follows, and Inserted with item once it fits.
	VictimFor(item Item) Slot
}

// Setup is what a policy is made from.
type Setup struct {
	Capacity int        // in items; for a store of bytes, in items of the mean size
	Random   *rand.Rand // seeded for this router
	Bytes    int64      // the size of a store of bytes, or 0
	// Future is for an Offline policy. Future[i] is the number of the store's next lookup of the same item
	// as its lookup i, or len(Future) if there is none.
	Future []int32
}

// room is the store's size, in the unit of weight.
func (s *Setup) room() int64 { return cmp.Or(s.Bytes, int64(s.Capacity)) }

func (s *Setup) weight(item Item) int64 {
	if s.Bytes == 0 {
		return 1
	}
	return int64(item.Size)
}

// Definition describes a policy.
type Definition struct {
	Name    string
	Summary string // one line, for `cachenet list`
	New     func(Setup) Policy
	// Offline says that it reads Setup.Future, and so runs only where that can be known.
	Offline bool
}

var registered []Definition

// Register adds a policy. It panics if the name is taken.
func Register(d Definition) {
	if _, taken := Lookup(d.Name); taken {
		panic("store: two policies are named " + d.Name)
	}
	registered = append(registered, d)
	slices.SortFunc(registered, func(a, b Definition) int { return strings.Compare(a.Name, b.Name) })
}

// Lookup finds a policy by name.
func Lookup(name string) (Definition, bool) {
	for _, d := range registered {
		if d.Name == name {
			return d, true
		}
	}
	return Definition{}, false
}

// All returns the policies, sorted by name.
func All() []Definition { return slices.Clone(registered) }
