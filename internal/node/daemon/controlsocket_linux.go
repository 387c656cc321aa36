package daemon

import (
	"fmt"
	"os"
	"unsafe"

	"golang.org/x/sys/unix"
)

type controlSocket struct {
	file   *os.File
	fd     uintptr
	unread []byte
	reply  []byte // a reused buffer
	// passed is the descriptor that came last with a command, until it is taken. 0 is none.
	passed  int
	message unix.Msghdr
	vector  unix.Iovec
	rights  [4]uint64 // room for one descriptor, aligned as the kernel wants it
}

func newControlSocket(conn int) (controlSocket, error) {
	if err := unix.SetNonblock(conn, true); err != nil {
		return controlSocket{}, fmt.Errorf("control socket: %w", err)
	}
	return controlSocket{file: os.NewFile(uintptr(conn), "control"), fd: uintptr(conn)}, nil
}

// read takes what the socket holds into buffer, without blocking.
func (c *controlSocket) read(buffer []byte) (n uintptr, errno unix.Errno) {
	rights := unsafe.Slice((*byte)(unsafe.Pointer(&c.rights)), unsafe.Sizeof(c.rights))
	c.vector.Base = &buffer[0]
	c.message.Iov = &c.vector
	c.message.Control = &rights[0]
	c.vector.SetLen(len(buffer))
	c.message.SetIovlen(1)
	c.message.SetControllen(len(rights))
	n, _, errno = unix.RawSyscall(unix.SYS_RECVMSG, c.fd, uintptr(unsafe.Pointer(&c.message)), unix.MSG_CMSG_CLOEXEC)
	if errno == 0 && c.message.Controllen > 0 {
		c.passed, _ = passedDescriptor(rights[:c.message.Controllen])
	}
	return n, errno
}

func (c *controlSocket) takePassed() (fd int) {
	fd = c.passed
	c.passed = 0
	return fd
}

// write tries a raw call first, which leaves the runtime's monitor thread asleep.
func (c *controlSocket) write(frame []byte) (err error) {
	n, _, errno := unix.RawSyscall(unix.SYS_WRITE, c.fd, uintptr(unsafe.Pointer(&frame[0])), uintptr(len(frame)))
	if errno == 0 {
		frame = frame[n:]
	}
	if len(frame) > 0 {
		_, err = c.file.Write(frame)
	}
	return err
}
