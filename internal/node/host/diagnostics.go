package host

import "github.com/cachenet/cachenet/internal/node/control"

const (
	maxPrintedLength = 300
	maxSteps         = 1 << 16
)

// diagnostics holds the routers' faults, output and traces until a reply carries them to the orchestrator.
type diagnostics struct {
	fault        *control.Fault
	printed      []string
	steps        []control.Step // of traced requests, in the order in which they happened
	printedLines int            // in the whole run
	printedSteps int            // the Printed actions among steps
}

// AttachDiagnostics moves the printed lines and the fault into the reply to a command.
// Nobody waits for the reply to a ping, so a fault is kept for a later one.
func (h *Host) AttachDiagnostics(op control.Op, reply *control.Reply) {
	reply.Printed = append(reply.Printed, h.diagnostics.printed...)
	h.diagnostics.printed = nil
	if op != control.OpPing && reply.Fault == nil {
		reply.Fault = h.diagnostics.fault
		h.diagnostics.fault = nil
	}
}

func (r *router) collectSteps() {
	for _, step := range r.forwarder.TakeSteps() {
		if d := &r.host.diagnostics; len(d.steps) < maxSteps {
			d.steps = append(d.steps, control.Step{Router: r.number, Step: step})
		}
	}
}
