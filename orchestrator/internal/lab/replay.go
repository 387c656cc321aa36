package lab

import (
	"context"
	"errors"
	"time"

	"github.com/cachenet/cachenet/orchestrator/internal/define/experiment"
	"github.com/cachenet/cachenet/orchestrator/internal/define/workload"
	"github.com/cachenet/cachenet/orchestrator/internal/lab/view"
	"github.com/cachenet/cachenet/orchestrator/internal/prepare/scenario"
	"github.com/cachenet/cachenet/orchestrator/internal/run/replay"
	"github.com/cachenet/cachenet/orchestrator/internal/score/measure"
)

var errReplaying = errors.New("a replay is running in this lab already; wait for it, or end it with Ctrl-C")

// Replay sends the lab's workload, with some settings replaced. If it ends early, it still returns
// what was measured.
func (l *Lab) Replay(ctx context.Context, overrides []experiment.Override) (view.Replay, error) {
	return runShared(l, func() (_ view.Replay, err error) {
		var s *scenario.Scenario
		var stream workload.Stream
		l.unlocked(func() { // a trace may be long
			s, err = l.config.Scenario.WithOverrides(l.config.Run, overrides)
			if err == nil {
				stream, err = workload.Open(s.Workload)
			}
		})
		if err != nil {
			return view.Replay{}, &InputError{err}
		}
		defer stream.Close()
		if l.replaying {
			return view.Replay{}, errReplaying
		}
		session, err := l.newSession()
		if err != nil {
			return view.Replay{}, err
		}
		session.unpaced = !s.Mode.Paced()
		session.wantsFaults = true
		own := l.plan.Options
		l.plan.Consumers = s.Options.Consumers
		l.plan.Transfer = s.Options.Transfer
		l.plan.Segments = s.Options.Segments
		l.replaying = true
		defer func() {
			session.end()
			l.plan.Consumers = own.Consumers
			l.plan.Transfer = own.Transfer
			l.plan.Segments = own.Segments
			l.replaying = false
		}()
		return l.replay(ctx, session, s, stream), nil
	})
}

func (l *Lab) replay(ctx context.Context, session *session, s *scenario.Scenario, stream workload.Stream) view.Replay {
	run := measure.Describe(s)
	started := time.Now()
	recorder := measure.NewRecorder(run, l.plan)
	pace, err := replay.Run(ctx, session, replay.Job{
		Plan:     l.plan,
		Stream:   stream,
		Mode:     s.Mode,
		Warmup:   s.Warmup,
		Requests: s.Requests,
		Track:    s.Track,
		Changes:  s.Changes,
		OnSample: recorder.Record,
		Running:  true,
	})
	run.Timing.Replay = time.Since(started).Seconds()
	recorder.Finish(pace, true)
	result := view.Replay{Summary: run.Summary, Fidelity: run.Fidelity, Partial: err != nil}
	if err != nil {
		result.Error = err.Error()
	}
	result.Notes = append(newNotes(s, l.config.Scenario), l.printed.take()...)
	return result
}
