package replay

import (
	"time"

	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/orchestrator/internal/run/tally"
)

// Pace says how well a paced replay kept time.
type Pace struct {
	// Lag is how late requests were sent, and Late how much longer than modelled their answers took.
	Lag, Late tally.Histogram
	// Planned runs from the first counted request's time to the last one's. Taken adds the machine's delays.
	Planned, Taken time.Duration
}

// addSent counts a request that was to be sent at planned, and has ended with e.
func (p *Pace) addSent(planned time.Duration, e *control.Event) {
	p.Lag.Add(e.Lag)
	p.Planned = max(p.Planned, planned)
	p.Taken = max(p.Taken, planned+e.Lag+e.Late)
}

// Snapshot is the state of a run, counted from the end of the warm-up.
type Snapshot struct {
	Time    time.Duration // experiment time
	Tally   tally.Tally
	Routers []control.Sample // by node; a router that died has none after its last
}
