// Package playground is the program behind a lab's page where there is no command line: it starts
// a simulated lab, and compares strategies, as `cachenet lab up` and `cachenet run` do.
package playground

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"sync/atomic"

	"github.com/cachenet/cachenet/orchestrator/internal/lab"
	"github.com/cachenet/cachenet/orchestrator/internal/lab/api"
	"github.com/cachenet/cachenet/orchestrator/internal/prepare/scenario"
	"github.com/cachenet/cachenet/orchestrator/internal/run/runtime/sim"
)

// maxDrawn limits routers plus links, since the page draws all of them on its main thread.
const maxDrawn = 10_000

// Playground holds one lab at most. The page replaces a lab by ending the whole program, which
// works whatever a script is doing.
type Playground struct {
	// Progress is called with the share of a comparison that is done.
	Progress func(share float64)
	lab      atomic.Pointer[lab.Lab]
}

// Call is an api.Caller. Beside what any lab's page may ask, it answers up and compare, which take a Setup.
func (p *Playground) Call(ctx context.Context, method string, argument json.RawMessage) (json.RawMessage, error) {
	switch l := p.lab.Load(); {
	case method == "compare":
		return api.Answer(argument, func(setup Setup) (Comparison, error) { return compare(ctx, setup, p.Progress) })
	case l != nil:
		return api.ForPage(api.Local(l))(ctx, method, argument)
	case method == "up":
		return api.Answer(argument, func(setup Setup) (Started, error) { return p.up(ctx, setup) })
	}
	return nil, errors.New("no lab is up")
}

// Started describes a new lab.
type Started struct {
	Command string   `json:"command"` // that starts the same lab
	Notes   []string `json:"notes"`
}

func (p *Playground) up(ctx context.Context, setup Setup) (Started, error) {
	runs, command, err := setup.load("lab", "up")
	if err != nil {
		return Started{}, err
	}
	if len(runs) != 1 {
		const format = "these settings describe %d runs, and a lab is one; give each setting one value"
		return Started{}, fmt.Errorf(format, len(runs))
	}
	run := runs[0]
	run.AlwaysShaped = true
	s, err := new(scenario.Inputs).Prepare(run)
	if err != nil {
		return Started{}, err
	}
	routers, links := len(s.Graph.Nodes), len(s.Graph.Links)
	if routers+links > maxDrawn {
		const format = "%s has %d routers and %d links, and the page draws %d in all; choose a smaller topology"
		return Started{}, fmt.Errorf(format, s.Topo, routers, links, maxDrawn)
	}
	l, err := lab.Start(ctx, lab.Config{Name: "playground", Run: run, Scenario: s, Runtime: sim.Runtime})
	if err != nil {
		return Started{}, err
	}
	p.lab.Store(l)
	return Started{Command: command, Notes: append([]string{}, s.Notes...)}, nil
}
