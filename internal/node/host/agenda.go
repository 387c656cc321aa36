package host

import (
	"time"

	"github.com/cachenet/cachenet/internal/container/timeheap"
	"github.com/cachenet/cachenet/internal/node/forwarder"
	"github.com/cachenet/cachenet/internal/node/packet"
)

type taskKind uint8

const (
	arrival   taskKind = iota // a packet reaches a router of this host
	departure                 // a packet has spent its link's delay here, and goes on to a real link
	delivery                  // a packet has crossed an access link to the consumer
	sweep                     // a router's PIT may hold expired entries
	alarm                     // a strategy's timer, for experiment time packet.Time
)

type task struct {
	packet packet.Packet
	router *router
	next   *task
	face   forwarder.Face
	kind   taskKind
}

// agenda holds the tasks that are due, in order, and those that wait for their time.
// It reuses tasks and their packet buffers.
type agenda struct {
	head, tail *task // a task is the head until it is done
	later      timeheap.Heap[*task]
	spare      *task
}

func (a *agenda) newTask(kind taskKind, r *router, face forwarder.Face) *task {
	t := a.spare
	if t == nil {
		t = &task{}
	}
	a.spare, t.next = t.next, nil
	t.kind, t.router, t.face = kind, r, face
	return t
}

func (a *agenda) add(t *task) {
	if a.head == nil {
		a.head = t
	} else {
		a.tail.next = t
	}
	a.tail = t
}

// rotate puts the head at the end of the line. Mostly it is there already.
func (a *agenda) rotate() {
	if t := a.head; t.next != nil {
		a.head, t.next = t.next, nil
		a.tail.next, a.tail = t, t
	}
}

// finish takes the head away.
func (a *agenda) finish() {
	t := a.head
	a.head = t.next
	a.recycle(t)
}

func (a *agenda) recycle(t *task) { t.next, a.spare = a.spare, t }

func (a *agenda) deadline() time.Duration { return a.later.Earliest() }

func (a *agenda) release(now time.Duration) {
	for a.later.Len() > 0 && a.later.Earliest() <= now {
		a.add(a.later.Pop())
	}
}
