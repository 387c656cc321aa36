package store

import "github.com/cachenet/cachenet/internal/container/keyheap"

func init() {
	Register(Definition{
		Name:    "lfu",
		Summary: "evicts the item with the fewest hits since it was stored",
		New:     func(Setup) Policy { return &lfu{} },
	})
}

// lfu is the In-Cache LFU of Breslau et al., "Web Caching and Zipf-like Distributions" (INFOCOM 1999).
type lfu struct{ scores keyheap.Heap }

func (p *lfu) Inserted(slot Slot, _ Item) { p.scores.Insert(uint64(slot), 1) }
func (p *lfu) Hit(slot Slot)              { p.scores.Add(uint64(slot), 1) }
func (p *lfu) Missed(Key)                 {}
func (p *lfu) Removed(slot Slot)          { p.scores.Remove(uint64(slot)) }

func (p *lfu) Victim() Slot {
	slot, _ := p.scores.Lowest()
	return Slot(slot)
}
