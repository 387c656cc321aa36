// Package scenario checks a run's settings against its topology and trace, before anything is built.
package scenario

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/cachenet/cachenet/internal/node/script"
	"github.com/cachenet/cachenet/node/strategy"
	"github.com/cachenet/cachenet/orchestrator/internal/define/experiment"
	"github.com/cachenet/cachenet/orchestrator/internal/define/placement"
	"github.com/cachenet/cachenet/orchestrator/internal/define/topology"
	"github.com/cachenet/cachenet/orchestrator/internal/define/workload"
	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
	"github.com/cachenet/cachenet/orchestrator/internal/prepare/plan"
	"github.com/cachenet/cachenet/orchestrator/internal/run/replay"
	"github.com/cachenet/cachenet/orchestrator/internal/run/runtime"
)

// Every node holds a route to every origin, and for some strategies to every router.
const maxRoutes = 50_000_000

// Scenario is a run that is ready to start. Its settings are in their plain form.
type Scenario struct {
	experiment.Run
	Graph    *topology.Graph
	Options  plan.Options
	Workload workload.Config
	Mode     replay.Mode
	// WarmupMode replaces Mode in the warm-up, if Options.FastWarmup.
	WarmupMode replay.Mode
	Changes    []replay.TimedChange
	Limits     runtime.Options
	Notes      []string // what the user should know before it starts

	// PlacementSHA256 is the hash of the file that Placement names.
	PlacementSHA256 string
	Corrections     []Correction

	plans *plan.Cache
	idle  map[string]string  // why a setting has no effect
	swept []experiment.Swept // Point as the experiment gave it
	// rateSources names, for each consumer, the setting that its rate comes from.
	rateSources []string
}

// Inputs reads each topology, trace and script once for all the runs that use it. The zero value is ready.
type Inputs struct {
	graphs     map[graphKey]*topology.Graph
	scripts    map[script.Source]*scriptFile
	traces     map[workload.TraceOptions]*workload.Trace
	placements map[string]*placement.Table
	plans      plan.Cache
}

type graphKey struct {
	topo string
	seed int64 // -1 for a graph that is the same with any
}

func (in *Inputs) graph(topo string, seed int64) (*topology.Graph, error) {
	if g := cmp.Or(in.graphs[graphKey{topo, -1}], in.graphs[graphKey{topo, seed}]); g != nil {
		return g, nil
	}
	g, err := topology.Load(topo, uint64(seed))
	if err != nil {
		return nil, err
	}
	if !g.Random {
		seed = -1
	}
	if in.graphs == nil {
		in.graphs = map[graphKey]*topology.Graph{}
	}
	in.graphs[graphKey{topo, seed}] = g
	return g, nil
}

func (in *Inputs) trace(options workload.TraceOptions) (t *workload.Trace, err error) {
	if in.traces == nil {
		in.traces = map[workload.TraceOptions]*workload.Trace{}
	}
	t = in.traces[options]
	if t == nil {
		t, err = workload.Scan(options)
		in.traces[options] = t
	}
	return t, err
}

// Prepare checks a run. Every error is a fault in the input.
func (in *Inputs) Prepare(run experiment.Run) (*Scenario, error) {
	s := &Scenario{Run: run, Notes: slices.Clone(run.Remarks), plans: &in.plans, swept: run.Point}
	s.Options = plan.Options{
		Seed:    uint64(s.Seed),
		Routing: plan.Routing(s.Routing),
		Payload: int(s.Payload),
		Speed:   s.Speed,
		Retries: int(s.Retries),
	}
	for _, step := range []func() error{
		func() error { return s.chooseStrategy(in) },
		s.chooseReplay, s.chooseWarmup, s.limitRouters,
		func() error { return s.load(in) },
		s.packRouters, s.assignRoles, s.replicate, s.chooseForwarding, s.delayOrigins, s.checkSize,
		s.describeWorkload, s.shareCaches, s.scheduleEvents,
		func() error { return s.SettingError("placement", s.place(in)) }, s.checkOfflinePolicy,
	} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	s.findIdleSettings()
	s.noteUnusedWeights()
	s.correctFetches()
	s.correctTide()
	return s, nil
}

