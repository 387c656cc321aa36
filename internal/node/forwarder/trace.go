package forwarder

import (
	"time"

	"github.com/cachenet/cachenet/internal/node/packet"
)

// Action is something that a router did because of a traced request.
type Action string

// The actions.
const (
	Asked     Action = "asked"
	Hit       Action = "hit"
	Produced  Action = "produced"
	Joined    Action = "joined"
	Forwarded Action = "forwarded"
	Refused   Action = "refused"
	Received  Action = "received"
	Cached    Action = "cached"
	Evicted   Action = "evicted"
	Removed   Action = "removed"
	Pushed    Action = "pushed"
	Fetched   Action = "fetched"
	Messaged  Action = "messaged"
)

// Step records one action. Routers on one machine share the clock, so their steps can be sorted by time.
type Step struct {
	At     time.Duration
	Action Action
	Face   Face
	Name   string
	Cause  string // the name of the packet that was being handled
}

func (f *Forwarder) trace(action Action, face Face, about *packet.Body) {
	if f.traced {
		f.record(action, face, about)
	}
}

func (f *Forwarder) record(action Action, face Face, about *packet.Body) {
	if len(f.inspector.steps) < maxSteps {
		step := Step{f.now, action, face, about.Name().String(), f.shared.Handling.Name().String()}
		f.inspector.steps = append(f.inspector.steps, step)
	}
}

// Traced reports whether the latest packet was traced, in which case TakeSteps may have something to return.
func (f *Forwarder) Traced() bool { return f.traced }

// TakeSteps returns the steps recorded since it was last called.
func (f *Forwarder) TakeSteps() []Step {
	steps := f.inspector.steps
	f.inspector.steps = nil
	return steps
}
