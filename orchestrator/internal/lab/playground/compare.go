package playground

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/cachenet/cachenet/orchestrator/internal/run/runtime"
	"github.com/cachenet/cachenet/orchestrator/internal/run/runtime/sim"
	"github.com/cachenet/cachenet/orchestrator/internal/run/sweep"
	"github.com/cachenet/cachenet/orchestrator/internal/score/metric"
	"github.com/cachenet/cachenet/orchestrator/internal/score/results"
)

// Comparison is what a sweep measured.
type Comparison struct {
	Command string   `json:"command"` // that makes the same runs
	Labels  []string `json:"labels"`  // of the groups of runs that differ only in their seed
	Metrics []Metric `json:"metrics"`
	Notes   []string `json:"notes"`
	// Faults describes the runs that an error in a script ended. They are in no group.
	Faults string `json:"faults,omitempty"`
	// These are the texts of results.json and runs.csv.
	JSON string `json:"json"`
	CSV  string `json:"csv"`
}

// Metric has an estimate for each label.
type Metric struct {
	Name      string             `json:"name"`
	Title     string             `json:"title"`
	Share     bool               `json:"share"`
	Estimates []results.Estimate `json:"estimates"`
	// Tabulated says that the page's table of counters has it.
	Tabulated bool `json:"tabulated"`
}

var tabulated = []*metric.Metric{
	metric.CacheHits, metric.OriginHits, metric.Aggregated, metric.Failed, metric.Insertions, metric.Evictions,
}

// observer follows a sweep that makes one run at a time.
type observer struct {
	progress    func(share float64)
	done, total int64
	notes       []string
}

func (o *observer) Advanced(requests int64) {
	o.done += requests
	o.progress(float64(o.done) / float64(max(o.done, o.total, 1)))
}

func (o *observer) Notify(message string) {
	if !slices.Contains(o.notes, message) {
		o.notes = append(o.notes, message)
	}
}

func compare(ctx context.Context, setup Setup, progress func(share float64)) (Comparison, error) {
	runs, command, err := setup.load("run")
	if err != nil {
		return Comparison{}, err
	}
	jobs, err := sweep.Prepare(runs)
	if err != nil {
		return Comparison{}, err
	}
	watcher := &observer{progress: progress, notes: []string{}}
	for _, job := range jobs {
		watcher.total += job.Warmup + job.Requests
		for _, note := range job.Notes {
			watcher.Notify(note)
		}
	}
	file := results.File{Format: results.Format}
	executor := sweep.Executor{
		Runtime: func(string) runtime.Runtime { return sim.Runtime }, Observer: watcher, Workers: 1,
		Save: func(run *results.Run) error {
			file.Runs = append(file.Runs, run)
			return nil
		},
	}
	if err := executor.Run(ctx, jobs); err != nil {
		return Comparison{}, err
	}
	var asJSON, asCSV strings.Builder
	err = errors.Join(file.Encode(&asJSON), results.WriteRunsCSV(&asCSV, file.Runs))
	c := Comparison{Command: command, Notes: watcher.notes, JSON: asJSON.String(), CSV: asCSV.String()}
	c.Labels, c.Metrics = estimate(results.GroupBySeed(file.Runs))
	if faults := sweep.Faults(jobs); faults != nil {
		c.Faults = faults.Error()
	}
	return c, err
}

func estimate(groups []results.Group) (labels []string, metrics []Metric) {
	labels = make([]string, len(groups))
	for i, group := range groups {
		labels[i] = group.Label
	}
	for _, m := range metric.All {
		estimates := make([]results.Estimate, len(groups))
		for i, group := range groups {
			estimates[i] = group.Estimate(m)
		}
		metrics = append(metrics, Metric{
			Name: m.Name, Title: m.Title(), Share: m.Unit == metric.Share, Estimates: estimates,
			Tabulated: slices.Contains(tabulated, m),
		})
	}
	return labels, metrics
}
