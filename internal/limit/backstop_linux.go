package limit

import (
	"fmt"
	"os"

	"golang.org/x/sys/unix"
)

// backstop has the kernel refuse memory far beyond the limit, so that it holds between the watcher's looks too.
type backstop struct {
	usual unix.Rlimit
	start int64 // the bytes that the kernel counted at first, or 0 if that is unknown
}

func newBackstop() (b backstop) {
	text, err := os.ReadFile("/proc/self/statm")
	if err != nil || unix.Getrlimit(unix.RLIMIT_DATA, &b.usual) != nil {
		return b
	}
	var other, pages int64
	_, _ = fmt.Sscan(string(text), &other, &other, &other, &other, &other, &pages)
	b.start = pages * int64(os.Getpagesize())
	return b
}

func (b *backstop) set(more int64) {
	if b.start > 0 {
		lowered := unix.Rlimit{Cur: min(b.usual.Cur, uint64(b.start+more)), Max: b.usual.Max}
		_ = unix.Setrlimit(unix.RLIMIT_DATA, &lowered) // without it, the watcher still holds
	}
}

func (b *backstop) lift() {
	if b.start > 0 {
		_ = unix.Setrlimit(unix.RLIMIT_DATA, &b.usual) // a soft limit may always go back
	}
}
