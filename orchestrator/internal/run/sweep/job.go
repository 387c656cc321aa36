package sweep

import (
	"cmp"
	"errors"

	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/orchestrator/internal/define/experiment"
	"github.com/cachenet/cachenet/orchestrator/internal/prepare/scenario"
	"github.com/cachenet/cachenet/orchestrator/internal/score/measure"
	"github.com/cachenet/cachenet/orchestrator/internal/score/results"
)

// Job is one run to be made.
type Job struct {
	*scenario.Scenario
	// Result is described from the start, and filled in by the run.
	Result *results.Run
}

// Prepare checks every run before any is made. Runs that come to the same settings are made once.
func Prepare(runs []experiment.Run) ([]Job, error) {
	var inputs scenario.Inputs
	var jobs []Job
	var all []*scenario.Scenario
	seen := map[string]bool{}
	inputs.NameScripts(runs)
	for _, run := range runs {
		job, err := prepare(&inputs, run)
		if err != nil {
			return nil, err
		}
		if !job.Result.Faulty {
			all = append(all, job.Scenario)
		}
		if !seen[job.Result.ID] {
			seen[job.Result.ID] = true
			jobs = append(jobs, job)
		}
	}
	if len(all) == 0 {
		return jobs, LoadFault(jobs)
	}
	return jobs, scenario.CheckSweep(all)
}

// LoadFault is the error of the first script that the user named, and that ran away as it loaded.
func LoadFault(jobs []Job) error {
	for _, job := range jobs {
		if job.Result.Faulty && !job.Entrant {
			return errors.New(job.Result.Error)
		}
	}
	return nil
}

// prepare lets the other runs go on where an entrant cannot run, or a script runs away as it loads.
// Such a run is faulty from the start.
func prepare(inputs *scenario.Inputs, run experiment.Run) (Job, error) {
	s, mistake := inputs.Prepare(run)
	if mistake == nil {
		return Job{s, measure.Describe(s)}, nil
	}
	fault, isFault := errors.AsType[*control.Fault](mistake)
	ranAway := isFault && fault.Runaway
	if !ranAway && !run.Entrant {
		return Job{}, mistake
	}
	label, policy := inputs.ScriptLabel(run.Strategy), run.Policy
	run.Strategy, run.StrategyScript = "none", ""
	if ranAway {
		run.Policy, run.PolicyScript = "", "" // the script may be the policy
	}
	s, err := inputs.Prepare(run)
	if err != nil {
		return Job{}, err
	}
	s.Strategy = label
	if ranAway {
		s.Policy = cmp.Or(policy, s.Policy)
	}
	result := measure.Describe(s)
	result.Partial, result.Faulty = true, true
	result.Error = mistake.Error()
	result.Config.Resolved.Strategy = label
	return Job{s, result}, nil
}
