package sweep

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cachenet/cachenet/orchestrator/internal/define/experiment"
	"github.com/cachenet/cachenet/orchestrator/internal/run/nodeprogram"
	"github.com/cachenet/cachenet/orchestrator/internal/score/results"
)

const maxNamed = 4

// Resume gives file those of the earlier runs that the sweep still describes, and keeps the others
// as superseded. It returns what the user should be told of them.
func Resume(file, earlier *results.File, planned *experiment.Sweep, jobs []Job) (notes []string) {
	wanted := make(map[string]*results.Run, len(jobs))
	for _, job := range jobs {
		wanted[job.Result.ID] = job.Result
	}
	unchanged := unchangedExperiments(earlier, planned)
	var setAside, older, otherBuild []*results.Run
	for i, run := range slices.Concat(earlier.Runs, earlier.Superseded) {
		now := wanted[run.ID]
		wasCurrent := i < len(earlier.Runs)
		switch {
		case now != nil:
			run.Point = now.Point // the sweep may vary more or fewer settings than it did
			// It has kept its id, so no correction changes it, and it belongs with the corrected runs.
			run.Config.Corrections = now.Config.Corrections
			run.Config.SchemeCorrections = now.Config.SchemeCorrections
			file.Runs = append(file.Runs, run)
			if !run.Partial && run.Config.Resolved.Strategy != now.Config.Resolved.Strategy {
				older = append(older, run)
			} else if !run.Partial && nodeprogram.UsesSelf() && run.Config.Version != now.Config.Version {
				otherBuild = append(otherBuild, run)
			}
		case wasCurrent && unchanged[run.Experiment] && (!run.Config.Quick || planned.Quick):
			file.Runs = append(file.Runs, run)
		case !run.Faulty: // a faulty run measured nothing to keep
			file.Superseded = append(file.Superseded, run)
			setAside = append(setAside, run)
		}
	}
	file.Experiments, file.Claims = planned.Covering(func(name string) bool {
		return slices.ContainsFunc(file.Runs, func(run *results.Run) bool { return run.Experiment == name })
	})
	if len(setAside) > 0 {
		const format = `the experiment no longer describes %d of the saved runs: %s. They are kept under "superseded" in results.json, and left out of tables, means and verdicts`
		contrast := results.Contrast(setAside, describedBy(jobs), maxNamed)
		notes = append(notes, fmt.Sprintf(format, len(setAside), contrast))
		if strings.Contains(contrast, " corrections=") {
			notes = append(notes, "this release corrects a mistake in some of those runs, so they are made again")
		}
	}
	if len(older) > 0 {
		was, now := &older[0].Config, &wanted[older[0].ID].Config
		notes = append(notes, fmt.Sprintf("%d of the saved runs are of a scheme that has changed since: cachenet %s ran %s where this one runs %s. They are not averaged with new runs; --overwrite makes all again",
			len(older), was.Version, was.Resolved.Strategy, now.Resolved.Strategy))
	}
	if len(otherBuild) > 0 {
		notes = append(notes, fmt.Sprintf("%d of the saved runs were made by another build of this program (%s), and are kept; if its schemes have changed since, --overwrite makes all again",
			len(otherBuild), otherBuild[0].Config.Version))
	}
	return notes
}

// unchangedExperiments names the experiments that --only leaves out, and that are as they were when they ran.
// Their runs cannot be known by their ids, since other flags may have shaped them.
func unchangedExperiments(earlier *results.File, planned *experiment.Sweep) map[string]bool {
	unchanged := map[string]bool{}
	for _, part := range planned.Parts {
		changed := func(then experiment.Heading) bool {
			return then.Name == part.Name && then.Digest != "" && then.Digest != part.Digest
		}
		rerun := slices.Contains(planned.Experiments, part)
		unchanged[part.Name] = !rerun && !slices.ContainsFunc(earlier.Experiments, changed)
	}
	return unchanged
}

func describedBy(jobs []Job) []*results.Run {
	runs := make([]*results.Run, len(jobs))
	for i, job := range jobs {
		runs[i] = job.Result
	}
	return runs
}

// Remaining leaves out the jobs that are among the finished runs.
func Remaining(jobs []Job, saved []*results.Run) []Job {
	finished := map[string]bool{}
	for _, run := range saved {
		// Ctrl-C could leave a run of format 1 without its yardsticks.
		finished[run.ID] = !run.Partial && !strings.HasPrefix(run.NoYardsticks, "interrupted")
	}
	return slices.DeleteFunc(slices.Clone(jobs), func(job Job) bool { return finished[job.Result.ID] })
}

// InOrder sorts runs as their jobs stand, after any that are of another part of the file.
func InOrder(runs []*results.Run, jobs []Job) {
	place := map[string]int{}
	for i, job := range jobs {
		place[job.Result.ID] = i + 1
	}
	slices.SortStableFunc(runs, func(a, b *results.Run) int { return place[a.ID] - place[b.ID] })
}
