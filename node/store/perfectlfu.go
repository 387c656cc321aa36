package store

import "github.com/cachenet/cachenet/internal/container/keytable"

func init() {
	Register(Definition{
		Name:    "perfect-lfu",
		Summary: "evicts the item with the fewest requests, counting those from before it was stored",
		New:     func(Setup) Policy { return &perfectLFU{absent: keytable.New[float64](maxAbsent)} },
	})
}

// maxAbsent bounds the counts of items that are not in the store.
const maxAbsent = 1 << 20

// perfectLFU follows Breslau et al., "Web Caching and Zipf-like Distributions" (INFOCOM 1999).
type perfectLFU struct {
	lfu
	keys   perSlot[Key]
	absent keytable.Table[float64]
}

func (p *perfectLFU) Missed(key Key) { *p.absent.Use(uint64(key))++ }

func (p *perfectLFU) Inserted(slot Slot, item Item) {
	p.keys.set(slot, item.Key)
	p.scores.Insert(uint64(slot), *p.absent.Use(uint64(item.Key)))
	p.absent.Delete(uint64(item.Key))
}

func (p *perfectLFU) Removed(slot Slot) {
	*p.absent.Use(uint64(p.keys[slot])) = p.scores.Remove(uint64(slot))
}
