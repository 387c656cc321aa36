package sweep

import (
	"bytes"
	"context"
	"fmt"
	goruntime "runtime"
	"time"

	"github.com/cachenet/cachenet/internal/node/host"
	"github.com/cachenet/cachenet/orchestrator/internal/run/runtime"
)

// The watch counts ticks, not seconds, so a program that was suspended blames nobody.
const (
	watchTick = 500 * time.Millisecond
	// A hook may take this many ticks, or after Ctrl-C far fewer.
	hookPatience        = 20
	interruptedPatience = 2
)

// simulator is a network whose routers run in the goroutine that uses it.
type simulator interface {
	// Stalled reports whether no router has finished anything since it was last called.
	Stalled() bool
}

// watch runs work, and gives it up if a Go scheme's hook does not return. Nothing can stop that
// goroutine, which keeps a core busy until the program ends. Scripts run in a child, which can be ended.
func watch(ctx context.Context, network runtime.Network, work func() error) error {
	sim, ok := network.(simulator)
	if !ok {
		return work()
	}
	named, done := make(chan []byte, 1), make(chan error, 1)
	go func() {
		heading := make([]byte, 64)
		name, _, _ := bytes.Cut(heading[:goruntime.Stack(heading, false)], []byte("["))
		named <- name
		done <- work()
	}()
	worker, stuck := <-named, 0
	for ticks := time.Tick(watchTick); ; {
		select {
		case err := <-done:
			return err
		case <-ticks:
		}
		stuck++
		if !sim.Stalled() {
			stuck = 0
		}
		if stuck < hookPatience && (ctx.Err() == nil || stuck < interruptedPatience) {
			continue
		}
		if fault := host.Blame(stackOf(worker)); fault.Hook != "" {
			fault.Cause = fmt.Sprintf("endless loop: the hook has not returned for %v", time.Duration(stuck)*watchTick)
			return fault
		}
	}
}

// stackOf finds a goroutine by the start of its heading.
func stackOf(name []byte) []byte {
	all := make([]byte, 1<<20)
	for stack := range bytes.SplitSeq(all[:goruntime.Stack(all, true)], []byte("\n\n")) {
		if bytes.HasPrefix(stack, name) {
			return stack
		}
	}
	return nil
}
