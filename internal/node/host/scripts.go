package host

import (
	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/internal/node/forwarder"
	"github.com/cachenet/cachenet/internal/node/packet"
	"github.com/cachenet/cachenet/internal/node/script"
)

// Printed is the step of a script that prints during a traced request. Its Name is the text.
const Printed forwarder.Action = "printed"

const (
	longestPrinted = 300
	mostSteps      = 1 << 16
)

// loadScripts compiles the setup's scripts once, for all its routers.
func (h *Host) loadScripts() error {
	if source := h.setup.StrategyScript; source != nil {
		loaded, err := script.LoadStrategy(*source, console{h})
		if err != nil {
			return err
		}
		_, args, _ := script.Split(h.routers[0].config.Forwarder.Strategy)
		choice, err := loaded.With(args)
		if err != nil {
			return err
		}
		for _, r := range h.routers {
			r.config.Forwarder.LoadedStrategy = &choice
		}
	}
	if source := h.setup.PolicyScript; source != nil {
		loaded, err := script.LoadPolicy(*source, console{h})
		if err != nil {
			return err
		}
		for _, r := range h.routers {
			r.config.Forwarder.LoadedPolicy = &loaded.Definition
		}
	}
	return nil
}

// console adds to what a script says the router that is running it.
type console struct{ *Host }

func (c console) Fail(e *script.Error) {
	c.fail(&control.Fault{File: e.File, Line: e.Line, Cause: e.Message(), Hook: e.Hook})
}

func (c console) Print(line string) {
	r, p := c.running, c.shared.Handling
	if p != nil && p.Flags&packet.Traced != 0 {
		if c.news.told++; c.news.told <= control.MostPrinted {
			r.collectSteps()
			step := forwarder.Step{At: c.now, Action: Printed, Name: control.OneLine(line, longestPrinted), Cause: p.Name().String()}
			c.news.steps = append(c.news.steps, control.Step{Router: r.number, Step: step})
		}
		return
	}
	c.print(r.number, r.config.Forwarder.Plan.ID, line)
}

// Print passes on a line that the process wrote. Of a packed one, nobody knows which router did.
func (h *Host) Print(line string, packed bool) {
	first := h.routers[0]
	if packed {
		h.print(first.number, "a packed router", line)
	} else {
		h.print(first.number, first.config.Forwarder.Plan.ID, line)
	}
}

// print lets one line more through than is shown, by which the orchestrator knows that some are not.
func (h *Host) print(router int, who, line string) {
	if h.news.lines++; h.news.lines > control.MostPrinted+1 {
		return
	}
	if len(h.news.printed) == 0 {
		h.Events = append(h.Events, control.Event{Kind: control.News, ID: uint32(router)})
	}
	h.news.printed = append(h.news.printed, who+": "+control.OneLine(line, longestPrinted))
}

// news is what the routers have to tell, until a reply takes it.
type news struct {
	fault   *control.Fault
	printed []string
	steps   []control.Step // of traced requests, in the order in which they happened
	// lines counts what was printed in the run, and told what is among the steps.
	lines, told int
}

// AttachDiagnostics adds the news to the reply to a command. Nobody waits for the reply to a ping, so that leaves a fault.
func (h *Host) AttachDiagnostics(op control.Op, reply *control.Reply) {
	reply.Printed, h.news.printed = append(reply.Printed, h.news.printed...), nil
	if op != control.OpPing && reply.Fault == nil {
		reply.Fault, h.news.fault = h.news.fault, nil
	}
}

func (r *router) collectSteps() {
	for _, step := range r.forwarder.TakeSteps() {
		if n := &r.host.news; len(n.steps) < mostSteps {
			n.steps = append(n.steps, control.Step{Router: r.number, Step: step})
		}
	}
}
