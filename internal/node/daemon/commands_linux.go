package daemon

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"

	"golang.org/x/sys/unix"

	"github.com/cachenet/cachenet/internal/limit"
	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/internal/node/host"
)

const readSize = 4096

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
		rest, err := d.handleFrames(c.unread[:len(c.unread)+int(n)])
		if err != nil {
			d.stop(err)
			return
		}
		c.unread = append(c.unread[:0], rest...)
	}
}

// handleFrames carries out the complete frames, and returns the bytes of an incomplete last one.
func (d *daemon) handleFrames(frames []byte) (rest []byte, err error) {
	for {
		kind, body, rest, err := control.NextFrame(frames)
		if body == nil {
			return rest, err
		}
		frames = rest
		switch {
		case kind == control.JSONFrame:
			if err := d.handleCommand(body); err != nil {
				return nil, err
			}
		case d.host == nil:
		case kind == control.RequestFrame:
			number, request := control.DecodeRequest(body)
			d.updateClockIf(request.Traced)
			d.host.Request(number, &request)
		case kind == control.WakeFrame:
			d.host.Wake(control.DecodeWake(body))
			d.drain()
			d.host.ControlInFlight-- // the orchestrator counts a wake as in flight until it is handled
		}
	}
}

func (d *daemon) handleCommand(body []byte) error {
	var command control.Command
	if err := json.Unmarshal(body, &command); err != nil {
		return fmt.Errorf("%w: %w", control.ErrFrame, err)
	}
	reply := d.do(&command)
	d.finishTurn() // the events that a command causes come before its reply
	var err error
	d.commands.reply, err = reply.AppendFrame(d.commands.reply[:0])
	if err == nil {
		err = d.write(d.commands.reply)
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
	case op == control.OpListen, op == control.OpAppFaces, op == control.OpPeer:
		reply.AppFaces, err = d.doAppCommand(command)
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
		d.forwardStdout()
		d.host.AttachDiagnostics(command.Op, &reply)
	}
	return reply
}

// routerByNumber returns nil for an origin behind a gateway, and for a router of another process.
func (d *daemon) routerByNumber(number int) *router {
	if index, found := d.host.Index(number); found && index < len(d.routers) {
		return d.routers[index]
	}
	return nil
}

func (d *daemon) doAppCommand(command *control.Command) ([]control.AppFace, error) {
	switch r := d.routerByNumber(command.Router); {
	case r == nil:
		return nil, nil
	case command.Op == control.OpListen:
		return nil, r.listenForApps()
	case command.Op == control.OpPeer:
		return nil, r.routeToPeer(command.Peer)
	default:
		return r.listAppFaces(), nil
	}
}

// followUp does the process's share of a command that the host has carried out.
func (d *daemon) followUp(op control.Op) {
	if op == control.OpStart {
		setSchedulingPolicy(true)
	}
	for _, r := range d.routers {
		if r.apps.listener != nil {
			r.reopenAppFaces()
		}
		if op == control.OpReset {
			r.socket.ResetDrops()
		}
	}
}

func (d *daemon) addDrops(samples []control.Sample) {
	for i := range samples {
		if r := d.routerByNumber(samples[i].Router); r != nil {
			drops, complete := r.socket.Drops()
			samples[i].KernelDrops = drops
			samples[i].KernelDropsUnknown = !complete
		}
	}
}

func (d *daemon) configure(setup *control.Setup) (err error) {
	for _, r := range d.routers {
		for p := range r.eachAppFace {
			r.closeFace(p)
		}
	}
	limit.End()
	d.host = nil
	d.events.backlog = nil
	if setup == nil {
		return nil
	}
	if len(setup.Routers) < len(d.routers) {
		return control.ErrFrame
	}
	for index, r := range d.routers {
		r.connect(&setup.Routers[index])
	}
	setSchedulingPolicy(setup.Paced)
	if d.pack != nil {
		d.pack.heap.Do(func() { prepareHeap(len(d.routers)) })
	}
	if err := d.limitScripts(setup); err != nil {
		return err
	}
	d.host, err = host.New(setup, d)
	d.catchUp()
	return err
}
