package main

import (
	"context"
	"errors"
	"log"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/cachenet/cachenet/orchestrator/internal/define/experiment"
	"github.com/cachenet/cachenet/orchestrator/internal/define/workload"
	"github.com/cachenet/cachenet/orchestrator/internal/prepare/scenario"
	"github.com/cachenet/cachenet/orchestrator/internal/run/replay"
	"github.com/cachenet/cachenet/orchestrator/internal/run/runtime"
	"github.com/cachenet/cachenet/orchestrator/internal/run/runtime/sim"
	"github.com/cachenet/cachenet/orchestrator/internal/score/measure"
	"github.com/cachenet/cachenet/orchestrator/internal/score/metric"
)

// seed is one that the league does not report.
const seed = "101"

// ladder lists the values of a parameter in order. The search begins at values[start].
type ladder struct {
	param  string
	start  int
	values string
}

type rival struct {
	name    string
	ladders []ladder
}

var rivals = []rival{
	{"grd", []ladder{
		{"halflife", 0, "1000 100 30 15 8 4 2 1"},
		{"origin", 2, "0 0.25 0.5 0.75 1"},
		{"neighbours", 0, "true false"},
		{"bytes", 0, "true"}, // traffic is bytes
	}},
	{"prl", []ladder{{"halflife", 0, "600 30 10 5 3 1"}, {"lifetime", 0, "1000 10 1"}}},
	{"pcls", []ladder{{"threshold", 2, "0 1 2 3 5 100"}}},
	{"cls", []ladder{{"threshold", 1, "0 2 4 100"}}},
	{"mpc", []ladder{{"threshold", 3, "2 5 20 80 320 1280"}}},
	{"dpc", []ladder{{"period", 0, "50 20 5 2 1"}}},
	{"emc", []ladder{{"period", 0, "50 20 5 2 1"}}},
	{"2lru", []ladder{{"names", 0, "1 2 4 8"}}},
	{"probcache", []ladder{{"window", 0, "1000 250 50 10 2"}}},
	{"opp", []ladder{{"beta", 1, "0.35 0.7 1"}}},
	{"breadcrumbs", []ladder{{"lifetime", 0, "0.1 1 10"}}},
	{"nrr", []ladder{{"lcd", 0, "true false"}}},
}

// search tunes the rivals in one scenario.
type search struct {
	league, scenario string
	inputs           scenario.Inputs
}

// tuneAll returns the rivals with their parameters, but for those that have the defaults.
func (s *search) tuneAll(only []string) (labels []string, err error) {
	for _, r := range rivals {
		chosen := r.name // which stands for what the file has now
		if len(only) == 0 || slices.Contains(only, r.name) {
			chosen, err = s.tune(r)
			if err != nil {
				return nil, err
			}
		}
		prepared, err := s.prepare(chosen)
		if err != nil {
			return nil, err
		}
		if prepared.Strategy != r.name {
			labels = append(labels, prepared.Strategy)
		}
	}
	return labels, nil
}

// tune takes the parameters in turn. It steps each along its ladder for as long as that saves more traffic:
// onwards or, if the first such step does not, backwards.
func (s *search) tune(r rival) (string, error) {
	at := make([]int, len(r.ladders))
	for i, l := range r.ladders {
		at[i] = l.start
	}
	best, err := s.trafficSaved(r.with(at))
	for i, l := range r.ladders {
		for _, step := range []int{1, -1} {
			for err == nil && (at[i]-l.start)*step >= 0 {
				next := slices.Clone(at)
				next[i] += step
				if next[i] < 0 || next[i] == len(strings.Fields(l.values)) {
					break
				}
				var saved float64
				saved, err = s.trafficSaved(r.with(next))
				if saved <= best {
					break
				}
				best = saved
				at = next
			}
		}
	}
	return r.with(at), err
}

// with gives the rival the values at these places on its ladders.
func (r rival) with(at []int) string {
	var args []string
	for i, l := range r.ladders {
		args = append(args, l.param+"="+strings.Fields(l.values)[at[i]])
	}
	return r.name + ":" + strings.Join(args, ",")
}

func (s *search) prepare(strategy string) (*scenario.Scenario, error) {
	flags := pflag.NewFlagSet("tune", pflag.ContinueOnError)
	experiment.AddFlags(flags)
	flags.String("rivals", "", "")
	if err := flags.Parse([]string{"--rivals", strategy, "--seed", seed}); err != nil {
		return nil, err
	}
	sweep, err := experiment.Load(experiment.Request{File: s.league, Flags: flags, Only: []string{s.scenario}})
	if err != nil {
		return nil, err
	}
	return s.inputs.Prepare(sweep.Runs[0])
}

// trafficSaved makes one run, without the yardsticks and the report that `cachenet run` would spend time on.
func (s *search) trafficSaved(strategy string) (float64, error) {
	prepared, err := s.prepare(strategy)
	if err != nil {
		return 0, err
	}
	ctx, p := context.Background(), prepared.Plan()
	network, err := sim.Runtime.Start(ctx, p, runtime.Options{})
	if err != nil {
		return 0, err
	}
	defer network.Close()
	stream, err := workload.Open(prepared.Workload)
	err = errors.Join(err, network.Configure(ctx, p))
	if err != nil {
		return 0, err
	}
	run := measure.Describe(prepared)
	recorder := measure.NewRecorder(run, p)
	pace, err := replay.Run(ctx, network, replay.Job{
		Plan: p, Stream: stream, Mode: prepared.Mode, Warmup: prepared.Warmup, Requests: prepared.Requests,
		OnSample: recorder.Record,
	})
	recorder.Finish(pace, false)
	saved := run.Summary.Value(metric.LinkByteReduction)
	log.Printf("%s: %s saves %.2f%%", s.scenario, prepared.Strategy, 100*saved)
	return saved, errors.Join(err, stream.Close())
}
