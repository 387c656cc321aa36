package link

import (
	"errors"
	"fmt"
	"net/netip"
	"unsafe"

	"golang.org/x/sys/unix"

	"github.com/cachenet/cachenet/internal/node/packet"
)

const batchSize = 32

// message is the kernel's struct mmsghdr.
type message struct {
	header unix.Msghdr
	size   uint32
}

// batch is the memory of one recvmmsg or sendmmsg call.
type batch struct {
	messages  [batchSize]message
	vectors   [batchSize]unix.Iovec
	addresses [batchSize]unix.RawSockaddrInet4
	// Pages that no frame has reached take no memory, so the buffers are mapped, not cleared.
	buffers [batchSize][]byte
}

func (b *batch) init() error {
	const stride = 12 << 10 // whole pages
	const readWrite = unix.PROT_READ | unix.PROT_WRITE
	memory, err := unix.Mmap(-1, 0, batchSize*stride, readWrite, unix.MAP_PRIVATE|unix.MAP_ANONYMOUS)
	if err != nil {
		return fmt.Errorf("mapping packet buffers: %w", err)
	}
	for i := range b.messages {
		b.buffers[i] = memory[i*stride:][:packet.MaxFrame:packet.MaxFrame]
		b.vectors[i].Base = &b.buffers[i][0]
		b.vectors[i].SetLen(packet.MaxFrame)
		header := &b.messages[i].header
		header.Name = (*byte)(unsafe.Pointer(&b.addresses[i]))
		header.Namelen = unix.SizeofSockaddrInet4
		header.Iov = &b.vectors[i]
		header.SetIovlen(1)
	}
	return nil
}

// Batcher moves the datagrams of all a process's sockets, by raw system calls that never block:
// an ordinary one would wake the Go runtime's monitor thread, which halves a router's throughput.
type Batcher struct {
	// BeforeFlush runs before any datagram leaves.
	BeforeFlush func()
	// Unbundled gives each frame a datagram of its own. It is slower, but NDN's Wireshark dissector reads no others.
	Unbundled bool

	in, out batch
	flows   [batchSize]flow
	queued  int
}

// flow is the socket that a queued datagram leaves by, and its destination.
type flow struct {
	from *Socket
	to   netip.AddrPort
}

// NewBatcher maps the buffers.
func NewBatcher(beforeFlush func()) (*Batcher, error) {
	b := &Batcher{BeforeFlush: beforeFlush}
	return b, errors.Join(b.in.init(), b.out.init())
}

// Receive hands one batch of a socket's datagrams to handle, and reports whether more may be waiting.
func (b *Batcher) Receive(s *Socket, handle func(from netip.AddrPort, datagram []byte)) (more bool) {
	n, _, errno := unix.RawSyscall6(unix.SYS_RECVMMSG,
		uintptr(s.FD), uintptr(unsafe.Pointer(&b.in.messages)), batchSize, 0, 0, 0)
	if errno != 0 {
		return errno == unix.EINTR
	}
	for i := range n {
		from := &b.in.addresses[i]
		port := (*[2]byte)(unsafe.Pointer(&from.Port))
		sender := netip.AddrPortFrom(netip.AddrFrom4(from.Addr), uint16(port[0])<<8|uint16(port[1]))
		handle(sender, b.in.buffers[i][:b.in.messages[i].size])
	}
	return n == batchSize
}

// Send queues a frame for another cachenet router, in a datagram with others where they fit.
func (b *Batcher) Send(from *Socket, to netip.AddrPort, p *packet.Packet) {
	size, at := p.FrameSize(), b.queued-1
	if size > packet.MaxFrame {
		from.unsent++
		return
	}
	for at >= 0 && b.flows[at] != (flow{from, to}) {
		at--
	}
	if at < 0 || b.Unbundled || len(b.out.buffers[at])+size > packet.MaxFrame {
		at = b.open(from, to)
	}
	b.out.buffers[at] = p.AppendFrame(b.out.buffers[at])
}

// SendPlain queues a frame for other NDN software, which takes one in a datagram.
func (b *Batcher) SendPlain(from *Socket, to netip.AddrPort, p *packet.Packet) {
	at := b.open(from, to)
	b.out.buffers[at] = p.AppendPlainFrame(b.out.buffers[at])
	if len(b.out.buffers[at]) == 0 {
		b.queued--
		from.unsent++
	}
}

func (b *Batcher) open(from *Socket, to netip.AddrPort) (at int) {
	if b.queued == batchSize {
		b.Flush()
	}
	at = b.queued
	b.queued++
	b.flows[at] = flow{from, to}
	b.out.buffers[at] = b.out.buffers[at][:0]
	address := &b.out.addresses[at]
	address.Family = unix.AF_INET
	address.Addr = to.Addr().As4()
	*(*[2]byte)(unsafe.Pointer(&address.Port)) = [2]byte{byte(to.Port() >> 8), byte(to.Port())}
	return at
}

// Flush sends what is queued, with one call for each run of datagrams from one socket.
func (b *Batcher) Flush() {
	b.BeforeFlush()
	for i := range b.queued {
		b.out.vectors[i].SetLen(len(b.out.buffers[i]))
	}
	for at := 0; at < b.queued; {
		from, end := b.flows[at].from, at+1
		for end < b.queued && b.flows[end].from == from {
			end++
		}
		n, _, errno := unix.RawSyscall6(unix.SYS_SENDMMSG,
			uintptr(from.FD), uintptr(unsafe.Pointer(&b.out.messages[at])), uintptr(end-at), 0, 0, 0)
		switch errno {
		case 0:
			at += int(n)
		case unix.EINTR:
		default:
			from.unsent++
			at++
		}
	}
	b.queued = 0
}
