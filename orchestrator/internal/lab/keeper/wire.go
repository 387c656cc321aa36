package keeper

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net"
	"os"
	"sync"
	"syscall"
	"time"

	"github.com/cachenet/cachenet/internal/version"
	"github.com/cachenet/cachenet/orchestrator/internal/define/experiment"
	"github.com/cachenet/cachenet/orchestrator/internal/lab"
	"github.com/cachenet/cachenet/orchestrator/internal/lab/api"
	"github.com/cachenet/cachenet/orchestrator/internal/lab/home"
	"github.com/cachenet/cachenet/orchestrator/internal/lab/view"
)

// A connection carries one request and its reply. Each is a byte that may bring open files, and
// then JSON. The caller cancels by closing its half.

type request struct {
	Version, Method string
	Argument        json.RawMessage
}

type reply struct {
	Fault  *fault
	Result json.RawMessage
}

type fault struct {
	Text     string
	BadInput bool
}

func faultOf(err error) *fault {
	_, bad := errors.AsType[*lab.InputError](err)
	return &fault{err.Error(), bad}
}

func (f *fault) err() error {
	if f.BadInput {
		return &lab.InputError{Cause: errors.New(f.Text)}
	}
	return errors.New(f.Text)
}

type connection struct {
	*net.UnixConn
	decoder *json.Decoder
	// received came with the other end's message, and toSend goes with ours.
	received, toSend []*os.File
	afterReply       func() // goes on sending
}

func newConnection(conn *net.UnixConn) *connection {
	return &connection{UnixConn: conn, decoder: json.NewDecoder(conn)}
}

func send[T request | reply](c *connection, message T) error {
	if err := c.sendFiles(); err != nil {
		return err
	}
	return json.NewEncoder(c).Encode(message)
}

func receive[T request | reply](c *connection) (message T, err error) {
	if err := c.receiveFiles(); err != nil {
		return message, err
	}
	return message, c.decoder.Decode(&message)
}

func closeAll(files []*os.File) {
	for _, file := range files {
		_ = file.Close()
	}
}

// dial reaches the keeper of a lab, or says why it cannot.
func dial(folder home.Folder) (*connection, error) {
	conn, err := net.DialUnix("unix", nil, &net.UnixAddr{Name: folder.Path(controlSocket)})
	switch {
	case err == nil:
		return newConnection(conn), nil
	case !folder.Exists():
		return nil, fmt.Errorf("lab %s is down", folder.Name())
	case Describe(folder).State == view.Dead:
		return nil, fmt.Errorf("the process of lab %s has ended (its log is %s); run `cachenet lab down`, and start it again", folder.Name(), folder.Path(logFile))
	}
	return nil, fmt.Errorf("lab %s is starting or ending; try again (%w)", folder.Name(), err)
}

func ask[In any](c *connection, method string, argument In) error {
	text, err := json.Marshal(argument)
	if err != nil {
		return err
	}
	return send(c, request{version.Version, method, text})
}

// hangUpAfter cancels the request when ctx ends, and gives it a while to say what it has done so far.
func (c *connection) hangUpAfter(ctx context.Context) (stop func() bool) {
	const lastWords = 20 * time.Second
	return context.AfterFunc(ctx, func() {
		_ = c.CloseWrite()
		_ = c.SetReadDeadline(time.Now().Add(lastWords))
	})
}

func await[Out any](ctx context.Context, c *connection) (result Out, err error) {
	defer c.hangUpAfter(ctx)()
	r, err := receive[reply](c)
	switch {
	case err != nil:
		return result, errors.New("the lab went down before it answered")
	case r.Fault != nil:
		return result, r.Fault.err()
	}
	return result, json.Unmarshal(r.Result, &result)
}

var (
	errHungUp    = errors.New("interrupted")
	errGoingDown = errors.New("the lab is going down")
)

// answerAll serves requests until ctx ends, and returns once none is running.
func answerAll(ctx context.Context, listener *net.UnixListener, l *lab.Lab) {
	const afterFailure = 100 * time.Millisecond
	serving, stop := context.WithCancelCause(context.WithoutCancel(ctx))
	var running sync.WaitGroup
	defer running.Wait()
	defer stop(errGoingDown)
	defer context.AfterFunc(ctx, func() { _ = listener.Close() })()
	for ctx.Err() == nil {
		if conn, err := listener.AcceptUnix(); err == nil {
			running.Go(func() { answer(serving, newConnection(conn), l) })
		} else if ctx.Err() == nil {
			time.Sleep(afterFailure) // out of descriptors, which passes
		}
	}
}

func answer(ctx context.Context, c *connection, l *lab.Lab) {
	const lastWords = 2 * time.Second
	defer func() {
		closeAll(append(c.received, c.toSend...))
		_ = c.Close()
	}()
	defer context.AfterFunc(ctx, func() { _ = c.SetDeadline(time.Now().Add(lastWords)) })()
	asked, err := receive[request](c)
	if err != nil {
		return
	}
	var r reply
	if asked.Version != version.Version {
		err = fmt.Errorf("this lab was started by cachenet %s; run `cachenet lab reload` to move it to this one", version.Version)
	} else {
		r.Result, err = c.serve(ctx, l, asked)
	}
	if err != nil {
		r = reply{Fault: faultOf(err)}
	}
	_ = send(c, r) // the caller may have gone
	if c.afterReply != nil {
		c.afterReply()
	}
}

// Reach returns the way to the lab in a folder.
func Reach(folder home.Folder) api.Caller {
	return func(ctx context.Context, method string, argument json.RawMessage) (json.RawMessage, error) {
		if method == api.ReloadMethod {
			self, err := os.Executable()
			if r, ok := readRecipe(folder); ok && err == nil && r.Program.differsFrom(self) {
				return api.Answer(argument, func(overrides []experiment.Override) (view.Rebuilt, error) {
					return r.succeed(ctx, self, folder, overrides)
				})
			}
		}
		c, err := dial(folder)
		if err != nil {
			return nil, err
		}
		defer c.Close()
		if err := ask(c, method, argument); err != nil {
			return nil, err
		}
		return await[json.RawMessage](ctx, c)
	}
}

// serve answers a request: one of the lab's own, or one that needs more than JSON.
func (c *connection) serve(ctx context.Context, l *lab.Lab, asked request) (json.RawMessage, error) {
	switch asked.Method {
	case "exec":
		return c.serveExec(ctx, l, asked.Argument)
	case "tap":
		return api.Answer(asked.Argument, func(ends [2]string) (bool, error) { return c.serveTap(ctx, l, ends) })
	}
	return api.Local(l)(c.follow(ctx, nil), asked.Method, asked.Argument)
}

// follow passes on the signals that the caller sends after its request. The context that it
// returns ends when the caller hangs up.
func (c *connection) follow(ctx context.Context, signals chan<- syscall.Signal) context.Context {
	ctx, cancel := context.WithCancelCause(ctx)
	go func() {
		defer cancel(errHungUp)
		for signal := syscall.Signal(0); c.decoder.Decode(&signal) == nil; {
			select {
			case signals <- signal:
			default:
			}
		}
	}()
	return ctx
}
