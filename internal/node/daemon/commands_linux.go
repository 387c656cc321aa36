package daemon

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"unsafe"

	"golang.org/x/sys/unix"

	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/internal/node/host"
)

const readSize = 4096

type controlSocket struct {
	file   *os.File
	fd     uintptr
	unread []byte
	reply  []byte // the last, whose room the next one uses
	// passed is the descriptor that came last with a command, until it is taken. 0 is none.
	passed  int
	message unix.Msghdr
	vector  unix.Iovec
	rights  [4]uint64 // room for one descriptor, aligned as the kernel wants it
}

// read takes what the socket holds into room, without blocking.
func (c *controlSocket) read(room []byte) (n uintptr, errno unix.Errno) {
	rights := unsafe.Slice((*byte)(unsafe.Pointer(&c.rights)), unsafe.Sizeof(c.rights))
	c.vector.Base, c.message.Iov, c.message.Control = &room[0], &c.vector, &rights[0]
	c.vector.SetLen(len(room))
	c.message.SetIovlen(1)
	c.message.SetControllen(len(rights))
	n, _, errno = unix.RawSyscall(unix.SYS_RECVMSG, c.fd, uintptr(unsafe.Pointer(&c.message)), unix.MSG_CMSG_CLOEXEC)
	if errno == 0 && c.message.Controllen > 0 {
		c.passed, _ = passedDescriptor(rights[:c.message.Controllen])
	}
	return n, errno
}

func (c *controlSocket) takePassed() (fd int) {
	fd, c.passed = c.passed, 0
	return fd
}

// write tries a raw call first, which leaves the runtime's monitor thread asleep.
func (c *controlSocket) write(frame []byte) (err error) {
	if n, _, errno := unix.RawSyscall(unix.SYS_WRITE, c.fd, uintptr(unsafe.Pointer(&frame[0])), uintptr(len(frame))); errno == 0 {
		frame = frame[n:]
	}
	if len(frame) > 0 {
		_, err = c.file.Write(frame)
	}
	return err
}

func newControlSocket(conn int) (controlSocket, error) {
	if err := unix.SetNonblock(conn, true); err != nil {
		return controlSocket{}, fmt.Errorf("control socket: %w", err)
	}
	return controlSocket{file: os.NewFile(uintptr(conn), "control"), fd: uintptr(conn)}, nil
}

// readCommands reads until the socket would block, since a hang-up may share its edge with data.
func (d *daemon) readCommands() {
	for c := &d.commands; ; {
		c.unread = slices.Grow(c.unread, readSize)
		n, errno := c.read(c.unread[len(c.unread):cap(c.unread)])
		switch {
		case errno == unix.EAGAIN:
			return
		case errno == unix.EINTR:
			continue
		case errno != 0 || n == 0:
			d.stop(io.EOF)
			return
		}
		rest, err := d.obey(c.unread[:len(c.unread)+int(n)])
		if err != nil {
			d.stop(err)
			return
		}
		c.unread = append(c.unread[:0], rest...)
	}
}

func (d *daemon) obey(frames []byte) (rest []byte, err error) {
	for {
		kind, body, rest, err := control.NextFrame(frames)
		if body == nil {
			return rest, err
		}
		frames = rest
		switch {
		case kind == control.JSONFrame:
			if err := d.answer(body); err != nil {
				return nil, err
			}
		case d.host == nil:
		case kind == control.RequestFrame:
			router, request := control.DecodeRequest(body)
			d.timeTrace(request.Traced)
			d.host.Request(router, &request)
		case kind == control.WakeFrame:
			d.host.Wake(control.DecodeWake(body))
			d.drain()
			d.host.ControlInFlight-- // the orchestrator counts a wake as under way until it is dealt with
		}
	}
}

func (d *daemon) answer(body []byte) error {
	var command control.Command
	if err := json.Unmarshal(body, &command); err != nil {
		return fmt.Errorf("%w: %w", control.ErrFrame, err)
	}
	reply := d.do(&command)
	d.finishTurn() // the events that a command causes come before its reply
	var err error
	if d.commands.reply, err = reply.AppendFrame(d.commands.reply[:0]); err == nil {
		err = d.commands.write(d.commands.reply)
	}
	if errors.Is(err, unix.EPIPE) || errors.Is(err, unix.ECONNRESET) {
		return io.EOF
	}
	return err
}

func (d *daemon) do(command *control.Command) (reply control.Reply) {
	var err error
	switch op := command.Op; {
	case op == control.OpConfigure:
		err = d.configure(command.Setup)
	case op == control.OpAdopt:
		err = d.adopt()
	case op == control.OpPing:
	case d.host == nil:
		reply.Error = "the router is not configured"
	case op == control.OpListen, op == control.OpGuests, op == control.OpPeer:
		reply.Guests, err = d.serveGuests(command)
	default:
		reply = d.host.Do(command)
		if op != control.OpSample {
			d.followUp(op)
		} else if command.Drops {
			d.addDrops(reply.Samples)
		}
	}
	if fault, ok := errors.AsType[*control.Fault](err); ok {
		reply.Fault = fault
	} else if err != nil {
		reply.Error = err.Error()
	}
	if d.host != nil {
		d.passOnStdout()
		d.host.AttachDiagnostics(command.Op, &reply)
	}
	return reply
}

// stationOf returns nil for an origin behind a gateway, and for a router of another process.
func (d *daemon) stationOf(router int) *station {
	if place, found := d.host.Place(router); found && place < len(d.stations) {
		return d.stations[place]
	}
	return nil
}

func (d *daemon) serveGuests(command *control.Command) ([]control.Guest, error) {
	switch s := d.stationOf(command.Router); {
	case s == nil:
		return nil, nil
	case command.Op == control.OpListen:
		return nil, s.welcome()
	case command.Op == control.OpPeer:
		return nil, s.routeToPeer(command.Peer)
	default:
		return s.listGuests(), nil
	}
}

// followUp does the process's share of a command that the host has carried out.
func (d *daemon) followUp(op control.Op) {
	if op == control.OpStart {
		schedule(true)
	}
	for _, s := range d.stations {
		if s.guests.listener != nil {
			s.reopenGuestFaces()
		}
		if op == control.OpReset {
			s.socket.ResetDrops()
		}
	}
}

func (d *daemon) addDrops(samples []control.Sample) {
	for i := range samples {
		if s := d.stationOf(samples[i].Router); s != nil {
			drops, complete := s.socket.Drops()
			samples[i].KernelDrops, samples[i].KernelDropsUnknown = drops, !complete
		}
	}
}

func (d *daemon) configure(setup *control.Setup) (err error) {
	for _, s := range d.stations {
		for guest := range s.eachGuest {
			s.dismiss(guest)
		}
	}
	if d.host, d.events.backlog = nil, nil; setup == nil {
		return nil
	}
	if len(setup.Routers) < len(d.stations) {
		return control.ErrFrame
	}
	for place, s := range d.stations {
		s.connect(&setup.Routers[place])
	}
	schedule(setup.Paced)
	if d.pack != nil {
		d.pack.heap.Do(func() { prepareHeap(len(d.stations)) })
	}
	d.host, err = host.New(setup, d)
	d.catchUp()
	return err
}
