package scenario

import (
	"context"
	"sync"

	"github.com/cachenet/cachenet/internal/limit"
	"github.com/cachenet/cachenet/internal/node/script"
	"github.com/cachenet/cachenet/orchestrator/internal/child"
)

type scriptToLoad struct {
	script.Source
	asPolicy bool
}

var describeTask = child.Define("describe", describe)

func describe(_ context.Context, s scriptToLoad, _ func(child.News)) (described script.Description, err error) {
	limit.Apply(func() { described, err = script.Describe(s.Source, s.asPolicy) })
	return described, err
}

// descriptions has a function for each scriptToLoad, so that one which runs away as it loads does so only once.
var descriptions sync.Map

// DescribeScript says what a script declares. A child loads it, since that runs its top level.
func DescribeScript(source script.Source, asPolicy bool) (script.Description, error) {
	s := scriptToLoad{source, asPolicy}
	load, _ := descriptions.LoadOrStore(s, sync.OnceValues(func() (script.Description, error) {
		return describeTask.Run(context.Background(), source.File, s, nil)
	}))
	return load.(func() (script.Description, error))()
}

// WithoutPlans returns a copy that can be sent to a child. It cannot make a plan.
func (s *Scenario) WithoutPlans() *Scenario {
	detached := *s
	detached.plans = nil
	return &detached
}
