package fleet

import (
	"errors"
	"fmt"
	"os"
	"syscall"
	"time"
	"unsafe"

	"golang.org/x/sys/unix"

	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/internal/node/monotonic"
)

const (
	pipeBytes = 1 << 20
	// A read gives up after this long, so that its caller notices a failure or Ctrl-C.
	maxWait = 100 * time.Millisecond
)

// eventPipe is the pipe that every router writes its events to.
type eventPipe struct {
	writeEnd int
	readEnd  *os.File
	readFD   uintptr
	raw      syscall.RawConn
	readSome func(fd uintptr) bool
	deadline time.Duration
	buffer   []byte
	events   []control.Event
}

func newEventPipe() (*eventPipe, error) {
	var ends [2]int
	if err := unix.Pipe2(ends[:], unix.O_NONBLOCK|unix.O_CLOEXEC); err != nil {
		return nil, fmt.Errorf("making the event pipe: %w", err)
	}
	_, _ = unix.FcntlInt(uintptr(ends[0]), unix.F_SETPIPE_SZ, pipeBytes) // routers retry when it is full
	p := &eventPipe{
		writeEnd: ends[1], readFD: uintptr(ends[0]), readEnd: os.NewFile(uintptr(ends[0]), "events"),
		buffer: make([]byte, pipeBytes/control.EventSize*control.EventSize),
	}
	p.readSome = func(fd uintptr) bool {
		n, _, errno := unix.RawSyscall(unix.SYS_READ, fd, uintptr(unsafe.Pointer(&p.buffer[0])), uintptr(len(p.buffer)))
		for at := 0; errno == 0 && at+control.EventSize <= int(n); at += control.EventSize {
			p.events = append(p.events, control.DecodeEvent(p.buffer[at:]))
		}
		return errno != unix.EAGAIN
	}
	var err error
	p.raw, err = p.readEnd.SyscallConn()
	return p, err
}

// read returns the events that are ready. With none, it waits for the first, at most until the given time.
func (p *eventPipe) read(until time.Duration) []control.Event {
	p.events = p.events[:0]
	now := monotonic.Now()
	if until <= now {
		p.readSome(p.readFD)
		return p.events
	}
	// Moving the deadline costs more than a request does, so an earlier one that has not passed is kept.
	if p.deadline <= now || p.deadline > until {
		p.deadline = min(until, now+maxWait)
		_ = p.readEnd.SetReadDeadline(time.Now().Add(p.deadline - now))
	}
	_ = p.raw.Read(p.readSome) // it fails only at the deadline
	return p.events
}

func (p *eventPipe) close() error { return errors.Join(p.readEnd.Close(), unix.Close(p.writeEnd)) }
