package forwarder

import (
	"time"

	"github.com/cachenet/cachenet/node/multipath"
	"github.com/cachenet/cachenet/node/strategy"
)

var _ multipath.Router = (*routerView)(nil)

// LinkDescriber is an Output that knows the links behind the faces.
type LinkDescriber interface {
	DescribeLink(face Face) multipath.Link
}

func (r *routerView) NextHops(in *strategy.Interest) []multipath.NextHop {
	if p := r.shared.Handling; p != nil {
		if hops := (*Forwarder)(r).nextHops(r.fib.entryOf(p)); hops != nil {
			return hops
		}
	}
	if in.Route.Face < 0 {
		return nil
	}
	return []multipath.NextHop{{Route: in.Route, Cost: float64(in.Route.Hops)}}
}

func (r *routerView) Link(face Face) (link multipath.Link) {
	if describer, ok := r.out.(LinkDescriber); ok {
		link = describer.DescribeLink(face)
	}
	link.Up = !(*Forwarder)(r).state(face).is(down)
	return link
}

func (r *routerView) AlsoSend(way strategy.Next) {
	if r.fanOut == nil {
		r.fanOut = &fanOut{}
	}
	r.fanOut.ways = append(r.fanOut.ways, way)
}

// ReportTimeouts tells a strategy that listens of the entries that Expire is about to drop.
// at is the experiment time, or 0 if only packets carry that.
func (f *Forwarder) ReportTimeouts(now, at time.Duration) {
	if _, listens := f.strategy.(multipath.TimeoutHandler); !listens {
		return
	}
	for i := range f.pit.entries.items {
		if e := &f.pit.entries.items[i]; e.used && e.expires <= now {
			f.now = now
			f.clock = max(f.clock, at)
			f.traced = false
			f.reportTimeout(e)
		}
	}
}

func (f *Forwarder) reportTimeout(e *pitEntry) {
	handler, listens := f.strategy.(multipath.TimeoutHandler)
	if !listens {
		return
	}
	if f.fanOut == nil || len(f.fanOut.upstreamsOf(e).records) == 0 {
		handler.OnTimeout(strategy.Key(e.key), e.out.face)
		return
	}
	for _, record := range f.fanOut.upstreamsOf(e).records {
		if !record.nacked {
			handler.OnTimeout(strategy.Key(e.key), record.face)
		}
	}
}
