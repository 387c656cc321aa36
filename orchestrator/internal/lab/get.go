package lab

import (
	"context"
	"slices"
	"strings"

	"github.com/cachenet/cachenet/internal/node/content"
	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/internal/node/host"
	"github.com/cachenet/cachenet/internal/node/packet"
	"github.com/cachenet/cachenet/orchestrator/internal/define/workload"
	"github.com/cachenet/cachenet/orchestrator/internal/lab/view"
	"github.com/cachenet/cachenet/orchestrator/internal/prepare/plan"
	"github.com/cachenet/cachenet/orchestrator/internal/run/runtime"
)

// journal keeps the steps of traced requests while any is under way. Routers give each step out
// once, and it may belong to someone else's request.
type journal struct {
	steps   []control.Step
	readers int
	stories int
	latest  *view.Story
}

// Get is a request for one name, by the consumers on one or more routers.
type Get struct{ Nodes, Name string }

// Get sends the requests at once, and tells what the routers did.
func (l *Lab) Get(ctx context.Context, get Get) (view.Story, error) {
	return use(l, func() (story view.Story, err error) {
		routers, err := l.config.Scenario.FindRouters(l.hostsToRouters(get.Nodes))
		if err != nil {
			return story, &InputError{err}
		}
		if stopped := slices.IndexFunc(routers, func(router int) bool { return l.plan.Nodes[router].Off }); stopped >= 0 {
			return story, badInput("%s is stopped; start it, or ask at another router", l.plan.Nodes[routers[stopped]].ID)
		}
		name, err := l.parseName(get.Name)
		if err != nil {
			return story, err
		}
		j, began := &l.journal, l.net.Now()
		j.readers++
		defer func() {
			if j.readers--; j.readers == 0 {
				j.steps = nil
			}
		}()
		ends, err := l.request(ctx, routers, name)
		if err == nil {
			err = l.collectSteps(ctx)
		}
		if err != nil {
			return story, err
		}
		story = l.tell(name, routers, ends, stepsAbout(name.String(), began, j.steps))
		j.stories++
		story.Number, j.latest = j.stories, &story
		return story, nil
	})
}

// hostsToRouters lets a host be named in place of the router that it is behind.
func (l *Lab) hostsToRouters(list string) string {
	ids := strings.Split(list, ",")
	for _, router := range l.plan.Hosts {
		host := plan.HostID(l.plan.Graph, router)
		for i := range ids {
			if ids[i] == host {
				ids[i] = l.plan.Nodes[router].ID
			}
		}
	}
	return strings.Join(ids, ",")
}

// parseName reads a URI or, without a leading slash, a content as a workload names it.
func (l *Lab) parseName(text string) (packet.Name, error) {
	if !strings.HasPrefix(text, "/") && !strings.HasPrefix(text, "ndn:/") && text != "" {
		item := []byte(workload.ContentName(text))
		origin, _ := l.config.Scenario.Workload.Describer()(item)
		return content.AppendName(nil, l.plan.Origins[origin].Prefix, item, content.Whole), nil
	}
	name, err := packet.ParseName(text)
	switch {
	case err != nil:
		return nil, &InputError{err}
	case len(name) == 0:
		return nil, badInput("the name is empty; give a content, as in 1 or film, or a whole name, as in %s/1", l.plan.Origins[0].Prefix)
	}
	return name, nil
}

// request returns how each request ended, once what they set off has ended too.
func (l *Lab) request(ctx context.Context, routers []int, name packet.Name) ([]control.Event, error) {
	s, err := l.newSession()
	if err != nil {
		return nil, err
	}
	defer s.end()
	_, size := l.config.Scenario.Workload.Describer()(content.Item(name))
	for i, router := range routers {
		s.Request(router, &control.Request{Name: name, ID: uint32(i), Size: uint32(size), Traced: true})
	}
	ends, left, until := make([]control.Event, len(routers)), len(routers), host.Never
	for left > 0 || !s.Quiet() && s.Now() < until {
		events, err := s.Wait(until)
		if ctx.Err() != nil {
			err = context.Cause(ctx)
		}
		if err != nil {
			return nil, err
		}
		for _, e := range events {
			if ends[e.ID], left = e, left-1; left == 0 {
				until = s.Now() + runtime.PresumedLost // during a replay the network may never be quiet
			}
		}
	}
	return ends, nil
}

func (l *Lab) collectSteps(ctx context.Context) error {
	// The lock is kept, or another reader could go on without the steps that these replies hold.
	replies, err := l.net.Ask(control.Command{Op: control.OpSteps, Router: control.Everyone})(context.WithoutCancel(ctx))
	for _, reply := range replies {
		l.journal.steps = append(l.journal.steps, reply.Steps...)
	}
	return err
}
