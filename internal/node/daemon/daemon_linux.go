// Package daemon is the router process: a host, joined to its sockets, its timer and its orchestrator.
package daemon

import (
	"errors"
	"io"
	"net/netip"
	"os"
	"sync"

	"github.com/cachenet/cachenet/internal/limit"
	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/internal/node/host"
	"github.com/cachenet/cachenet/internal/node/link"
	"github.com/cachenet/cachenet/internal/node/monotonic"
	"github.com/cachenet/cachenet/internal/node/packet"
)

// daemon has a goroutine for each file that can wake it. Only one runs at a time, under the lock: that is a turn.
type daemon struct {
	sync.Mutex
	host           *host.Host // nil between runs
	routers        []*router  // by index in the host
	pack           *pack      // nil in a process of one router
	batcher        *link.Batcher
	received       packet.Packet
	controlPackets int // received

	commands controlSocket
	writing  sync.Mutex // guards writes to commands, which the scripts' watcher makes outside any turn
	silenced *os.File   // the first os.Stderr, once a script has run; the collector must not close it
	events   eventWriter
	stdout   int // the pipe that a scheme's printing comes out of
	timer    *timer
	done     chan error
}

// Run serves the orchestrator on conn, a blocking Unix stream socket, until that closes.
// Its router listens on address. With the zero address the process is packed: it serves many routers,
// whose sockets the orchestrator sends it.
func Run(conn int, address netip.AddrPort) error {
	d := &daemon{done: make(chan error, 1)}
	var err error
	d.events.fd, err = receivePipe(conn)
	if err != nil {
		return ignoreHangUp(err)
	}
	d.commands, err = newControlSocket(conn)
	if err != nil {
		return err
	}
	d.stdout, err = captureStdout()
	if err != nil {
		return err
	}
	d.timer, err = newTimer()
	if err != nil {
		return err
	}
	d.batcher, err = link.NewBatcher(d.reportBeforeSending)
	if err != nil {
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
		r := d.addRouter(socket)
		go d.whenReadable(os.NewFile(uintptr(socket), "udp"), func() { d.readWhile(r.readBatch) })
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

// whenReadable runs read in a turn each time that file becomes readable. The poller is edge-triggered, and staying
// inside one raw Read loses no edge, so read need not go on until it would block.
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

// turn runs work under the lock at the current time, and then all the tasks that it causes.
func (d *daemon) turn(work func()) {
	d.Lock()
	defer d.Unlock()
	d.catchUp()
	work()
	d.finishTurn()
}

// catchUp advances the host's clock, and runs the tasks that are due.
func (d *daemon) catchUp() {
	if d.host != nil {
		d.host.SetClock(monotonic.Now())
		d.drain()
	}
}

func (d *daemon) drain() {
	for steps := 0; d.host != nil && d.host.Step(); steps++ {
		if steps == maxStepsInARow {
			limit.Stop(endlessExchange)
		}
	}
}

// finishTurn runs the remaining tasks, sends their events and packets, and sets the timer.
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

// countControl reports every so many control packets, so that the orchestrator notices an endless exchange.
func (d *daemon) countControl(isControl bool) {
	const reportEvery = 1024
	if !isControl {
		return
	}
	d.controlPackets++
	if d.controlPackets%reportEvery == 0 {
		d.host.Events = append(d.host.Events, control.Event{Kind: control.ControlInFlight, Hops: reportEvery})
	}
}

// updateClockIf reads the clock again for a traced packet or request. It may have been sent after this turn began,
// and its steps must not seem to come before their cause.
func (d *daemon) updateClockIf(traced bool) {
	if traced {
		d.host.SetClock(monotonic.Now())
	}
}
