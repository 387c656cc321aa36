package runtime

import (
	"fmt"
	"sync"

	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/orchestrator/internal/prepare/plan"
)

// Printer shows the first lines that the routers of a run print. Several goroutines may use it.
type Printer struct {
	Notify func(message string) // may be nil

	mu    sync.Mutex
	label string
	lines int
}

// Begin resets the printer for a new run.
func (p *Printer) Begin(run *plan.Plan) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.lines = 0
	p.label = run.Strategy.Label()
	if run.PolicyScript != nil {
		p.label += " with " + run.Policy
	}
}

// Show prints the lines of a reply, each of which begins with its router.
func (p *Printer) Show(reply *control.Reply) {
	if len(reply.Printed) == 0 || p.Notify == nil {
		return
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	for _, line := range reply.Printed {
		p.lines++
		if p.lines <= control.MaxPrinted {
			p.Notify(p.label + " at " + line)
		} else if p.lines == control.MaxPrinted+1 {
			const format = "%s has printed %d lines, and no more are shown; print less, or follow one request in a lab"
			p.Notify(fmt.Sprintf(format, p.label, control.MaxPrinted))
		}
	}
}
