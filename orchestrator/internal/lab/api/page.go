package api

import (
	"context"
	"encoding/json"

	"github.com/cachenet/cachenet/orchestrator/internal/define/experiment"
	"github.com/cachenet/cachenet/orchestrator/internal/lab/view"
)

// ForPage answers the requests of a lab's page. It allows nothing that names a file or an address.
func ForPage(call Caller) Caller {
	return func(ctx context.Context, method string, argument json.RawMessage) (json.RawMessage, error) {
		switch method {
		case "network", "layout", "show", "where", "get", "change", "reset":
			return call(ctx, method, argument)
		case "replay":
			return Answer(argument, func(load struct{ Requests, Rate string }) (view.Replay, error) {
				return Replay(ctx, call, []experiment.Override{
					{Setting: "requests", Value: []string{load.Requests}},
					{Setting: "rate", Value: []string{load.Rate}},
					{Setting: "warmup", Value: []string{"0"}},
					{Setting: "replay", Value: []string{"paced"}},
				})
			})
		}
		return nil, unknown(method)
	}
}