// Plan works out the routers. Each call gives a new plan, since a replay may change it.
func (s *Scenario) Plan() *plan.Plan { return s.plans.Plan(s.Graph, s.Options) }

// routes is a plan without what the strategy needs.
func (s *Scenario) routes() *plan.Plan {
	options := s.Options
	options.Strategy = strategy.Choice{}
	return s.plans.Plan(s.Graph, options)
}

func (s *Scenario) note(format string, args ...any) {
	s.Notes = append(s.Notes, fmt.Sprintf(format, args...))
}

func (s *Scenario) load(in *Inputs) (err error) {
	if s.Graph, err = in.graph(s.Topo, s.Seed); err != nil {
		return s.blameUnlessInFile("topo", err)
	}
	s.Notes = append(s.Notes, s.Graph.Notes...)
	for _, name := range s.Graph.Corrections {
		s.correct(name, true)
	}
	if s.Trace == "" {
		return nil
	}
	options := workload.TraceOptions{
		Path:    s.Trace,
		Columns: s.TraceColumns,
		Format:  s.TraceFormat,
		Order:   s.TraceOrder,
		Sample:  string(s.TraceSample),
	}
	if s.Workload.Trace, err = in.trace(options); err != nil {
		return s.blameUnlessInFile("trace", err)
	}
	s.Notes = append(s.Notes, s.Workload.Trace.Notes...)
	return nil
}

func (s *Scenario) blameUnlessInFile(setting string, err error) error {
	if fault, ok := errors.AsType[*input.Error](err); ok && fault.Line > 0 {
		return err
	}
	return s.SettingError(setting, err)
}

func (s *Scenario) chooseReplay() (err error) {
	if s.Mode, err = replay.ParseMode(s.Replay); err != nil {
		return s.SettingError("replay", err)
	}
	s.Replay, s.Options.Paced = s.Mode.String(), s.Mode.Paced() || s.AlwaysShaped
	s.Options.Timeout = s.Timeout.Value()
	if s.Delay != "" {
		s.Options.Override.Delay = new(s.Delay.Value())
	}
	if s.Loss != "" {
		s.Options.Override.Loss = new(s.Loss.Value())
	}
	if s.Bandwidth != "" {
		s.Options.Override.Bandwidth = new(s.Bandwidth.Value())
	}
	if s.Queue != "" {
		s.Options.Override.Queue = new(s.Queue.Value())
	}
	if !s.Options.Paced {
		s.noEffect("links are shaped only with --replay paced", "loss", "bandwidth", "queue")
	}
	if !s.Mode.Paced() {
		s.noEffect("only --replay paced goes by the clock", "speed", "warmup-replay")
	}
	return nil
}

func (s *Scenario) chooseWarmup() (err error) {
	if s.WarmupReplay == "" {
		return nil
	}
	if s.WarmupMode, err = replay.ParseMode(s.WarmupReplay); err != nil {
		return s.SettingError("warmup-replay", err)
	}
	s.WarmupReplay = s.WarmupMode.String()
	if s.Warmup == 0 {
		s.noEffect("there is no --warmup", "warmup-replay")
	}
	s.Options.FastWarmup = s.Mode.Paced() && !s.WarmupMode.Paced() && s.Warmup > 0 && !s.AlwaysShaped
	return nil
}

func (s *Scenario) delayOrigins() error {
	if s.OriginDelay == "" {
		return nil
	}
	if len(s.Options.Gateways) == 0 {
		s.noEffect("the origins are routers themselves; --gateways puts them behind routers", "origin-delay")
	}
	s.Options.OriginDelay = new(s.OriginDelay.Value())
	return nil
}

func (s *Scenario) checkSize() error {
	routers, targets := len(s.Graph.Nodes), len(s.Options.Producers)+len(s.Options.Gateways)
	setting, cure := "producers", "use fewer origins"
	if s.Options.Strategy.Needs&strategy.NeedsToward != 0 {
		targets += routers
		setting = "strategy"
		cure = "this strategy routes to every router, so use a smaller topology"
	}
	if routers*targets > maxRoutes {
		return s.SettingError(setting, fmt.Errorf("%d routers with %d routes each is over the limit of %d routes; %s", routers, targets, maxRoutes, cure))
	}
	return nil
}
