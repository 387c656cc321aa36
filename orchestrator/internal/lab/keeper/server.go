package keeper

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net"
	"sync"
	"syscall"
	"time"

	"github.com/cachenet/cachenet/internal/version"
	"github.com/cachenet/cachenet/orchestrator/internal/lab"
	"github.com/cachenet/cachenet/orchestrator/internal/lab/api"
)

var (
	errInterrupted = errors.New("interrupted")
	errGoingDown   = errors.New("the lab is going down")
)

// serveConnections serves requests until ctx ends, and returns once none is running.
func serveConnections(ctx context.Context, listener *net.UnixListener, l *lab.Lab) {
	const retryDelay = 100 * time.Millisecond
	serving, stop := context.WithCancelCause(context.WithoutCancel(ctx))
	var running sync.WaitGroup
	defer running.Wait()
	defer stop(errGoingDown)
	defer context.AfterFunc(ctx, func() { _ = listener.Close() })()
	for ctx.Err() == nil {
		if conn, err := listener.AcceptUnix(); err == nil {
			running.Go(func() { serveConnection(serving, newConnection(conn), l) })
		} else if ctx.Err() == nil {
			time.Sleep(retryDelay) // out of file descriptors, which is temporary
		}
	}
}

func serveConnection(ctx context.Context, c *connection, l *lab.Lab) {
	const gracePeriod = 2 * time.Second
	defer func() {
		closeAll(append(c.received, c.toSend...))
		_ = c.Close()
	}()
	defer context.AfterFunc(ctx, func() { _ = c.SetDeadline(time.Now().Add(gracePeriod)) })()
	req, err := receive[request](c)
	if err != nil {
		return
	}
	var r reply
	if req.Version != version.Version {
		const format = "this lab was started by cachenet %s; run `cachenet lab reload` to move it to this one"
		err = fmt.Errorf(format, version.Version)
	} else {
		r.Result, err = c.serve(ctx, l, req)
	}
	if err != nil {
		r = reply{Fault: faultOf(err)}
	}
	_ = send(c, r) // the client may have gone
	if c.afterReply != nil {
		c.afterReply()
	}
}

// serve dispatches a request: exec and tap pass files or a stream, and the rest are the lab's own methods.
func (c *connection) serve(ctx context.Context, l *lab.Lab, req request) (json.RawMessage, error) {
	switch req.Method {
	case "exec":
		return c.serveExec(ctx, l, req.Argument)
	case "tap":
		return api.Answer(req.Argument, func(ends [2]string) (bool, error) { return c.serveTap(ctx, l, ends) })
	}
	return api.Local(l)(c.watchClient(ctx, nil), req.Method, req.Argument)
}

// watchClient forwards the signals that the client sends after its request. The context that it
// returns ends when the client disconnects.
func (c *connection) watchClient(ctx context.Context, signals chan<- syscall.Signal) context.Context {
	ctx, cancel := context.WithCancelCause(ctx)
	go func() {
		defer cancel(errInterrupted)
		for signal := syscall.Signal(0); c.decoder.Decode(&signal) == nil; {
			select {
			case signals <- signal:
			default:
			}
		}
	}()
	return ctx
}
