package host

import (
	"github.com/cachenet/cachenet/internal/limit"
	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/internal/node/forwarder"
	"github.com/cachenet/cachenet/internal/node/packet"
	"github.com/cachenet/cachenet/internal/node/script"
)

// Printed is the step of a script that prints during a traced request. Its Name is the text.
const Printed forwarder.Action = "printed"

// loadScripts compiles the setup's scripts once, for all its routers.
func (h *Host) loadScripts() error {
	if h.setup.StrategyScript == nil && h.setup.PolicyScript == nil {
		limit.End()
		return nil
	}
	limit.Begin(len(h.routers), h.locate)
	console{h}.Measure()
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

// locate says which router is running a script, and for which request.
func (h *Host) locate(status *limit.Status) {
	if r := h.running; r != nil {
		status.Router = r.config.Forwarder.Plan.ID
	}
	if p := h.shared.Handling; p != nil && p.Flags&packet.Message == 0 {
		status.Request = p.Name().String()
	}
}

// Pending counts the entries of all PITs.
func (h *Host) Pending() (entries int) {
	for _, r := range h.routers {
		entries += r.forwarder.Pending()
	}
	return entries
}

// console receives a script's output and errors, and adds which router was running it.
type console struct{ *Host }

func (c console) Fail(e *script.Error) {
	c.fail(&control.Fault{File: e.File, Line: e.Line, Cause: e.Message(), Hook: e.Hook})
}

func (c console) HasAppFaces() bool {
	return c.transport != nil && c.running.config.Forwarder.KeepNames
}

// Measure allows for what the routers would hold under any scheme, so that no network is too large for a script.
func (c console) Measure() (calls int) {
	const (
		routerBytes  = 64 << 10
		itemBytes    = 1024 // in a store or a PIT, with what a script keeps about it
		plannedBytes = 96   // a route, or an item that the plan lists
		entryBytes   = 256
		// So many entries of a router's tables are allowed for, and as many as its store has items.
		tableEntries = 200_000
	)
	var bytes uint64
	for _, r := range c.routers {
		config := &r.config.Forwarder
		planned := len(config.Routes) + len(config.Plan.Toward) + len(config.Plan.Placed) + len(config.Future)
		for _, hops := range config.NextHops {
			planned += len(hops)
		}
		bytes += routerBytes + plannedBytes*uint64(planned)
		if r.forwarder == nil {
			continue
		}
		levels := r.forwarder.Levels()
		bytes += itemBytes * (levels.Stored + levels.Pending)
		bytes += entryBytes * min(levels.TableEntries, tableEntries+levels.Stored)
		if !config.Elide {
			bytes += 2 * uint64(config.Payload) * levels.Stored // buffers are rounded up
		}
	}
	limit.Allow(int64(bytes))
	return 4096 + 16*len(c.routers)
}

func (c console) Print(line string) {
	r, p := c.running, c.shared.Handling
	if p != nil && p.Flags&packet.Traced != 0 {
		c.diagnostics.printedSteps++
		if c.diagnostics.printedSteps <= control.MaxPrinted {
			r.collectSteps()
			text := control.OneLine(line, maxPrintedLength)
			step := forwarder.Step{At: c.now, Action: Printed, Name: text, Cause: p.Name().String()}
			c.diagnostics.steps = append(c.diagnostics.steps, control.Step{Router: r.number, Step: step})
		}
		return
	}
	c.print(r.number, r.config.Forwarder.Plan.ID, line)
}

// Print records a line from the process's standard output. In a packed process, the router that wrote it is unknown.
func (h *Host) Print(line string, packed bool) {
	first := h.routers[0]
	if packed {
		h.print(first.number, "a packed router", line)
	} else {
		h.print(first.number, first.config.Forwarder.Plan.ID, line)
	}
}

// print keeps one line more than the orchestrator shows, so that it can tell that some were left out.
func (h *Host) print(router int, who, line string) {
	h.diagnostics.printedLines++
	if h.diagnostics.printedLines > control.MaxPrinted+1 {
		return
	}
	if len(h.diagnostics.printed) == 0 {
		h.Events = append(h.Events, control.Event{Kind: control.Diagnostics, ID: uint32(router)})
	}
	h.diagnostics.printed = append(h.diagnostics.printed, who+": "+control.OneLine(line, maxPrintedLength))
}
