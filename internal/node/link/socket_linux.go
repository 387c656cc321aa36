package link

import (
	"fmt"
	"net/netip"
	"unsafe"

	"golang.org/x/sys/unix"
)

// The kernel caps this at net.core.rmem_max, and takes memory only for what is queued.
const bufferBytes = 4 << 20

// Socket is the one UDP socket of a router, for all its links. It stays in the network namespace
// where it was made, whichever process is given it.
type Socket struct {
	FD       int
	unsent   uint64
	reported uint64
}

// Listen binds a socket that does not block.
func Listen(address netip.AddrPort) (fd int, err error) {
	fd, err = unix.Socket(unix.AF_INET, unix.SOCK_DGRAM|unix.SOCK_NONBLOCK|unix.SOCK_CLOEXEC, 0)
	if err != nil {
		return 0, fmt.Errorf("opening a UDP socket: %w", err)
	}
	for _, buffer := range []int{unix.SO_RCVBUF, unix.SO_SNDBUF} {
		if err == nil {
			err = unix.SetsockoptInt(fd, unix.SOL_SOCKET, buffer, bufferBytes)
		}
	}
	if err == nil {
		err = unix.Bind(fd, &unix.SockaddrInet4{Addr: address.Addr().As4(), Port: int(address.Port())})
	}
	if err != nil {
		_ = unix.Close(fd)
		return 0, fmt.Errorf("listening on UDP %s: %w", address, err)
	}
	return fd, nil
}

// Drops returns how many datagrams the kernel refused or dropped since ResetDrops.
// Where the kernel does not say what it dropped, complete is false, and only refusals are counted.
func (s *Socket) Drops() (count uint64, complete bool) {
	var info [unix.SK_MEMINFO_VARS]uint32
	size := uint32(unsafe.Sizeof(info))
	_, _, errno := unix.RawSyscall6(unix.SYS_GETSOCKOPT, uintptr(s.FD), unix.SOL_SOCKET, unix.SO_MEMINFO,
		uintptr(unsafe.Pointer(&info)), uintptr(unsafe.Pointer(&size)), 0)
	complete = errno == 0 && size == uint32(unsafe.Sizeof(info))
	return s.unsent + uint64(info[unix.SK_MEMINFO_DROPS]) - s.reported, complete
}

// ResetDrops starts counting drops afresh.
func (s *Socket) ResetDrops() {
	count, _ := s.Drops()
	s.reported += count
}
