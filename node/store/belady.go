package store

func init() {
	Register(Definition{
		Name:    "belady",
		Summary: "evicts the item whose next request is furthest ahead",
		Offline: true,
		New:     func(setup Setup) Policy { return &furthestAhead{future: setup.Future} },
	})
}

// furthestAhead is MIN in Belady, "A Study of Replacement Algorithms for a Virtual-storage Computer" (1966).
type furthestAhead struct {
	lfu
	future []int32 // of the look-ups still to come
	next   float64 // the next use of what was last looked up
}

func (p *furthestAhead) Missed(Key) {
	if len(p.future) > 0 {
		p.next = float64(p.future[0])
		p.future = p.future[1:]
	}
}

func (p *furthestAhead) Inserted(slot Slot, _ Item) { p.scores.Set(uint64(slot), -p.next) }

func (p *furthestAhead) Hit(slot Slot) {
	p.Missed(0)
	p.scores.Set(uint64(slot), -p.next)
}
