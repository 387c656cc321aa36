package store

import "github.com/cachenet/cachenet/internal/container/keytable"

func init() {
	Register(Definition{
		Name:    "tinylfu",
		Summary: "new items wait in a small window, and move on only if they are asked for more than the item they would replace",
		New: func(setup Setup) Policy {
			const samplePerItem, windowShare, protectedShare = 10, 100, 0.8
			p := &windowedLFU{
				mostWindow: max(1, setup.room()/windowShare),
				sample:     samplePerItem * max(1, min(setup.Capacity, 1e8)),
			}
			mainSize := max(0, setup.room()-p.mostWindow)
			p.slru = slru{setup: setup, mostProtected: int64(protectedShare * float64(mainSize))}
			p.counts = keytable.New[uint8](p.sample)
			return p
		},
	})
}

const tinyLFUMostCount = 15

// windowedLFU is W-TinyLFU in Einziger, Friedman and Manes, "TinyLFU: A Highly Efficient Cache Admission
// Policy" (2017). It keeps exactly the counts that the paper's sketch estimates.
type windowedLFU struct {
	slru
	window          weighedQueue
	mostWindow      int64
	keys            perSlot[Key]
	counts          keytable.Table[uint8]
	sample, counted int
}

// Missed halves all counts once in a sample of requests, so it is O(1) on average.
func (p *windowedLFU) Missed(key Key) {
	count := p.counts.Use(uint64(key))
	*count = min(*count+1, tinyLFUMostCount)
	p.counted++
	if p.counted < p.sample {
		return
	}
	p.counted /= 2
	for key, count := range p.counts.All() {
		*count /= 2
		if *count == 0 {
			p.counts.Delete(key)
		}
	}
}

func (p *windowedLFU) Hit(slot Slot) {
	p.Missed(p.keys[slot])
	if p.of[slot].in == &p.window {
		p.move(slot, &p.window)
	} else {
		p.slru.Hit(slot)
	}
}

func (p *windowedLFU) Inserted(slot Slot, item Item) {
	p.keys.set(slot, item.Key)
	p.enter(slot, &p.window, p.setup.weight(item))
	for p.window.load > p.mostWindow && p.window.size > 1 {
		p.move(p.window.oldest(), &p.probation) // there is room for it
	}
}

func (p *windowedLFU) count(slot Slot) uint8 {
	if count := p.counts.Find(uint64(p.keys[slot])); count != nil {
		return *count
	}
	return 0
}

// VictimFor lets the item that must leave the window compete with the main part's victim.
func (p *windowedLFU) VictimFor(item Item) Slot {
	switch {
	case p.probation.size+p.protected.size == 0:
		return p.window.oldest()
	case p.window.size == 0 || p.window.load+p.setup.weight(item) <= p.mostWindow:
		return p.slru.Victim()
	}
	candidate, victim := p.window.oldest(), p.slru.Victim()
	if p.count(candidate) > p.count(victim) {
		return victim
	}
	return candidate
}

func (p *windowedLFU) Victim() Slot { return p.VictimFor(Item{Size: 1}) }
