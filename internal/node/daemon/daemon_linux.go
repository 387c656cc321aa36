// Package daemon is the router process: a host, joined to its sockets, its timer and its orchestrator.
package daemon

import (
	"errors"
	"io"
	"net/netip"
	"os"
	"sync"

	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/internal/node/host"
	"github.com/cachenet/cachenet/internal/node/link"
	"github.com/cachenet/cachenet/internal/node/monotonic"
	"github.com/cachenet/cachenet/internal/node/packet"
)

// daemon has a goroutine for each thing that can wake it. They take turns under the lock.
type daemon struct {
	sync.Mutex
	host           *host.Host // nil between runs
	stations       []*station // by place
	pack           *pack      // nil in a process of one router
	batcher        *link.Batcher
	received       packet.Packet
	controlPackets int // received

	commands controlSocket
	events   eventWriter
	stdout   int // the pipe that a scheme's printing comes out of
	timer    *timer
	done     chan error
}

// Run serves the orchestrator on conn, a blocking Unix stream socket, until that closes.
// Its router listens on address. With the zero address it is packed, and is sent its routers' sockets.
func Run(conn int, address netip.AddrPort) error {
	d := &daemon{done: make(chan error, 1)}
	var err error
	if d.events.fd, err = receivePipe(conn); err != nil {
		return ignoreHangUp(err)
	}
	if d.commands, err = newControlSocket(conn); err != nil {
		return err
	}
	if d.stdout, err = captureStdout(); err != nil {
		return err
	}
	if d.timer, err = newTimer(); err != nil {
		return err
	}
	if d.batcher, err = link.NewBatcher(d.reportCauses); err != nil {
		return err
	}
	if address.IsValid() {
		err = d.listen(address)
	} else {
		err = d.openPack()
	}
	if err != nil {
		return err
	}
	go d.whenReadable(d.commands.file, d.readCommands)
	go d.whenReadable(d.timer.file, d.timer.fired)
	return ignoreHangUp(<-d.done)
}

func (d *daemon) listen(address netip.AddrPort) error {
	socket, err := link.Listen(address)
	if err == nil {
		s := d.addStation(socket)
		go d.whenReadable(os.NewFile(uintptr(socket), "udp"), func() { d.readWhile(s.readBatch) })
	}
	return err
}

func ignoreHangUp(err error) error {
	if errors.Is(err, io.EOF) {
		return nil
	}
	return err
}

func (d *daemon) stop(err error) {
	select {
	case d.done <- err:
	default:
	}
}

// whenReadable takes a turn each time that file becomes readable. Staying inside one Read keeps
// the poller's edge, so read need not go on until it would block.
func (d *daemon) whenReadable(file *os.File, read func()) {
	raw, err := file.SyscallConn()
	if err == nil {
		err = raw.Read(func(uintptr) bool {
			d.turn(read)
			return false
		})
	}
	d.stop(err)
}

// turn runs work at the present time, and then whatever that leads to.
func (d *daemon) turn(work func()) {
	d.Lock()
	defer d.Unlock()
	d.catchUp()
	work()
	d.finishTurn()
}

func (d *daemon) catchUp() {
	if d.host != nil {
		d.host.SetClock(monotonic.Now())
		d.drain()
	}
}

func (d *daemon) drain() {
	for more := d.host != nil; more; {
		more = d.host.Step()
	}
}

func (d *daemon) finishTurn() {
	d.drain()
	d.report()
	d.batcher.Flush()
	if d.host != nil {
		d.timer.fireBy(d.host.Deadline())
	}
	if len(d.events.backlog) > 0 {
		d.timer.fireBy(monotonic.Now() + pipeRetry)
	}
}

func (d *daemon) readWhile(readMore func() bool) {
	for readMore() {
		// The other goroutines get no turn during a flood, so their work is done here.
		d.readCommands()
		d.finishTurn()
		d.catchUp()
	}
}

// countControl lets the orchestrator notice messages that go to and fro for ever.
func (d *daemon) countControl(isControl bool) {
	const many = 1024
	if !isControl {
		return
	}
	if d.controlPackets++; d.controlPackets%many == 0 {
		d.host.Events = append(d.host.Events, control.Event{Kind: control.Stir, Hops: many})
	}
}

// timeTrace reads the clock again for what is traced. It may have been sent after this turn began,
// and its steps must not seem to come before their cause.
func (d *daemon) timeTrace(traced bool) {
	if traced {
		d.host.SetClock(monotonic.Now())
	}
}
