package lab

import (
	"context"
	"errors"
	"time"

	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/orchestrator/internal/run/runtime"
)

// The top byte of a request's ID is its session.
const sessionShift = 24

type sessions struct {
	open [1 << (32 - sessionShift)]*session
	last uint8
}

func (all *sessions) deliver(e control.Event) {
	switch {
	case e.Kind == control.Done:
		if s := all.open[e.ID>>sessionShift]; s != nil {
			e.ID &= 1<<sessionShift - 1
			s.hear(e)
		}
	case e.Kind == control.News && e.Outcome == control.Failed:
		for _, s := range &all.open {
			if s != nil && s.heedsFaults {
				s.hear(e)
			}
		}
	}
}

func (s *session) hear(e control.Event) {
	s.inbox = append(s.inbox, e)
	nudge(s.wake)
}

// session is the network as one of its users sees it: with the answers to its own requests alone.
// Its user holds the lab's lock.
type session struct {
	runtime.Network
	lab          *Lab
	number       uint8
	inbox, taken []control.Event
	wake         chan struct{}
	until        time.Duration // when its user must act next
	hurried      bool          // its user keeps no pace, so a virtual clock need not wait for the wall clock
	heedsFaults  bool          // its user hears of a strategy's fault at once, and not with its next command
}

// newSession takes the numbers in turn, so that late answers to a cancelled session reach nobody.
func (l *Lab) newSession() (*session, error) {
	all := &l.sessions
	for range all.open {
		if all.last++; all.open[all.last] == nil {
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
	return func(ctx context.Context) ([]control.Reply, error) { return s.lab.net.askAside(ctx, replies) }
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

// doze lets others use the lab, until the session is nudged or so long has passed.
func (s *session) doze(longest time.Duration) {
	s.lab.unlocked(func() {
		if longest > 0 {
			select {
			case <-s.wake:
			case <-time.After(longest):
			}
		}
	})
}

func nudge(wake chan<- struct{}) {
	select {
	case wake <- struct{}{}:
	default:
	}
}
