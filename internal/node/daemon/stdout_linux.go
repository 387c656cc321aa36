package daemon

import (
	"os"
	"strings"
	"unsafe"

	"golang.org/x/sys/unix"
)

// captureStdout redirects what a Go scheme prints to a pipe, and returns the pipe's read end.
// Printing never blocks: what a full pipe has no room for is dropped.
func captureStdout() (readEnd int, err error) {
	var ends [2]int
	if err := unix.Pipe2(ends[:], unix.O_CLOEXEC); err != nil {
		return 0, err
	}
	os.Stdout = os.NewFile(uintptr(ends[1]), "stdout") // while it blocks, so that Go will not wait for room
	if err := unix.SetNonblock(ends[0], true); err != nil {
		return 0, err
	}
	return ends[0], unix.SetNonblock(ends[1], true)
}

// forwardStdout gives the host the lines that have been printed.
func (d *daemon) forwardStdout() {
	var text []byte
	for buffer := [512]byte{}; ; {
		n, _, errno := unix.RawSyscall(unix.SYS_READ,
			uintptr(d.stdout), uintptr(unsafe.Pointer(&buffer)), uintptr(len(buffer)))
		if errno != 0 || n == 0 {
			break
		}
		text = append(text, buffer[:n]...)
	}
	for line := range strings.Lines(string(text)) {
		d.host.Print(strings.TrimSuffix(line, "\n"), len(d.routers) > 1)
	}
}
