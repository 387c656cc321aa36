package lab

import (
	"context"
	"errors"
	"slices"

	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/orchestrator/internal/define/experiment"
	"github.com/cachenet/cachenet/orchestrator/internal/lab/view"
	"github.com/cachenet/cachenet/orchestrator/internal/prepare/scenario"
)

var errRebuilding = errors.New("the lab was reset or reloaded")

// Reset gives the lab fresh routers, on links as they were at its start.
func (l *Lab) Reset(ctx context.Context, _ struct{}) (view.Rebuilt, error) {
	return runExclusive(l, func() (view.Rebuilt, error) {
		err := l.build(context.WithoutCancel(ctx), l.config.Scenario)
		return view.Rebuilt{Lab: l.Describe()}, err
	})
}

// Reload is Reset with scripts read again, and some settings replaced. Bad input leaves the lab as it is.
func (l *Lab) Reload(ctx context.Context, overrides []experiment.Override) (done view.Rebuilt, err error) {
	l.mu.Lock()
	previous := l.config
	l.mu.Unlock()
	run, err := previous.Run.With(overrides)
	if err != nil {
		return done, &InputError{err}
	}
	s, err := previous.Scenario.WithOverrides(run, scriptOverrides(run))
	if err != nil {
		return done, &InputError{err}
	}
	return runExclusive(l, func() (view.Rebuilt, error) {
		ctx := context.WithoutCancel(ctx) // half a rebuild would leave no routers
		if err := l.build(ctx, s); err != nil {
			return done, errors.Join(err, l.build(ctx, l.config.Scenario))
		}
		done = view.Rebuilt{Lab: l.Describe(), Notes: newNotes(s, previous.Scenario)}
		l.config.Run, l.config.Scenario = run, s
		if previous.Reloaded == nil {
			return done, nil
		}
		return done, previous.Reloaded(overrides, s)
	})
}

func newNotes(s, earlier *scenario.Scenario) []string {
	isOld := func(note string) bool { return slices.Contains(earlier.Notes, note) }
	return slices.DeleteFunc(slices.Clone(s.Notes), isOld)
}

// build replaces the routers, which closes their application faces.
func (l *Lab) build(ctx context.Context, s *scenario.Scenario) error {
	l.plan = planFor(s)
	l.stepLog.latest = nil
	clear(l.appFaces.byRouter)
	clear(l.appFaces.changed)
	return l.install(ctx, s)
}

// install configures the routers with l.plan, which was made from s, and starts their clocks.
func (l *Lab) install(ctx context.Context, s *scenario.Scenario) error {
	l.printed.take()
	if err := l.net.Configure(ctx, l.plan); err != nil {
		return err
	}
	description := *l.description.Load()
	description.Strategy, description.Policy = s.Strategy, s.Policy
	l.description.Store(&description)
	_, err := l.net.Ask(control.Command{Op: control.OpStart, Router: control.Everyone, Epoch: l.net.Now()})(ctx)
	return err
}
