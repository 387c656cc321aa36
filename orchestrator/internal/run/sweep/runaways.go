package sweep

import (
	"errors"
	"fmt"
	"sync"

	"github.com/cachenet/cachenet/internal/node/control"
)

// maxRunaways is how often a script may run away before its other runs are given up, unless one has gone well.
// Each takes seconds, and a league has dozens of runs.
const maxRunaways = 2

// runaways remembers how the runs of each script have ended. Several goroutines may use it.
type runaways struct {
	mu       sync.Mutex
	byScript map[scriptKey]scriptRecord
}

// scriptKey has the labels, with any parameters, and the texts.
type scriptKey struct{ strategy, policy, strategyText, policyText string }

type scriptRecord struct {
	runaways int
	last     string // the error of the last
	wentWell bool
}

func keyOf(job Job) scriptKey {
	return scriptKey{job.Strategy, job.Policy, job.StrategyScript, job.PolicyScript}
}

func (r *runaways) noteSuccess(job Job) {
	r.update(job, func(record *scriptRecord) { record.wentWell = true })
}

func (r *runaways) noteError(job Job, err error) {
	fault, ok := errors.AsType[*control.Fault](err)
	if ok && fault.Runaway {
		r.update(job, func(record *scriptRecord) {
			record.runaways++
			record.last = fault.Error()
		})
	}
}

func (r *runaways) update(job Job, change func(*scriptRecord)) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.byScript == nil {
		r.byScript = map[scriptKey]scriptRecord{}
	}
	record := r.byScript[keyOf(job)]
	change(&record)
	r.byScript[keyOf(job)] = record
}

// giveUp marks a job as faulty if its script keeps running away, and reports whether it did.
func (r *runaways) giveUp(job Job) bool {
	r.mu.Lock()
	defer r.mu.Unlock()
	record := r.byScript[keyOf(job)]
	if record.wentWell || record.runaways < maxRunaways {
		return false
	}
	job.Result.Partial, job.Result.Faulty = true, true
	job.Result.Error = fmt.Sprintf("%s; that was in another run, so this one was not made", record.last)
	return true
}
