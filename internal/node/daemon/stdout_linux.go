package daemon

import (
	"os"
	"strings"
	"unsafe"

	"golang.org/x/sys/unix"
)

// captureStdout has what a Go scheme prints go to a pipe, whose other end it returns.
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

// passOnStdout gives the host the lines that have been printed.
func (d *daemon) passOnStdout() {
	var text []byte
	for room := [512]byte{}; ; {
		n, _, errno := unix.RawSyscall(unix.SYS_READ, uintptr(d.stdout), uintptr(unsafe.Pointer(&room)), uintptr(len(room)))
		if errno != 0 || n == 0 {
			break
		}
		text = append(text, room[:n]...)
	}
	for line := range strings.Lines(string(text)) {
		d.host.Print(strings.TrimSuffix(line, "\n"), len(d.stations) > 1)
	}
}
