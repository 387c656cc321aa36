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
	departure                 // a packet has waited out its link's delay, and leaves for another process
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

// scheduler holds a FIFO queue of the tasks that are due, and a heap of those that are due later.
// It reuses tasks and their packet buffers.
type scheduler struct {
	head, tail *task // a task stays at the head while it runs
	later      timeheap.Heap[*task]
	free       *task
}

func (s *scheduler) newTask(kind taskKind, r *router, face forwarder.Face) *task {
	t := s.free
	if t == nil {
		t = &task{}
	}
	s.free = t.next
	t.next = nil
	t.kind = kind
	t.router = r
	t.face = face
	return t
}

func (s *scheduler) add(t *task) {
	if s.head == nil {
		s.head = t
	} else {
		s.tail.next = t
	}
	s.tail = t
}

// rotate moves the head to the end of the queue.
func (s *scheduler) rotate() {
	if t := s.head; t.next != nil {
		s.head = t.next
		t.next = nil
		s.tail.next = t
		s.tail = t
	}
}

// finish removes the head.
func (s *scheduler) finish() {
	t := s.head
	s.head = t.next
	s.recycle(t)
}

func (s *scheduler) recycle(t *task) { t.next, s.free = s.free, t }

func (s *scheduler) deadline() time.Duration { return s.later.Earliest() }

// release queues the tasks that are due by now.
func (s *scheduler) release(now time.Duration) {
	for s.later.Len() > 0 && s.later.Earliest() <= now {
		s.add(s.later.Pop())
	}
}
