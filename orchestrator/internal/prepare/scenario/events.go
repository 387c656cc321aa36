package scenario

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/kballard/go-shellquote"

	"github.com/cachenet/cachenet/node/strategy"
	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
	"github.com/cachenet/cachenet/orchestrator/internal/prepare/plan"
	"github.com/cachenet/cachenet/orchestrator/internal/run/replay"
)

func (s *Scenario) scheduleEvents() error {
	for _, text := range s.Events {
		change, err := s.parseEvent(text)
		if err != nil {
			return s.SettingError("events", fmt.Errorf("%q: %w", text, err))
		}
		counted := float64(s.countedSpan()) * s.Speed
		outlasted := s.Options.Transfer != nil && s.Mode.Paced() // downloads go on after the last request
		if float64(change.At) > counted && !outlasted {
			s.note("%q is unlikely to happen: the counted requests span about %s", text, time.Duration(counted).Round(time.Millisecond))
		}
		o := change.Override
		if (o.Loss != nil || o.Bandwidth != nil || o.Queue != nil) && !s.Options.Paced {
			s.note("%q cannot shape a link: links are shaped only with --replay paced", text)
		}
		s.Changes = append(s.Changes, change)
	}
	if err := s.delayRoutes(); err != nil {
		return s.SettingError("convergence", err)
	}
	slices.SortStableFunc(s.Changes, func(a, b replay.TimedChange) int { return cmp.Compare(a.At, b.At) })
	takesDown := func(c replay.TimedChange) bool { return c.Down != nil && *c.Down }
	if slices.ContainsFunc(s.Changes, takesDown) {
		s.correct(outageHops, s.cutsOffConsumer())
		s.noteLostStores()
	}
	return nil
}

// delayRoutes adds, for each event, the moment at which routes follow it.
func (s *Scenario) delayRoutes() error {
	wait := s.Convergence.Value()
	s.Options.Convergence = wait
	switch {
	case s.AlwaysShaped && wait != 0 && wait != plan.Never:
		return errors.New("in a lab, routes follow at once or not at all; give 0s or never")
	case len(s.Changes) == 0 && !s.AlwaysShaped:
		s.noEffect("there are no --events for routes to follow", "convergence")
	}
	for _, change := range s.Changes {
		if wait > 0 && change.At < plan.Never-wait {
			change.At += wait
			change.Follow = true
			s.Changes = append(s.Changes, change)
		}
	}
	return nil
}

// noteLostStores tells of the first event whose new routes fail requests that a cache on the old ones might answer.
func (s *Scenario) noteLostStores() {
	if s.Options.Convergence > 0 || s.Options.Strategy.Name == "none" {
		return
	}
	p := s.routes()
	for _, change := range s.Changes {
		before := slices.Clone(p.Origins)
		p.Apply(change.Change)
		for i := range before {
			for _, consumer := range p.Consumers {
				if p.Origins[i].Routes[consumer].Face != strategy.NoFace {
					continue
				}
				if store, found := p.CutOffFromStore(consumer, &before[i]); found {
					const format = "routes follow events at once, so from %s requests fail at %s even if the cache " +
						"of %s holds their contents; with --convergence 2s or never, they keep the old route"
					s.note(format, change.At, p.Nodes[consumer].ID, p.Nodes[store].ID)
					return
				}
			}
		}
	}
}

// cutsOffConsumer reports whether the events ever leave a consumer that can be answered without a route to an origin.
func (s *Scenario) cutsOffConsumer() bool {
	p := s.routes()
	for _, change := range s.Changes {
		p.Apply(change.Change)
		for _, consumer := range p.Consumers {
			if p.Nodes[consumer].Off && !p.Paced {
				continue // its requests fail at once
			}
			hasNoRoute := func(o plan.Origin) bool { return o.Routes[consumer].Face == strategy.NoFace }
			if slices.ContainsFunc(p.Origins, hasNoRoute) {
				return true
			}
		}
	}
	return false
}

func (s *Scenario) parseEvent(text string) (change replay.TimedChange, err error) {
	words, err := shellquote.Split(text)
	if err != nil {
		return change, fmt.Errorf("%w; close the quotes", err)
	}
	if len(words) > 0 {
		change.At, err = input.ParseDuration(words[0], input.NeedsUnit)
	}
	if len(words) == 0 || err != nil {
		return change, errors.New(`begin with the time after the warm-up, as in "5s link a b down"`)
	}
	change.Change, err = plan.ParseChange(s.Graph, words[1:])
	if err != nil {
		return change, err
	}
	return change, s.Options.CheckChange(s.Graph, change.Change)
}
