package lab

import (
	"context"

	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/orchestrator/internal/lab/view"
	"github.com/cachenet/cachenet/orchestrator/internal/prepare/plan"
)

// Change changes a link, a router or an origin. The words are those of a timed event, as in "link n1 n2 down".
func (l *Lab) Change(ctx context.Context, words []string) (view.Change, error) {
	return runShared(l, func() (done view.Change, err error) {
		change, err := plan.ParseChange(l.plan.Graph, words)
		if err == nil {
			err = l.plan.CheckChange(l.plan.Graph, change)
		}
		if err != nil {
			return done, &InputError{err}
		}
		done.Rerouted, err = l.applyCommands(ctx, l.plan.Apply(change))
		if err != nil {
			return done, err
		}
		samples, err := l.sample(ctx)
		if err != nil {
			return done, err
		}
		if change.OfOrigin {
			origin := l.plan.OriginOf(change.Index)
			change.Index = origin.At
			done.Prefix = origin.Prefix.String()
		}
		if change.OfLink {
			done.Link = new(l.describeLink(change.Index, samples))
		} else {
			done.Node = new(l.describeNode(change.Index, &samples[change.Index]))
		}
		return done, nil
	})
}

// FindLink returns the number of the link between two routers.
func (l *Lab) FindLink(a, b string) (int, error) {
	return runShared(l, func() (int, error) { return l.findLink(a, b) })
}

func (l *Lab) findLink(a, b string) (int, error) {
	link, err := plan.FindLink(l.plan.Graph, a, b)
	if err != nil {
		return 0, &InputError{err}
	}
	return link, nil
}

// applyCommands sends the commands that a change of the plan needs, and returns the nodes that get new routes.
func (l *Lab) applyCommands(ctx context.Context, commands []control.Command) (rerouted []string, err error) {
	rerouted = []string{}
	for _, command := range commands {
		if command.Op == control.OpRoutes {
			rerouted = append(rerouted, l.plan.Nodes[command.Router].ID)
		}
	}
	_, err = l.ask(ctx, commands...)
	return rerouted, err
}
