package host

import (
	"fmt"

	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/internal/node/link"
)

// Do carries out any command but OpConfigure, which replaces the host.
func (h *Host) Do(command *control.Command) (reply control.Reply) {
	routers := h.routers
	if command.Router != control.Everyone {
		routers = []*router{h.router(command.Router)}
		if routers[0] == nil {
			return control.Reply{Error: fmt.Sprintf("router %d is not here", command.Router)}
		}
	}
	if command.Op == control.OpStart {
		h.epoch = command.Epoch
		h.setup.Paced = true
	}
	if command.Op == control.OpSample {
		reply.Samples = make([]control.Sample, 0, len(routers))
	}
	for _, r := range routers {
		if err := r.do(command, &reply); err != nil {
			return control.Reply{Error: err.Error()}
		}
	}
	if command.Op == control.OpSteps {
		reply.Steps = h.diagnostics.steps
		h.diagnostics.steps = nil
		h.diagnostics.printedSteps = 0
	}
	return reply
}

func (r *router) do(command *control.Command, reply *control.Reply) error {
	r.enter()
	defer r.leave() // listing a strategy's tables runs its code, which may panic
	switch command.Op {
	case control.OpPing, control.OpDiagnostics:
	case control.OpStart:
		if r.pendingWake != Never {
			r.WakeAt(r.pendingWake)
		}
	case control.OpReset:
		r.host.resetAt = r.host.now
		r.forwarder.ResetCounters()
		for face := range r.ports {
			r.ports[face].Counters = link.Counters{}
		}
		if a := r.access; a != nil {
			a.up.Counters = link.Counters{}
			a.down.Counters = link.Counters{}
		}
	case control.OpSample:
		reply.Samples = append(reply.Samples, r.sample(command.KeyLimit))
	case control.OpSteps:
		r.collectSteps()
	case control.OpInspect:
		state := r.forwarder.Inspect(r.host.now)
		reply.State = &state
	case control.OpLink:
		port := &r.ports[command.Link.Face]
		port.down = command.Link.Down
		port.Shape = command.Link.Shape
		port.skew = command.Link.Skew
		r.forwarder.SetDown(command.Link.Face, port.down)
	case control.OpRoutes:
		r.config.Forwarder.Routes = command.Routes.FIB
		r.config.Forwarder.Plan.Toward = command.Routes.Toward
		r.forwarder.SetRoutes(command.Routes.FIB)
		r.config.Forwarder.NextHops = command.Routes.NextHops
		r.forwarder.SetNextHops(command.Routes.NextHops)
		r.forwarder.SetToward(command.Routes.Toward)
		clear(r.host.oracle.byDistance)
	case control.OpPowerOff, control.OpPowerOn:
		if off := command.Op == control.OpPowerOff; off != r.off {
			r.off = off
			return r.boot()
		}
	default:
		return fmt.Errorf("unknown command %q", command.Op)
	}
	return nil
}

func (r *router) sample(keyLimit uint64) control.Sample {
	f := r.forwarder
	sample := control.Sample{
		Router:   r.number,
		Counters: f.Counters,
		Levels:   f.Levels(),
		Elapsed:  r.host.now - r.host.resetAt,
		Links:    make([]link.Counters, len(r.ports)),
		Tallies:  append([]uint64(nil), f.Tallies()...),
	}
	if r.access != nil {
		sample.Access = r.access.counters()
	}
	if keyLimit > 0 {
		sample.Keys = f.StoredKeys(keyLimit)
	}
	for face := range r.ports {
		sample.Links[face] = r.ports[face].Counters
	}
	return sample
}
