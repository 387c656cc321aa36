package conformance

import (
	"path"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/cachenet/cachenet/internal/node/content"
	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/internal/node/forwarder"
	"github.com/cachenet/cachenet/internal/node/host"
	"github.com/cachenet/cachenet/orchestrator/internal/prepare/plan"
)

// stage is a paced simulation that a test plays by hand. An item is written ORIGIN/NAME.
type stage struct {
	*network
	epoch       time.Duration
	outstanding int
	last        control.Event
}

// newStage takes links as "a b, b c", each of 1 ms, or a built-in topology.
func newStage(t *testing.T, links string, args ...string) *stage {
	t.Helper()
	if strings.Contains(links, " ") {
		links = save(t, "stage.edges", strings.ReplaceAll(links, ", ", "\n"))
	}
	s := &stage{network: simulate(t, append(args, "--topo="+links, "--delay=1ms")...)}
	s.plan.KeepNames, s.epoch = true, s.Now()
	must(t, s.Configure(t.Context(), s.plan))
	s.command(control.Command{Op: control.OpStart, Router: control.Everyone, Epoch: s.epoch})
	return s
}

func (s *stage) command(commands ...control.Command) []control.Reply {
	replies, err := s.Ask(commands...)(s.t.Context())
	must(s.t, err)
	return replies
}

func (s *stage) change(text string) {
	change, err := plan.ParseChange(s.plan.Graph, strings.Fields(text))
	must(s.t, err)
	s.command(s.plan.Apply(change)...)
}

func (s *stage) send(router, item string, chunk int) {
	origin, name, _ := strings.Cut(item, "/")
	s.outstanding++
	fullName := content.AppendName(nil, content.Prefix(origin), []byte(name), chunk)
	s.Request(s.router(router), &control.Request{Name: fullName})
}

func (s *stage) step(until time.Duration) {
	events, err := s.Wait(until)
	must(s.t, err)
	for _, s.last = range events {
		s.outstanding--
		if s.last.Outcome == control.Failed {
			s.t.Fatal("a request failed")
		}
	}
}

// runTo lets experiment time reach at.
func (s *stage) runTo(at time.Duration) {
	for s.Now() < s.epoch+at {
		s.step(s.epoch + at)
	}
}

func (s *stage) runFor(d time.Duration) { s.runTo(s.Now() - s.epoch + d) }

func (s *stage) settle() {
	for s.outstanding > 0 || !s.Quiet() {
		s.step(host.Never)
	}
}

// ask requests an item so many times, one after another.
func (s *stage) ask(router, item string, times int) {
	for range times {
		s.send(router, item, content.Whole)
		s.settle()
	}
}

// answered asks once, and checks where the answer came from.
func (s *stage) answered(router, item string, outcome control.Outcome, hops uint16) {
	s.t.Helper()
	s.ask(router, item, 1)
	if s.last.Outcome != outcome || s.last.Hops != hops {
		s.t.Errorf("%s at %s: outcome %d from %d hops; want %d from %d",
			item, router, s.last.Outcome, s.last.Hops, outcome, hops)
	}
}

func (s *stage) inspect(router string) *forwarder.State {
	return s.command(control.Command{Op: control.OpInspect, Router: s.router(router)})[0].State
}

// holds checks stores, each written ROUTER:ITEM,ITEM with the last component of each name.
func (s *stage) holds(want string) {
	s.t.Helper()
	var got []string
	for store := range strings.FieldsSeq(want) {
		router, _, _ := strings.Cut(store, ":")
		got = append(got, router+":"+strings.Join(s.stored(router), ","))
	}
	if strings.Join(got, " ") != want {
		s.t.Fatalf("the stores are %s, not %s", strings.Join(got, " "), want)
	}
}

// stored lists the items of some routers, in order.
func (s *stage) stored(routers ...string) (items []string) {
	for _, router := range routers {
		for _, name := range s.inspect(router).Store {
			items = append(items, path.Base(name))
		}
	}
	slices.Sort(items)
	return items
}

// row checks that what a table says of an item has these parts. With none, it must say nothing.
func (s *stage) row(router, table, item string, parts ...string) {
	s.t.Helper()
	tables := s.inspect(router).Tables
	var got string
	for _, row := range tables[slices.IndexFunc(tables, func(t forwarder.Table) bool { return t.Name == table })].Rows {
		if row.Name == "/cachenet/"+item {
			got = row.Value
		}
	}
	missing := func(part string) bool { return !strings.Contains(got, part) }
	if len(parts) == 0 && got != "" || slices.ContainsFunc(parts, missing) {
		s.t.Errorf("%s of %s says %q of %s; want %q", table, router, got, item, parts)
	}
}

// counted checks counters, summed over the routers, and sets all of them to 0.
func (s *stage) counted(want map[string]uint64) {
	s.t.Helper()
	got := map[string]uint64{}
	for _, sample := range s.command(control.Command{Op: control.OpSample, Router: control.Everyone})[0].Samples {
		got["insertions"] += sample.Counters.Insertions
		got["evictions"] += sample.Counters.Evictions
		got["cascade_evictions"] += sample.Counters.CascadeEvictions
		got["nacks"] += sample.Counters.Nacks
		for i, name := range s.plan.Strategy.Counters {
			got[name] += sample.Tallies[i]
		}
	}
	for name, count := range want {
		if actual, known := got[name]; !known || actual != count {
			s.t.Errorf("want %s %d, in %v", name, count, got)
		}
	}
	s.command(control.Command{Op: control.OpReset, Router: control.Everyone})
}
