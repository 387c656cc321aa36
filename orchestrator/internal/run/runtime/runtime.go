// Package runtime is the interface to a running network, whatever its routers are made of.
package runtime

import (
	"context"
	"time"

	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/orchestrator/internal/define/capability"
	"github.com/cachenet/cachenet/orchestrator/internal/prepare/plan"
)

// Network is a built topology. One goroutine uses it at a time.
type Network interface {
	// Configure gives it fresh routers. The plan may differ from the last in anything but its graph.
	Configure(ctx context.Context, p *plan.Plan) error
	// Request queues a request for the consumer on a router. It does not retain r.
	Request(router int, r *control.Request)
	// Wake answers an Alarm event.
	Wake(router int, at time.Duration)
	// Wait sends what is queued and returns Done, Alarm and Diagnostics events, valid until the next call.
	// It returns at the latest when the clock reads until, and may return sooner with no events.
	Wait(until time.Duration) ([]control.Event, error)
	// Quiet reports whether no control packet is in flight, as of the last Wait.
	Quiet() bool
	// Now reads the routers' clock.
	Now() time.Duration
	// Ask sends commands without waiting for them.
	Ask(commands ...control.Command) Replies
	// Close removes everything that was built.
	Close() error
}

// Prefetcher is a Network that runs faster if it is shown the next requests, and the routers that will send them.
type Prefetcher interface {
	Prefetch(routers []int, requests []control.Request)
}

// Replies waits for the replies to commands. With an error, it returns those that did come.
// The error is a *control.Fault if a strategy has failed since its router last replied.
type Replies func(context.Context) ([]control.Reply, error)

// Options is what a runtime may need beside the plan.
type Options struct {
	// CPUs and Memory (bytes) limit each router, where the runtime can. 0 is no limit.
	CPUs   float64
	Memory int64
	// Pack is the number of processes that share the routers, where the runtime can. 0 is one for each.
	Pack int
	// Notify tells the user something that is no error.
	Notify func(message string)
}

// Runtime is one way to make a Network.
type Runtime struct {
	capability.Runtime
	// Elevate, where there is one, gets the rights that the runtime needs. If that takes running the whole
	// command again, it does so, and returns that command's exit status.
	Elevate func() (ran bool, status int, err error)
	// Check says why the runtime cannot start here, and what to do, or else what it found.
	Check func(ctx context.Context) (found string, err error)
	// Start builds the plan's graph. On an error it leaves nothing behind.
	Start func(ctx context.Context, p *plan.Plan, options Options) (Network, error)
}

// Broadcast sends everyone a command that needs no argument, and waits for it.
func Broadcast(ctx context.Context, n Network, op control.Op) ([]control.Reply, error) {
	return n.Ask(control.Command{Op: op, Router: control.Everyone})(ctx)
}
