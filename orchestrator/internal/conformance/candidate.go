package conformance

import (
	"context"
	"fmt"
	"slices"

	"github.com/cachenet/cachenet/internal/node/script"
	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/node/store"
	"github.com/cachenet/cachenet/node/strategy"
	"github.com/cachenet/cachenet/orchestrator/internal/prepare/scenario"
)

// Report is the result of checking a candidate. Its Verdict is that of the first condition that it failed, if any.
type Report struct {
	Verdict
	Kind   string // strategy or policy
	Passed int    // the number of conditions
	Failed string // the name of the condition that failed
	// Cached says that some request was a hit.
	Cached bool
}

// Candidate is a script that loads, or a scheme or policy in Go.
type Candidate struct {
	kind     string
	subjects []Subject
}

// Open reads FILE.star[:key=value,…], or a registered NAME[:key=value,…]. Either may be a strategy or a policy.
func Open(choice string) (*Candidate, error) {
	path, args, ok := script.Split(choice)
	if !ok {
		return openRegistered(choice)
	}
	source, _, err := scenario.ReadScript(path)
	if err != nil {
		return nil, err
	}
	if script.IsPolicy(source) {
		_, err := scenario.DescribeScript(source, true)
		return &Candidate{"policy", PolicySubjects(choice)}, err
	}
	loaded, err := scenario.DescribeScript(source, false)
	if err != nil {
		return nil, err
	}
	_, err = loaded.With(args)
	return &Candidate{"strategy", []Subject{{Strategy: choice}}}, err
}

func openRegistered(choice string) (*Candidate, error) {
	name, _ := spec.Split(choice)
	_, isPolicy := store.Lookup(choice)
	_, err := strategy.Parse(choice)
	switch {
	case err == nil && isPolicy:
		subjects := append(PolicySubjects(choice), Subject{Strategy: choice})
		return &Candidate{"pair of a strategy and a policy", subjects}, nil
	case err == nil:
		return &Candidate{"strategy", []Subject{{Strategy: choice}}}, nil
	case isPolicy:
		return &Candidate{"policy", PolicySubjects(choice)}, nil
	}
	var known []string
	for _, d := range strategy.All() {
		if d.Name == name || slices.Contains(d.Aliases, name) {
			return nil, err // the name is known, so the error is about its parameters
		}
		known = append(known, d.Name)
	}
	for _, d := range store.All() {
		if d.Name == name {
			return nil, fmt.Errorf("%s: a policy takes no parameters; give %s alone", choice, name)
		}
		known = append(known, d.Name)
	}
	unknown := spec.Unknown("strategy or policy", name, known)
	return nil, fmt.Errorf("%w (a script's name ends in .star; `cachenet new mine.star` writes one)", unknown)
}

// Check tries every condition, and stops at the first that the candidate fails.
func (candidate *Candidate) Check(ctx context.Context) (report Report, err error) {
	report.Kind = candidate.kind
	for i, c := range Conditions {
		for _, subject := range candidate.subjects {
			report.Verdict, err = Check(ctx, subject, c, uint64(1+i))
			if err != nil || report.Problem != "" {
				report.Failed = c.Name
				if subject.Policy != "" {
					report.Failed += " under " + subject.Strategy
				}
				return report, err
			}
			report.Cached = report.Cached || report.HitRatio > 0
		}
		report.Passed++
	}
	return report, nil
}
