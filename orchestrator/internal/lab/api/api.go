// Package api is a lab's methods with JSON arguments and results. They work alike whether the lab is
// in this process, in another, or in a browser.
package api

import (
	"context"
	"encoding/json"
	"fmt"

	"github.com/cachenet/cachenet/orchestrator/internal/lab"
)

// ReloadMethod is the name under which a Caller sees Reload.
const ReloadMethod = "reload"

// The methods of lab.Lab.
var (
	Network = method("network", (*lab.Lab).Network)
	Layout  = method("layout", (*lab.Lab).Layout)
	Show    = method("show", (*lab.Lab).Show)
	Get     = method("get", (*lab.Lab).Get)
	Change  = method("change", (*lab.Lab).Change)
	Route   = method("route", (*lab.Lab).Route)
	Where   = method("where", (*lab.Lab).Where)
	Reset   = method("reset", (*lab.Lab).Reset)
	Reload  = method(ReloadMethod, (*lab.Lab).Reload)
	Replay  = method("replay", (*lab.Lab).Replay)
)

// Caller calls a lab's method by name. A bad argument gives a *lab.InputError.
type Caller func(ctx context.Context, method string, argument json.RawMessage) (json.RawMessage, error)

// Method calls one method of a lab.
type Method[In, Out any] func(ctx context.Context, call Caller, argument In) (Out, error)

var handlers = map[string]func(context.Context, *lab.Lab, json.RawMessage) (json.RawMessage, error){}

// Local returns the Caller of a lab in this process.
func Local(l *lab.Lab) Caller {
	return func(ctx context.Context, method string, argument json.RawMessage) (json.RawMessage, error) {
		if handle := handlers[method]; handle != nil {
			return handle(ctx, l, argument)
		}
		return nil, unknown(method)
	}
}

func unknown(method string) error {
	return &lab.InputError{Cause: fmt.Errorf("this lab cannot be asked for %q", method)}
}

// Answer decodes a JSON argument, calls do with it, and encodes the result.
func Answer[In, Out any](text json.RawMessage, do func(In) (Out, error)) (json.RawMessage, error) {
	var argument In
	if err := json.Unmarshal(text, &argument); err != nil {
		return nil, &lab.InputError{Cause: err}
	}
	result, err := do(argument)
	if err != nil {
		return nil, err
	}
	return json.Marshal(result)
}

// method registers the handler of a method, and returns the function by which clients call it.
func method[In, Out any](name string, do func(*lab.Lab, context.Context, In) (Out, error)) Method[In, Out] {
	handlers[name] = func(ctx context.Context, l *lab.Lab, text json.RawMessage) (json.RawMessage, error) {
		return Answer(text, func(argument In) (Out, error) { return do(l, ctx, argument) })
	}
	return func(ctx context.Context, call Caller, argument In) (result Out, err error) {
		text, err := json.Marshal(argument)
		if err == nil {
			text, err = call(ctx, name, text)
		}
		if err != nil {
			return result, err
		}
		return result, json.Unmarshal(text, &result)
	}
}
