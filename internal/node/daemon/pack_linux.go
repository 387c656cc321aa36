package daemon

import (
	"errors"
	"fmt"
	"os"
	"sync"
	"unsafe"

	"golang.org/x/sys/unix"

	"github.com/cachenet/cachenet/internal/node/control"
)

// pack watches the sockets of a process that serves many routers. A goroutine for each would cost
// a trip through Go's scheduler for every datagram.
type pack struct {
	fd    int
	ready [128]unix.EpollEvent
	heap  sync.Once
}

// adopt adds a router to a packed process, with the UDP socket that came with the command.
func (d *daemon) adopt() error {
	socket := d.commands.takePassed()
	if socket == 0 {
		return errors.New("its socket did not reach it; raise `ulimit -n`, or give --pack a larger number")
	} else if d.pack == nil || d.host != nil {
		return control.ErrFrame
	}
	r := d.addRouter(socket)
	event := unix.EpollEvent{Events: unix.EPOLLIN, Fd: int32(r.index)}
	return unix.EpollCtl(d.pack.fd, unix.EPOLL_CTL_ADD, socket, &event)
}

func (d *daemon) openPack() error {
	fd, err := unix.EpollCreate1(unix.EPOLL_CLOEXEC)
	if err == nil {
		err = unix.SetNonblock(fd, true) // so that Go's own poller takes it
	}
	if err != nil {
		return fmt.Errorf("making a poller: %w", err)
	}
	d.pack = &pack{fd: fd}
	go d.whenReadable(os.NewFile(uintptr(fd), "pack"), func() { d.readWhile(d.readPack) })
	return nil
}

// readPack gives each router that has datagrams one batch, and reports whether any had.
func (d *daemon) readPack() bool {
	p := d.pack
	n, _, errno := unix.RawSyscall6(unix.SYS_EPOLL_PWAIT,
		uintptr(p.fd), uintptr(unsafe.Pointer(&p.ready)), uintptr(len(p.ready)), 0, 0, 0)
	if errno != 0 {
		return errno == unix.EINTR
	}
	for _, event := range p.ready[:n] {
		d.routers[event.Fd].readBatch()
		d.drain()
		d.batcher.Flush() // now, while this router's socket is in the CPU cache, and so that no other process waits
	}
	return n > 0
}
