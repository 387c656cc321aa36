package daemon

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"time"
	"unsafe"

	"golang.org/x/sys/unix"

	"github.com/cachenet/cachenet/internal/node/control"
)

const (
	// A write of up to PIPE_BUF bytes is whole or nothing, so routers do not garble each other.
	atomicWrite = 4096 / control.EventSize * control.EventSize
	pipeRetry   = time.Millisecond
)

type eventWriter struct {
	fd      int
	backlog []byte
}

// receivePipe takes the event pipe, which is the first thing that the orchestrator sends.
func receivePipe(conn int) (fd int, err error) {
	rights := make([]byte, unix.CmsgSpace(4))
	n, size := 0, 0
	for err = unix.EINTR; errors.Is(err, unix.EINTR); {
		n, size, _, _, err = unix.Recvmsg(conn, make([]byte, 1), rights, unix.MSG_CMSG_CLOEXEC)
	}
	switch {
	case err != nil:
		return 0, fmt.Errorf("control socket: %w", err)
	case n == 0:
		return 0, io.EOF
	}
	return passedDescriptor(rights[:size])
}

func passedDescriptor(rights []byte) (fd int, err error) {
	if messages, _ := unix.ParseSocketControlMessage(rights); len(messages) == 1 {
		if fds, _ := unix.ParseUnixRights(&messages[0]); len(fds) == 1 {
			return fds[0], nil
		}
	}
	return 0, control.ErrFrame
}

// reportBeforeSending runs before packets leave, so that the orchestrator learns that a control packet was sent before
// it learns that it arrived. The events of requests cause nothing, and can wait for the end of the turn.
func (d *daemon) reportBeforeSending() {
	isCause := func(e control.Event) bool { return !e.Kind.OfRequest() }
	if h := d.host; h != nil && (h.ControlInFlight != 0 || slices.ContainsFunc(h.Events, isCause)) {
		d.report()
	}
}

// report writes the host's events to the pipe. What does not fit stays in the backlog.
func (d *daemon) report() {
	w := &d.events
	if h := d.host; h != nil {
		for i := range h.Events {
			w.backlog = h.Events[i].Append(w.backlog)
		}
		if h.ControlInFlight != 0 {
			change := control.Event{Kind: control.ControlInFlight, ID: uint32(h.ControlInFlight)}
			w.backlog = change.Append(w.backlog)
		}
		h.Events = h.Events[:0]
		h.ControlInFlight = 0
	}
	written := 0
	for written < len(w.backlog) {
		size := min(len(w.backlog)-written, atomicWrite)
		start := unsafe.Pointer(&w.backlog[written])
		if _, _, errno := unix.RawSyscall(unix.SYS_WRITE, uintptr(w.fd), uintptr(start), uintptr(size)); errno != 0 {
			break // the pipe is full; blocking here could deadlock with an orchestrator that is writing to us
		}
		written += size
	}
	w.backlog = append(w.backlog[:0], w.backlog[written:]...)
}
