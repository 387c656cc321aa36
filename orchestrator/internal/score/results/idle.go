package results

import (
	"math"
	"slices"

	"github.com/cachenet/cachenet/orchestrator/internal/define/experiment"
	"github.com/cachenet/cachenet/orchestrator/internal/score/metric"
)

// IdleAxis is a swept setting of an experiment.
type IdleAxis struct{ Experiment, Setting string }

// IdleAxes lists the swept settings that turned out to change no figure in any run. Most such sweeps are refused
// before they start, but some only show in the results, as does a timeout that never passes.
func IdleAxes(runs []*Run) []IdleAxis {
	type line struct {
		IdleAxis
		others string // the strategy and the other swept settings
		seed   int64
	}
	first := map[line]*Run{}
	changes := map[IdleAxis]bool{}
	var compared []IdleAxis
	for _, run := range runs {
		for i, swept := range run.Point {
			if run.Partial || !shapesFigures(swept.Setting) {
				continue
			}
			axis := IdleAxis{run.Experiment, swept.Setting}
			others := slices.Delete(slices.Clone(run.Point), i, i+1)
			key := line{axis, experiment.Label("", run.Config.Strategy, others), run.Config.Seed}
			if first[key] == nil {
				first[key] = run
				continue
			}
			if !slices.Contains(compared, axis) {
				compared = append(compared, axis)
			}
			changes[axis] = changes[axis] || !sameFigures(first[key], run)
		}
	}
	return slices.DeleteFunc(compared, func(axis IdleAxis) bool { return changes[axis] })
}

// shapesFigures is false for a setting such as the runtime, which is swept to show that the figures stay.
func shapesFigures(setting string) bool {
	o := experiment.FindOption(setting)
	return o != nil && o.Affects&^(experiment.Measuring|experiment.Machine) != 0
}

func sameFigures(a, b *Run) bool {
	return !slices.ContainsFunc(metric.All, func(m *metric.Metric) bool {
		return m.Shown > metric.Detail && math.Abs(a.Value(m)-b.Value(m)) > 0
	}) && sameCounts(a, b, decisiveCounts)
}
