package runtime

import (
	"fmt"

	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/orchestrator/internal/prepare/plan"
)

// Control packets have run away once so many are under way, or have been handled in a row with
// nothing else happening. Each router adds to both.
const (
	mostControlPackets = 1 << 17
	moreARouter        = 256
)

// MostControlPackets is the limit for a plan.
func MostControlPackets(p *plan.Plan) int { return mostControlPackets + moreARouter*len(p.Nodes) }

// Runaway is the fault of a strategy that has passed that limit.
func Runaway(p *plan.Plan) error {
	return &control.Fault{File: p.Strategy.Name, Cause: fmt.Sprintf("endless loop: messages still fly after %d of them; "+
		"a router must not answer every message or push with another, so have them count their hops", MostControlPackets(p))}
}
