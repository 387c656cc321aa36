package fleet

import (
	"fmt"
	"time"

	"github.com/cachenet/cachenet/internal/node/control"
)

// The watchdog counts ticks, not seconds, so that routers do not seem frozen after the orchestrator was suspended.
const (
	watchTick = 50 * time.Millisecond
	// Waking an idle process is expensive, so pings are few, and a round of them takes longer in a large network.
	pingsPerTick    = 5
	minRoundTicks   = 30
	minTimeoutTicks = 100
)

// liveness is the watchdog's state for one process.
type liveness struct {
	due    bool // its turn for a ping has come, and it has not replied since
	silent int  // ticks for which a reply has been awaited
}

// watchdog fails the fleet if a router leaves a ping or a command unanswered.
func (f *Fleet) watchdog() {
	ping, _ := control.AppendJSON(nil, &control.Command{Op: control.OpPing, Router: control.Everyone})
	round := max(minRoundTicks, len(f.members)/pingsPerTick)
	timeoutTicks := max(minTimeoutTicks, len(f.byRouter)/pingsPerTick)
	ticker := time.NewTicker(watchTick)
	defer ticker.Stop()
	states := make([]liveness, len(f.members))
	for turn := 0; ; turn = (turn + 1) % round {
		select {
		case <-f.closed:
			return
		case <-ticker.C:
		}
		if f.idle.Load() {
			clear(states)
			continue
		}
		for i, m := range f.members {
			awaiting := m.awaitingReply()
			state := &states[i]
			replied := m.replied.Swap(false)
			if replied || !awaiting && !state.due {
				*state = liveness{}
			}
			state.due = state.due || i%round == turn
			if state.due && !awaiting {
				m.ping(ping)
			}
			state.silent++
			if state.silent > timeoutTicks {
				f.fail(m.disconnect(frozenError(time.Duration(timeoutTicks) * watchTick)))
			}
		}
	}
}

func frozenError(silence time.Duration) error {
	const format = "is frozen: it has not answered for %s; if the strategy is yours and in Go, --runtime sim finds an endless loop in it"
	return fmt.Errorf(format, silence.Round(time.Second))
}
