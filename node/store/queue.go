package store

// noSlot is what a queue returns beyond its ends.
const noSlot Slot = -1

// queue orders slots from oldest to newest. The zero value is empty.
type queue struct {
	// links[slot+1] belongs to slot; links[0] joins the two ends into a ring.
	links []queueLink
	size  int
}

type queueLink struct{ older, newer int32 }

func (q *queue) push(slot Slot) {
	at := int32(slot) + 1
	for int(at) >= len(q.links) {
		q.links = append(q.links, queueLink{})
	}
	newest := q.links[0].older
	q.links[at] = queueLink{older: newest}
	q.links[newest].newer = at
	q.links[0].older = at
	q.size++
}

func (q *queue) remove(slot Slot) {
	link := q.links[slot+1]
	q.links[link.older].newer = link.newer
	q.links[link.newer].older = link.older
	q.size--
}

// after returns the next newer slot, or noSlot.
func (q *queue) after(slot Slot) Slot { return Slot(q.links[slot+1].newer - 1) }

func (q *queue) oldest() Slot { return q.after(noSlot) }

// perSlot is what a policy keeps about each slot. It grows with the store.
type perSlot[T any] []T

func (p *perSlot[T]) set(slot Slot, value T) {
	for int(slot) >= len(*p) {
		*p = append(*p, value)
	}
	(*p)[slot] = value
}

// weighedQueue is a queue that knows what its slots weigh together.
type weighedQueue struct {
	queue
	load int64
}

// segments holds each slot in one of a policy's queues.
type segments struct{ of perSlot[segmentPlace] }

type segmentPlace struct {
	in     *weighedQueue
	weight int64
}

func (s *segments) enter(slot Slot, into *weighedQueue, weight int64) {
	into.push(slot)
	into.load += weight
	s.of.set(slot, segmentPlace{into, weight})
}

// move makes slot the newest of a queue, which may be its own.
func (s *segments) move(slot Slot, into *weighedQueue) {
	s.Removed(slot)
	s.enter(slot, into, s.of[slot].weight)
}

func (s *segments) Removed(slot Slot) {
	place := s.of[slot]
	place.in.remove(slot)
	place.in.load -= place.weight
}
