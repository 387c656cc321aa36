package store

func init() {
	Register(Definition{
		Name:    "clock",
		Summary: "as fifo, but an item with a hit since its last turn goes round again",
		New:     func(Setup) Policy { return &secondChance{} },
	})
}

// secondChance is the CLOCK of Corbató, "A Paging Experiment with the Multics System" (1968).
type secondChance struct {
	fifo
	referenced perSlot[bool]
}

func (p *secondChance) Hit(slot Slot) { p.referenced[slot] = true }

func (p *secondChance) Inserted(slot Slot, _ Item) {
	p.order.push(slot)
	p.referenced.set(slot, false)
}

// Victim takes one step for each earlier hit at most, so it is O(1) on average.
func (p *secondChance) Victim() Slot {
	for slot := p.order.oldest(); p.referenced[slot]; slot = p.order.oldest() {
		p.referenced[slot] = false
		p.order.remove(slot)
		p.order.push(slot)
	}
	return p.order.oldest()
}
