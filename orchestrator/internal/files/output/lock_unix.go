//go:build unix

package output

import (
	"errors"
	"os"

	"golang.org/x/sys/unix"
)

// Lock keeps other runs out of a folder, until unlock or the end of the process.
func Lock(dir string) (unlock func(), err error) {
	folder, err := os.Open(dir)
	if err != nil {
		return nil, err
	}
	// Any other error means a file system without locks, which is no reason not to run.
	if errors.Is(unix.Flock(int(folder.Fd()), unix.LOCK_EX|unix.LOCK_NB), unix.EWOULDBLOCK) {
		_ = folder.Close()
		return nil, lockedError(dir)
	}
	return func() { _ = folder.Close() }, nil
}
