package fleet

import (
	"errors"
	"fmt"
	"io"
	"net"
	"slices"
	"sync"
	"sync/atomic"
	"syscall"
	"time"
	"unsafe"

	"golang.org/x/sys/unix"

	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/orchestrator/internal/run/runtime"
)

type answer struct {
	reply control.Reply
	err   error
}

func (a *answer) failure() error {
	if a.err == nil && a.reply.Fault != nil {
		return a.reply.Fault
	}
	return a.err
}

// member is the connection to one router process.
type member struct {
	name    string
	routers []int
	conn    *net.UnixConn
	raw     syscall.RawConn
	unsent  []byte // frames that Request and Wake have queued
	// writing guards unwritten and writeSome.
	unwritten []byte
	writeSome func(fd uintptr) bool
	writing   sync.Mutex
	replied   atomic.Bool // a reply has come since the watchdog's last tick

	mu      sync.Mutex
	waiting []chan answer // one for each unanswered command, oldest first
	lost    error         // why the connection was closed
}

func newMember(name string, conn *net.UnixConn, eventPipe int) (*member, error) {
	if _, _, err := conn.WriteMsgUnix([]byte{0}, unix.UnixRights(eventPipe), nil); err != nil {
		return nil, fmt.Errorf("it exited as it started: %w", err)
	}
	raw, err := conn.SyscallConn()
	m := &member{name: name, conn: conn, raw: raw}
	// A raw system call, as in the routers, does not wake Go's monitor thread.
	m.writeSome = func(fd uintptr) bool {
		for len(m.unwritten) > 0 {
			start := unsafe.Pointer(&m.unwritten[0])
			n, _, errno := unix.RawSyscall(unix.SYS_WRITE, fd, uintptr(start), uintptr(len(m.unwritten)))
			if errno == 0 {
				m.unwritten = m.unwritten[n:]
			} else if errno != unix.EINTR {
				return errno != unix.EAGAIN
			}
		}
		return true
	}
	return m, err
}

// write ignores errors, since readReplies reports a broken connection.
func (m *member) write(frames []byte) {
	m.unwritten = frames
	_ = m.raw.Write(m.writeSome)
}

func (m *member) flush() {
	m.writing.Lock()
	defer m.writing.Unlock()
	m.write(m.unsent)
	m.unsent = m.unsent[:0]
}

func (m *member) ask(frame []byte) <-chan answer {
	m.writing.Lock()
	defer m.writing.Unlock()
	answered := m.expect()
	m.write(frame)
	return answered
}

// ping never blocks, so that the watchdog goes on while a frozen router's socket is full.
func (m *member) ping(frame []byte) {
	if m.writing.TryLock() {
		m.expect()
		go func() {
			defer m.writing.Unlock()
			m.write(frame)
		}()
	}
}

// awaitingReply reports whether any command is unanswered.
func (m *member) awaitingReply() bool {
	m.mu.Lock()
	defer m.mu.Unlock()
	return len(m.waiting) > 0
}

// expect returns the channel for the reply to the next command. The caller holds writing.
func (m *member) expect() <-chan answer {
	m.mu.Lock()
	defer m.mu.Unlock()
	answered := make(chan answer, 1)
	if m.lost != nil {
		answered <- answer{err: m.lost}
	} else {
		m.waiting = append(m.waiting, answered)
	}
	return answered
}

// disconnect closes the connection and fails all unanswered commands. It returns the first reason that it was given.
func (m *member) disconnect(reason error) error { return m.lose(fmt.Errorf("%s %w", m.name, reason)) }

// lose is disconnect, for a reason that need not name the process.
func (m *member) lose(reason error) error {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.lost == nil {
		m.lost = reason
		_ = m.conn.Close()
		for _, answered := range m.waiting {
			answered <- answer{err: m.lost}
		}
		m.waiting = nil
	}
	return m.lost
}

// readReplies runs until the connection ends, and says why it did.
func (f *Fleet) readReplies(m *member) error {
	const readSize = 1024
	var unread []byte
	for {
		kind, body, rest, err := control.NextFrame(unread)
		switch {
		case err != nil:
			return f.readCrash(m, unread)
		case body == nil:
			unread = slices.Grow(unread, readSize)
			n, err := m.conn.Read(unread[len(unread):cap(unread)])
			if err != nil {
				return m.disconnect(errors.New("exited or was killed"))
			}
			unread = unread[:len(unread)+n]
			continue
		case kind == control.StatusFrame:
			m.replied.Store(true) // a slow script is not a frozen process
			if err := f.scripts.hear(m, body, len(f.members)); err != nil {
				return f.abort(err)
			}
		case m.deliver(kind, body, &f.printer) != nil:
			return m.disconnect(fmt.Errorf("sent a %w", control.ErrFrame))
		}
		unread = append(unread[:0], rest...)
	}
}

// readCrash reads on from bytes that are no frame, since they may begin the report of a crash.
func (f *Fleet) readCrash(m *member, start []byte) error {
	const maxBytes = 64 << 10
	_ = m.conn.SetReadDeadline(time.Now().Add(time.Second))
	more, _ := io.ReadAll(io.LimitReader(m.conn, maxBytes))
	reason := f.scripts.explain(append(start, more...))
	if _, isFault := errors.AsType[*control.Fault](reason); isFault {
		return f.abort(reason)
	}
	return m.disconnect(reason)
}

func (m *member) deliver(kind control.FrameKind, body []byte, printer *runtime.Printer) (err error) {
	var a answer
	a.reply, err = control.DecodeReply(kind, body)
	if err != nil {
		return err
	}
	if a.reply.Error != "" {
		a.err = fmt.Errorf("%s: %s", m.name, a.reply.Error)
	}
	printer.Show(&a.reply)
	m.replied.Store(true)
	m.mu.Lock()
	defer m.mu.Unlock()
	if len(m.waiting) == 0 {
		return control.ErrFrame
	}
	m.waiting[0] <- a
	m.waiting = m.waiting[1:]
	return nil
}
