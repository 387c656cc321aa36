package lab

import (
	"context"
	"errors"
	"time"

	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/orchestrator/internal/run/runtime"
)

// The top byte of a request's ID is the number of its session.
const sessionShift = 24

// sessions is the table of open sessions, by number.
type sessions struct {
	open [1 << (32 - sessionShift)]*session
	last uint8
}

func (all *sessions) deliver(e control.Event) {
	switch {
	case e.Kind.OfRequest():
		if s := all.open[e.ID>>sessionShift]; s != nil {
			e.ID &= 1<<sessionShift - 1
			s.enqueue(e)
		}
	case e.Kind == control.Diagnostics && e.Outcome == control.Failed:
		for _, s := range &all.open {
			if s != nil && s.wantsFaults {
				s.enqueue(e)
			}
		}
	}
}

func (s *session) enqueue(e control.Event) {
	s.inbox = append(s.inbox, e)
	wakeUp(s.wake)
}

// session is one command's view of the network: it gets the events of that command's requests alone.
// The command holds the lab's lock.
type session struct {
	runtime.Network
	lab          *Lab
	number       uint8
	inbox, taken []control.Event
	wake         chan struct{}
	until        time.Duration // the deadline of the current Wait
	unpaced      bool          // a virtual clock need not wait for the wall clock
	wantsFaults  bool          // it gets an event as soon as a strategy fails, and not only with the next reply
}

// newSession assigns numbers round-robin, so that late events of a cancelled session reach no other.
func (l *Lab) newSession() (*session, error) {
	all := &l.sessions
	for range all.open {
		all.last++
		if all.open[all.last] == nil {
			all.open[all.last] = &session{Network: l.net, lab: l, number: all.last, wake: make(chan struct{}, 1)}
			return all.open[all.last], nil
		}
	}
	return nil, errors.New("too many commands are waiting for this lab; try again when some have ended")
}

func (s *session) end() { s.lab.sessions.open[s.number] = nil }

func (s *session) Request(router int, r *control.Request) {
	marked := *r
	marked.ID |= uint32(s.number) << sessionShift
	s.Network.Request(router, &marked)
}

func (s *session) Ask(commands ...control.Command) runtime.Replies {
	replies := s.Network.Ask(commands...)
	return func(ctx context.Context) ([]control.Reply, error) { return s.lab.net.awaitReplies(ctx, replies) }
}

func (s *session) Wait(until time.Duration) ([]control.Event, error) {
	s.until = until
	err := s.lab.net.await(s)
	if s.lab.rebuilding.Load() > 0 {
		err = errRebuilding
	}
	s.inbox, s.taken = s.taken[:0], s.inbox
	return s.taken, err
}

// sleep releases the lock until the session is woken or the timeout passes.
func (s *session) sleep(timeout time.Duration) {
	s.lab.unlocked(func() {
		if timeout > 0 {
			select {
			case <-s.wake:
			case <-time.After(timeout):
			}
		}
	})
}

// wakeUp signals a channel without blocking.
func wakeUp(wake chan<- struct{}) {
	select {
	case wake <- struct{}{}:
	default:
	}
}
