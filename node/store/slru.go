package store

func init() {
	Register(Definition{
		Name:    "slru",
		Summary: "segmented LRU: a hit moves an item to a protected half of the store",
		New:     func(setup Setup) Policy { return &slru{setup: setup, mostProtected: setup.room() / 2} },
	})
}

// slru follows Karedla, Love and Wherry, "Caching Strategies to Improve Disk System Performance" (1994).
type slru struct {
	segments
	setup                Setup
	probation, protected weighedQueue
	mostProtected        int64
}

func (p *slru) Inserted(slot Slot, item Item) { p.enter(slot, &p.probation, p.setup.weight(item)) }
func (p *slru) Missed(Key)                    {}

func (p *slru) Hit(slot Slot) {
	p.move(slot, &p.protected)
	for p.protected.load > p.mostProtected {
		p.move(p.protected.oldest(), &p.probation)
	}
}

func (p *slru) Victim() Slot {
	if p.probation.size == 0 {
		return p.protected.oldest()
	}
	return p.probation.oldest()
}
