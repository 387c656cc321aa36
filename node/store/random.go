package store

func init() {
	Register(Definition{
		Name:    "random",
		Summary: "evicts any item, each as likely as the next",
		New:     func(setup Setup) Policy { return &random{setup: setup} },
	})
}

type random struct {
	setup Setup
	used  perSlot[bool]
}

func (p *random) Inserted(slot Slot, _ Item) { p.used.set(slot, true) }
func (p *random) Hit(Slot)                   {}
func (p *random) Missed(Key)                 {}
func (p *random) Removed(slot Slot)          { p.used[slot] = false }

// Victim draws again only in a store of bytes, which can be full and have empty slots.
func (p *random) Victim() Slot {
	for {
		if slot := p.setup.Random.IntN(len(p.used)); p.used[slot] {
			return Slot(slot)
		}
	}
}
