package store

import "github.com/cachenet/cachenet/internal/container/keytable"

func init() {
	Register(Definition{
		Name:    "arc",
		Summary: "adaptive: shares the store between recent and repeated items, by which of its victims return",
		New: func(setup Setup) Policy {
			p := &adaptive{setup: setup}
			limit := 2 * setup.Capacity
			if setup.Bytes > 0 {
				limit = max(limit, maxAbsent) // the items may all be small
			}
			p.once.ghosts = keytable.New[int64](limit)
			p.twice.ghosts = keytable.New[int64](limit)
			return p
		},
	})
}

// arcList is a list of stored items, T, and of the keys that were evicted from it, B.
type arcList struct {
	weighedQueue
	ghosts    keytable.Table[int64] // their weights
	ghostLoad int64
}

func (l *arcList) forget(key uint64) {
	l.ghostLoad -= *l.ghosts.Find(key)
	l.ghosts.Delete(key)
}

func (l *arcList) forgetOldest() {
	oldest, _ := l.ghosts.Oldest()
	l.forget(oldest)
}

// adaptive follows Megiddo and Modha, "ARC: A Self-Tuning, Low Overhead Replacement Cache" (FAST 2003).
// In a store of bytes, each item counts for its size wherever the paper counts one.
type adaptive struct {
	segments
	setup       Setup
	once, twice arcList
	keys        perSlot[Key]
	target      float64  // the paper's p: what once should hold
	returnedTo  *arcList // the list among whose ghosts the incoming item was found
}

func (p *adaptive) Hit(slot Slot) { p.move(slot, &p.twice.weighedQueue) }
func (p *adaptive) Missed(Key)    {}

// recognise adapts the target if item is a ghost: one that was evicted lately, and whose key is still listed.
func (p *adaptive) recognise(item Item) {
	own, other := &p.once, &p.twice
	direction := float64(p.setup.weight(item))
	if own.ghosts.Find(uint64(item.Key)) == nil {
		own, other = other, own
		direction = -direction
	}
	if own.ghosts.Find(uint64(item.Key)) != nil {
		step := max(1, float64(other.ghostLoad)/float64(own.ghostLoad))
		p.target = min(max(p.target+direction*step, 0), float64(p.setup.room()))
		p.returnedTo = own
		own.forget(uint64(item.Key))
	}
}

func (p *adaptive) Inserted(slot Slot, item Item) {
	into := &p.once
	p.recognise(item)
	if p.returnedTo != nil {
		into = &p.twice
		p.returnedTo = nil
	}
	p.enter(slot, &into.weighedQueue, p.setup.weight(item))
	p.keys.set(slot, item.Key)
	room := p.setup.room()
	for p.once.load+p.once.ghostLoad > room && p.once.ghostLoad > 0 {
		p.once.forgetOldest()
	}
	for p.once.load+p.once.ghostLoad+p.twice.load+p.twice.ghostLoad > 2*room && p.twice.ghostLoad > 0 {
		p.twice.forgetOldest()
	}
}

func (p *adaptive) VictimFor(item Item) Slot {
	p.recognise(item)
	return p.Victim()
}

func (p *adaptive) Victim() Slot {
	from, load := &p.twice, float64(p.once.load)
	if p.twice.size == 0 || load > p.target || load > 0 && load == p.target && p.returnedTo == &p.twice {
		from = &p.once
	}
	if from.ghosts.Len() == from.ghosts.Limit() {
		from.forgetOldest()
	}
	slot := from.oldest()
	*from.ghosts.Use(uint64(p.keys[slot])) = p.of[slot].weight
	from.ghostLoad += p.of[slot].weight
	return slot
}
