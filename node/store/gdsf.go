package store

func init() {
	Register(Definition{
		Name:    "gdsf",
		Summary: "greedy dual with size and frequency: evicts the fewest hits for a byte, and ages the rest",
		New:     func(Setup) Policy { return &greedyDual{} },
	})
}

// greedyDual follows Cherkasova, "Improving WWW Proxies Performance with Greedy-Dual-Size-Frequency
// Caching Policy" (1998), with a cost of 1 for every item.
type greedyDual struct {
	lfu
	items perSlot[greedyDualItem]
	floor float64 // the priority of the latest victim
}

type greedyDualItem struct{ requests, size float64 }

func (p *greedyDual) Inserted(slot Slot, item Item) {
	p.items.set(slot, greedyDualItem{size: float64(max(1, item.Size))})
	p.Hit(slot)
}

func (p *greedyDual) Hit(slot Slot) {
	it := &p.items[slot]
	it.requests++
	p.scores.Set(uint64(slot), p.floor+it.requests/it.size)
}

func (p *greedyDual) Victim() Slot {
	slot, priority := p.scores.Lowest()
	p.floor = priority
	return Slot(slot)
}
