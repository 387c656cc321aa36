package store

import "github.com/cachenet/cachenet/internal/container/keytable"

func init() {
	Register(Definition{
		Name:    "s3fifo",
		Summary: "a small queue sifts out items that are asked for once, before a main queue",
		New: func(setup Setup) Policy {
			return &s3fifo{
				setup:      setup,
				smallShare: max(1, setup.room()/10),
				ghosts:     keytable.New[struct{}](setup.Capacity * 9 / 10),
			}
		},
	})
}

const s3fifoMostHits = 3

// s3fifo follows Algorithm 1 of Yang et al., "FIFO Queues are All You Need for Cache Eviction" (SOSP 2023),
// and their libCacheSim in the details.
type s3fifo struct {
	segments
	setup       Setup
	small, main weighedQueue
	ghosts      keytable.Table[struct{}] // lately evicted from small
	items       perSlot[s3fifoItem]
	smallShare  int64
	returning   bool // the item about to be inserted was a ghost
}

type s3fifoItem struct {
	key  Key
	hits uint8
}

func (p *s3fifo) Hit(slot Slot) { p.items[slot].hits = min(p.items[slot].hits+1, s3fifoMostHits) }
func (p *s3fifo) Missed(Key)    {}

func (p *s3fifo) Inserted(slot Slot, item Item) {
	into := &p.small
	wasGhost := p.ghosts.Delete(uint64(item.Key))
	if wasGhost || p.returning {
		into = &p.main
		p.returning = false
	}
	p.enter(slot, into, p.setup.weight(item))
	p.items.set(slot, s3fifoItem{key: item.Key})
}

// VictimFor takes item from the ghosts first, since the victim could push it, or another, out of them.
func (p *s3fifo) VictimFor(item Item) Slot {
	p.returning = p.ghosts.Delete(uint64(item.Key)) || p.returning
	return p.Victim()
}

// Victim takes one step for each earlier hit at most, so it is O(1) on average.
func (p *s3fifo) Victim() Slot {
	for sifting := p.small.load >= p.smallShare || p.main.size == 0; sifting && p.small.size > 0; {
		slot := p.small.oldest()
		if p.items[slot].hits <= 1 {
			p.ghosts.Use(uint64(p.items[slot].key))
			return slot
		}
		p.requeue(slot, 0)
	}
	for {
		slot := p.main.oldest()
		if p.items[slot].hits == 0 {
			return slot
		}
		p.requeue(slot, p.items[slot].hits-1)
	}
}

func (p *s3fifo) requeue(slot Slot, hits uint8) {
	p.move(slot, &p.main)
	p.items[slot].hits = hits
}
