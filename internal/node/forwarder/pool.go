package forwarder

// pool hands out slots of a slice and takes them back, so that a busy table allocates nothing.
type pool[T any] struct {
	items []T
	// latest is the slot that was freed last, plus one. It is usually taken again at once, which saves reading free.
	latest int32
	inUse  int32
	free   []int32
}

func (p *pool[T]) take() (slot int32) {
	p.inUse++
	switch last := len(p.free) - 1; {
	case p.latest > 0:
		slot = p.latest - 1
		p.latest = 0
	case last >= 0:
		slot = p.free[last]
		p.free = p.free[:last]
	default:
		var zero T
		slot = int32(len(p.items))
		p.items = append(p.items, zero)
	}
	return slot
}

func (p *pool[T]) put(slot int32) {
	if p.latest > 0 {
		p.free = append(p.free, p.latest-1)
	}
	p.latest = slot + 1
	p.inUse--
}
