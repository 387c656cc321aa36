package runtime

import (
	"fmt"
	"strings"

	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/internal/node/script"
	"github.com/cachenet/cachenet/orchestrator/internal/prepare/plan"
)

const (
	baseControlPackets    = 1 << 17
	controlPacketsPerNode = 256
)

// MaxControlPackets is how many control packets may be in flight, or be handled in a row with nothing
// else happening. Beyond that, the strategy is taken to be in an endless loop.
func MaxControlPackets(p *plan.Plan) int {
	return baseControlPackets + controlPacketsPerNode*len(p.Nodes)
}

// Runaway returns the fault of a strategy that has passed that limit.
func Runaway(p *plan.Plan) error {
	const format = "endless loop: messages still fly after %d of them; " +
		"a router must not answer every message or push with another, so have them count their hops"
	return &control.Fault{File: p.Strategy.Name, Cause: fmt.Sprintf(format, MaxControlPackets(p))}
}

// ScriptFiles names the scripts of a run, for an error that may be either's. It is empty if the run has none.
func ScriptFiles(o *plan.Options) string {
	var files []string
	for _, source := range []*script.Source{o.StrategyScript, o.PolicyScript} {
		if source != nil {
			files = append(files, source.File)
		}
	}
	return strings.Join(files, " or ")
}
