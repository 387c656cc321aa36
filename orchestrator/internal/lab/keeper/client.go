package keeper

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net"
	"os"
	"time"

	"github.com/cachenet/cachenet/internal/version"
	"github.com/cachenet/cachenet/orchestrator/internal/define/experiment"
	"github.com/cachenet/cachenet/orchestrator/internal/lab/api"
	"github.com/cachenet/cachenet/orchestrator/internal/lab/home"
	"github.com/cachenet/cachenet/orchestrator/internal/lab/view"
)

var errWentDown = errors.New("the lab went down before it answered")

// Caller returns the Caller of the lab in a folder.
func Caller(folder home.Folder) api.Caller {
	return func(ctx context.Context, method string, argument json.RawMessage) (json.RawMessage, error) {
		if method == api.ReloadMethod {
			self, err := os.Executable()
			m, ok := readManifest(folder)
			if ok && err == nil && (m.Program.differsFrom(self) || runawayIn(folder) != nil) {
				return api.Answer(argument, func(overrides []experiment.Override) (view.Rebuilt, error) {
					return m.restart(ctx, self, folder, overrides)
				})
			}
		}
		c, err := dial(folder)
		if err != nil {
			return nil, err
		}
		defer c.Close()
		if err := sendRequest(c, method, argument); err != nil {
			return nil, err
		}
		result, err := awaitReply[json.RawMessage](ctx, c)
		if errors.Is(err, errWentDown) {
			err = cmp.Or(brokenByScript(folder), err)
		}
		return result, err
	}
}

// dial connects to the keeper of a lab, or says why it cannot.
func dial(folder home.Folder) (*connection, error) {
	conn, err := net.DialUnix("unix", nil, &net.UnixAddr{Name: folder.Path(controlSocket)})
	switch {
	case err == nil:
		return newConnection(conn), nil
	case !folder.Exists():
		return nil, fmt.Errorf("lab %s is down", folder.Name())
	case runawayIn(folder) != nil:
		return nil, brokenByScript(folder)
	case Describe(folder).State == view.Dead:
		const format = "the process of lab %s has ended (its log is %s); run `cachenet lab down`, and start it again"
		return nil, fmt.Errorf(format, folder.Name(), folder.Path(logFile))
	}
	return nil, fmt.Errorf("lab %s is starting or ending; try again (%w)", folder.Name(), err)
}

func sendRequest[In any](c *connection, method string, argument In) error {
	text, err := json.Marshal(argument)
	if err != nil {
		return err
	}
	return send(c, request{version.Version, method, text})
}

// cancelOnDone cancels the request when ctx ends, and leaves the keeper some time to send a partial result.
func (c *connection) cancelOnDone(ctx context.Context) (stop func() bool) {
	const gracePeriod = 20 * time.Second
	return context.AfterFunc(ctx, func() {
		_ = c.CloseWrite()
		_ = c.SetReadDeadline(time.Now().Add(gracePeriod))
	})
}

func awaitReply[Out any](ctx context.Context, c *connection) (result Out, err error) {
	defer c.cancelOnDone(ctx)()
	r, err := receive[reply](c)
	switch {
	case err != nil:
		return result, errWentDown
	case r.Fault != nil:
		return result, r.Fault.err()
	}
	return result, json.Unmarshal(r.Result, &result)
}
