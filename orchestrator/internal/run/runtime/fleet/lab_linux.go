package fleet

import (
	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/internal/node/host"
)

// These methods are for a lab: a network that stays up, and that several users share.

// Events waits a short while for events of any kind, which are valid until the next call. It takes
// the place of Wait and Quiet, and may run beside the fleet's other methods.
func (f *Fleet) Events() []control.Event { return f.events.read(host.Never) }

// SetIdle stops or resumes the pings that find frozen routers, so that an idle network sleeps.
func (f *Fleet) SetIdle(idle bool) { f.idle.Store(idle) }
