package lab

import (
	"cmp"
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

// stepLog holds the steps of traced requests while any Get runs. It is shared because a router
// reports each step only once, to whichever Get collects first.
type stepLog struct {
	steps   []control.Step
	readers int // calls of Get that are running
	stories int // calls of Get that have finished
	latest  *view.Story
}

// Get is a request for one name, by the consumers on one or more routers.
type Get struct{ Nodes, Name string }

// Get sends the requests at the same moment, and reports what the routers did.
func (l *Lab) Get(ctx context.Context, get Get) (view.Story, error) {
	return runShared(l, func() (story view.Story, err error) {
		routers, err := l.config.Scenario.FindRouters(l.hostsToRouters(get.Nodes))
		if err != nil {
			return story, &InputError{err}
		}
		isStopped := func(router int) bool { return l.plan.Nodes[router].Off }
		if stopped := slices.IndexFunc(routers, isStopped); stopped >= 0 {
			id := l.plan.Nodes[routers[stopped]].ID
			return story, badInput("%s is stopped; start it, or ask at another router", id)
		}
		name, err := l.parseName(get.Name)
		if err != nil {
			return story, err
		}
		log := &l.stepLog
		began := l.net.Now()
		log.readers++
		defer func() {
			log.readers--
			if log.readers == 0 {
				log.steps = nil
			}
		}()
		ends, err := l.request(ctx, routers, l.describeRequest(get.Name, name))
		if err == nil {
			err = l.collectSteps(ctx)
		}
		if err != nil {
			return story, err
		}
		story = l.buildStory(name, routers, ends, stepsAbout(name.String(), began, log.steps))
		log.stories++
		story.Number = log.stories
		log.latest = &story
		return story, nil
	})
}

// hostsToRouters replaces each host in a comma-separated list by its router: host-n4 becomes n4.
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

// parseName parses an NDN URI or, without a leading slash, a content's name in the workload, such as "film".
// A content that is downloaded goes by its first segment.
func (l *Lab) parseName(text string) (packet.Name, error) {
	if isContent(text) && l.transfer() != nil {
		return l.contentName(text, 0), nil
	} else if isContent(text) {
		return l.contentName(text, content.Whole), nil
	}
	name, err := packet.ParseName(text)
	switch {
	case err != nil:
		return nil, &InputError{err}
	case len(name) == 0:
		const format = "the name is empty; give a content, as in 1 or film, or a whole name, as in %s/1"
		return nil, badInput(format, l.plan.Origins[0].Prefix)
	}
	return name, nil
}

func (l *Lab) contentName(text string, chunk int) packet.Name {
	item := []byte(workload.ContentName(text))
	origin, _ := l.config.Scenario.Workload.Describer()(item)
	return content.AppendName(nil, l.plan.Origins[origin].Prefix, item, chunk)
}

// describeRequest asks for the name that text was parsed to or, if that is a content's first segment, for them all.
func (l *Lab) describeRequest(text string, name packet.Name) control.Request {
	_, size := l.config.Scenario.Workload.Describer()(content.Item(name))
	r := control.Request{Name: name, Size: uint32(size), Traced: true}
	if t := l.transfer(); t != nil && isContent(text) {
		r.Name = l.contentName(text, content.Whole)
		r.Size = cmp.Or(r.Size, uint32(l.plan.Payload))
		r.Transfer = t
	} else if t != nil {
		r.Size = min(r.Size, t.Segment)
	}
	return r
}

// request sends the requests and returns how each ended. It also waits for the control packets that they cause.
func (l *Lab) request(ctx context.Context, routers []int, r control.Request) ([]ending, error) {
	s, err := l.newSession()
	if err != nil {
		return nil, err
	}
	defer s.end()
	ends := make([]ending, len(routers))
	for i, router := range routers {
		if r.Transfer != nil {
			ends[i].download = &view.Download{Segments: int(r.Transfer.Segments(r.Size))}
		}
		r.ID = uint32(i)
		s.Request(router, &r)
	}
	left := len(routers)
	until := host.Never
	for left > 0 || !s.Quiet() && s.Now() < until {
		events, err := s.Wait(until)
		if ctx.Err() != nil {
			err = context.Cause(ctx)
		}
		if err != nil {
			return nil, err
		}
		for _, e := range events {
			ends[e.ID].add(e)
			if e.Kind != control.Done {
				continue
			}
			left--
			if left == 0 {
				until = s.Now() + runtime.PresumedLost // during a replay the network may never be quiet
			}
		}
	}
	return ends, nil
}

func (l *Lab) collectSteps(ctx context.Context) error {
	// The lock stays held, or another Get could finish without the steps that these replies hold.
	command := control.Command{Op: control.OpSteps, Router: control.Everyone}
	replies, err := l.net.Ask(command)(context.WithoutCancel(ctx))
	for _, reply := range replies {
		l.stepLog.steps = append(l.stepLog.steps, reply.Steps...)
	}
	return err
}
