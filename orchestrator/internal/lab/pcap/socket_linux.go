package pcap

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"net"
	"os"
	"time"

	"golang.org/x/sys/unix"
)

// Tap opens a packet socket on an interface of the calling thread's network namespace.
func Tap(name string) (*os.File, error) {
	device, err := net.InterfaceByName(name)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	// With protocol 0 it receives nothing until it is bound to the one interface.
	fd, err := unix.Socket(unix.AF_PACKET, unix.SOCK_RAW|unix.SOCK_NONBLOCK|unix.SOCK_CLOEXEC, 0)
	if err != nil {
		return nil, fmt.Errorf("opening a packet socket: %w", err)
	}
	everything := binary.NativeEndian.Uint16(binary.BigEndian.AppendUint16(nil, unix.ETH_P_ALL))
	if err := errors.Join(
		unix.SetsockoptInt(fd, unix.SOL_SOCKET, unix.SO_RCVBUF, BufferBytes),
		unix.SetsockoptInt(fd, unix.SOL_SOCKET, unix.SO_TIMESTAMP, 1),
		unix.Bind(fd, &unix.SockaddrLinklayer{Protocol: everything, Ifindex: device.Index}),
	); err != nil {
		return nil, errors.Join(fmt.Errorf("capturing on %s: %w", name, err), unix.Close(fd))
	}
	return os.NewFile(uintptr(fd), name), nil
}

// Socket is the Source of a socket that Tap opened.
type Socket struct{ *os.File }

// Record ends, at the latest, when the interface is removed.
func (tap Socket) Record(ctx context.Context, w *Writer) error {
	raw, err := tap.SyscallConn()
	if err != nil {
		return err
	}
	r := recorder{Writer: w, frame: make([]byte, snapLength), stamp: make([]byte, unix.CmsgSpace(16))}
	defer context.AfterFunc(ctx, func() { _ = tap.SetReadDeadline(time.Now()) })()
	_ = raw.Read(func(fd uintptr) bool { return r.drain(int(fd), func(time.Time) bool { return ctx.Err() != nil }) })
	ended := time.Now()
	err = raw.Control(func(fd uintptr) {
		if ctx.Err() != nil {
			r.drain(int(fd), ended.Before)
		}
		if stats, err := unix.GetsockoptTpacketStats(int(fd), unix.SOL_PACKET, unix.PACKET_STATISTICS); err == nil {
			r.Missed = int(stats.Drops)
		}
	})
	return errors.Join(err, r.err)
}

type recorder struct {
	*Writer
	frame, stamp []byte
}

// drain writes the frames that are waiting, and stops after one for whose time last is true.
// It returns false if the socket ran empty before the capture was done.
func (r *recorder) drain(fd int, last func(time.Time) bool) (done bool) {
	for !r.Done() {
		size, stampSize, _, _, err := unix.Recvmsg(fd, r.frame, r.stamp, 0)
		switch {
		case errors.Is(err, unix.EAGAIN):
			return false
		case errors.Is(err, unix.ENETDOWN):
			return true // the lab went down
		case err != nil:
			r.err = err
			return true
		}
		at := timeOf(r.stamp[:stampSize])
		r.Add(Frame{at, r.frame[:size]})
		if last(at) {
			break
		}
	}
	return true
}

// timeOf reads when the kernel saw a frame.
func timeOf(control []byte) time.Time {
	var at unix.Timeval
	if messages, _ := unix.ParseSocketControlMessage(control); len(messages) == 1 {
		if _, err := binary.Decode(messages[0].Data, binary.NativeEndian, &at); err == nil {
			return time.Unix(at.Unix())
		}
	}
	return time.Now()
}
