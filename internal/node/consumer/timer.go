package consumer

import (
	"time"

	"github.com/cachenet/cachenet/internal/container/timeheap"
)

// timer calls ring at the earliest time that it was set to.
type timer struct {
	at   time.Duration // never while it is not set
	ring func()
}

// timers is a heap of them. One that is moved or stopped leaves its old entry there, which is then skipped.
type timers struct{ heap timeheap.Heap[*timer] }

// setBy has t ring at the latest at the given time.
func (all *timers) setBy(t *timer, at time.Duration) {
	if at < t.at {
		t.at = at
		all.heap.Push(at, t)
	}
}

func (all *timers) deadline() time.Duration { return all.heap.Earliest() }

func (all *timers) ringDue(now time.Duration) {
	for all.deadline() <= now {
		at := all.deadline()
		t := all.heap.Pop()
		if t.at == at {
			t.at = never
			t.ring()
		}
	}
}
