// Package child does work that runs scripts in a child process, which a runaway script may end: see the package limit.
//
// A child is this program, started again. It does one task at a time, and is kept for the next. It exits when its
// parent does, however that ends.
package child

import (
	"context"
	"errors"
	"fmt"

	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/orchestrator/internal/child/plain"
)

// News is what a task tells its caller while it runs.
type News struct {
	Requests int64 // that have ended since the last news
	Note     string
}

// Task is work that a child can do. In and Out must be plain data.
type Task[In, Out any] struct {
	name string
	work func(ctx context.Context, in In, tell func(News)) (Out, error)
}

// tasks holds every Task by its name, with its input and output as bytes.
var tasks = map[string]func(ctx context.Context, in []byte, tell func(News)) ([]byte, error){}

// Define makes a task. It is for a package-level variable, so that the child knows the task too.
func Define[In, Out any](name string, work func(context.Context, In, func(News)) (Out, error)) Task[In, Out] {
	tasks[name] = func(ctx context.Context, encoded []byte, tell func(News)) ([]byte, error) {
		in, err := plain.Decode[In](encoded)
		if err != nil {
			return nil, err
		}
		out, err := work(ctx, in, tell)
		encoded, encodeErr := plain.Encode(&out)
		return encoded, errors.Join(err, encodeErr)
	}
	return Task[In, Out]{name, work}
}

// Run does the task in a child or, where there are none, in this process. hear may be nil.
//
// If a script ends the child, the error is a *control.Fault, which names script unless the child said more.
// Of an error that the task returns, only the text is kept.
func (t Task[In, Out]) Run(ctx context.Context, script string, in In, hear func(News)) (out Out, err error) {
	if hear == nil {
		hear = func(News) {}
	}
	if !Available() {
		return t.work(ctx, in, hear)
	}
	encoded, err := plain.Encode(&in)
	if err != nil {
		return out, err
	}
	p, err := takeProcess()
	if err != nil {
		return out, fmt.Errorf("starting a process for %s: %w", script, err)
	}
	result, answered := p.do(ctx, message{Task: t.name, Value: encoded}, hear)
	if !answered {
		status := p.explain(script)
		if ctx.Err() != nil {
			return out, context.Cause(ctx)
		}
		return out, control.FaultOf(status)
	}
	putBack(p)
	if result.Value != nil {
		out, err = plain.Decode[Out](result.Value)
	}
	switch {
	case result.Error == "":
		return out, err
	case ctx.Err() != nil:
		return out, context.Cause(ctx)
	}
	return out, errors.New(result.Error)
}
