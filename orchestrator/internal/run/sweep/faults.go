package sweep

import (
	"errors"
	"fmt"
	"strings"

	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/orchestrator/internal/score/results"
)

func isFault(err error) bool {
	_, is := errors.AsType[*control.Fault](err)
	return is
}

// Faults tells which jobs ended on a mistake in their strategy or policy. It is nil if none did.
func Faults(jobs []Job) error {
	const maxListed = 10
	var lines []string
	faulty, listed := 0, map[string]bool{}
	for _, job := range jobs {
		run := job.Result
		if !run.Faulty {
			continue
		}
		// One mistake is told once, however many seeds and points met it.
		place, _, _ := strings.Cut(run.Error, ": ")
		faulty++
		if !listed[place] && len(lines) < maxListed {
			listed[place] = true
			lines = append(lines, fmt.Sprintf("%s\n  in the run %s, seed %d", run.Error, run.Label(), run.Config.Seed))
		}
	}
	if faulty == 0 {
		return nil
	}
	const format = "%s\n%d of %d runs failed, and no table or mean holds them"
	return fmt.Errorf(format, strings.Join(lines, "\n"), faulty, len(jobs))
}

// SaveRefused saves the jobs that are faulty before they start, and returns the others.
func SaveRefused(jobs []Job, save func(*results.Run) error) (others []Job, err error) {
	for _, job := range jobs {
		if !job.Result.Faulty {
			others = append(others, job)
		} else if err := save(job.Result); err != nil {
			return nil, err
		}
	}
	return others, nil
}
