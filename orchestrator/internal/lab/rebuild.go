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

// RouterSettings are those that a reload may replace.
var RouterSettings = []string{"strategy", "policy", "cache", "cache-total", "cache-share", "cache-node"}

var errRebuilding = errors.New("the lab was reset or reloaded")

// Reset gives the lab fresh routers, on links as they were at its start.
func (l *Lab) Reset(ctx context.Context, _ struct{}) (view.Rebuilt, error) {
	return useAlone(l, func() (view.Rebuilt, error) {
		err := l.build(context.WithoutCancel(ctx), l.config.Scenario)
		return view.Rebuilt{Lab: l.Describe()}, err
	})
}

// Reload is Reset with scripts read again, and some settings replaced. Bad input leaves the lab as it is.
func (l *Lab) Reload(ctx context.Context, overrides []experiment.Override) (done view.Rebuilt, err error) {
	l.mu.Lock()
	was := l.config
	l.mu.Unlock()
	run, err := was.Run.With(overrides)
	if err != nil {
		return done, &InputError{err}
	}
	s, err := was.Scenario.WithOverrides(run, rereading(run))
	if err != nil {
		return done, &InputError{err}
	}
	return useAlone(l, func() (view.Rebuilt, error) {
		ctx := context.WithoutCancel(ctx) // half a rebuild would leave no routers
		if err := l.build(ctx, s); err != nil {
			return done, errors.Join(err, l.build(ctx, l.config.Scenario))
		}
		done = view.Rebuilt{Lab: l.Describe(), Notes: newNotes(s, was.Scenario)}
		if l.config.Run, l.config.Scenario = run, s; was.Reloaded == nil {
			return done, nil
		}
		return done, was.Reloaded(overrides, s)
	})
}

func newNotes(s, earlier *scenario.Scenario) []string {
	return slices.DeleteFunc(slices.Clone(s.Notes), func(note string) bool { return slices.Contains(earlier.Notes, note) })
}

// useAlone is use, once the commands that wait for the routers have been ended, and all others have.
func useAlone[T any](l *Lab, work func() (T, error)) (T, error) {
	l.rebuilding.Add(1)
	l.inUse.Lock()
	l.rebuilding.Add(-1)
	defer l.inUse.Unlock()
	return attempt(l, work)
}

// build replaces the routers, which dismisses their guests.
func (l *Lab) build(ctx context.Context, s *scenario.Scenario) error {
	l.plan, l.journal.latest = planFor(s), nil
	clear(l.guests.known)
	clear(l.guests.changed)
	return l.install(ctx, s)
}

// install gives the routers the plan, which was made from s, and starts their time.
func (l *Lab) install(ctx context.Context, s *scenario.Scenario) error {
	l.printed.take()
	if err := l.net.Configure(ctx, l.plan); err != nil {
		return err
	}
	about := *l.about.Load()
	about.Strategy, about.Policy = s.Strategy, s.Policy
	l.about.Store(&about)
	_, err := l.net.Ask(control.Command{Op: control.OpStart, Router: control.Everyone, Epoch: l.net.Now()})(ctx)
	return err
}
