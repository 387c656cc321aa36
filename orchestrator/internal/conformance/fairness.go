package conformance

import (
	"cmp"
	"context"
	"slices"

	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/internal/node/forwarder"
	"github.com/cachenet/cachenet/orchestrator/internal/prepare/plan"
	"github.com/cachenet/cachenet/orchestrator/internal/run/replay"
	"github.com/cachenet/cachenet/orchestrator/internal/run/runtime"
)

// The rules in this file catch schemes that would look better than they are.

// checkRefusals checks that no request failed because of a Nack. Nothing else fails one at its first attempt.
func (f *finding) checkRefusals(last *replay.Snapshot) {
	failed := last.Tally.All.ByOutcome[control.Failed]
	if failed > 0 && last.Tally.Retransmissions == 0 {
		f.violate(allAnswered, "it refused %d of %d requests, and so would get no rank; "+
			"refuse() may end a detour, but on_miss and on_nack must get every Interest to its origin in the end",
			failed, last.Tally.All.Requests())
	}
}

// tracingNetwork counts requests and traces some. In lockstep it traces all, to find a miss that looks like a hit.
type tracingNetwork struct {
	runtime.Network
	lockstep     bool
	sent, traced int            // requests are numbered from 1
	steps        []control.Step // of the latest traced request
	fault        error          // the first that came with the steps
	smuggled     *control.Step  // the first false hit
	smuggledIn   int            // its request
}

func (n *tracingNetwork) Request(router int, r *control.Request) {
	if n.lockstep {
		n.takeSteps()
	}
	n.sent++
	r.Traced = n.lockstep || n.sent == n.traced
	n.Network.Request(router, r)
}

// takeSteps fetches the steps of a request that has ended. In lockstep, it looks among them for a router that
// stored the item only after it was asked for, and then answered with it.
func (n *tracingNetwork) takeSteps() {
	replies, err := runtime.Broadcast(context.Background(), n, control.OpSteps)
	n.fault = cmp.Or(n.fault, err)
	n.steps = replies[0].Steps
	if !n.lockstep || n.smuggled != nil {
		return
	}
	for i, hit := range n.steps {
		storedIt := func(s control.Step) bool {
			return s.Action == forwarder.Cached && s.Router == hit.Router && s.Name == hit.Name
		}
		if hit.Action == forwarder.Hit && slices.ContainsFunc(n.steps[:i], storedIt) {
			n.smuggled = &hit
			n.smuggledIn = n.sent
		}
	}
}

// checkSmuggling checks that every hit was of an item that was in the store before its request.
func (f *finding) checkSmuggling(p *plan.Plan, n *tracingNetwork) {
	if n.smuggled == nil || f.rule != noViolation {
		return
	}
	f.sent = n.smuggledIn
	f.violate(honestHits, "it carries contents as control messages: %s got %s by a push or fetch while the request "+
		"waited, and then counted a hit; that saves no traffic, so let a miss be answered by Data",
		p.Nodes[n.smuggled.Router].ID, n.smuggled.Name)
}
