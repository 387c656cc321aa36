//go:build unix

package home

import (
	"errors"
	"io/fs"
	"os"
	"strconv"
	"syscall"

	"golang.org/x/sys/unix"
)

const socketPathSize = len(unix.RawSockaddrUnix{}.Path)

// defaultFolder is not in XDG_RUNTIME_DIR, which is removed at logout while labs stay up.
func defaultFolder() string { return "/tmp/cachenet-labs-" + strconv.Itoa(os.Geteuid()) }

func isPrivate(info fs.FileInfo) bool {
	return info.Mode().Perm()&0o077 == 0 && int(info.Sys().(*syscall.Stat_t).Uid) == os.Geteuid()
}

func lock(path string) (*os.File, error) {
	file, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE, 0o600)
	if err == nil && unix.FcntlFlock(file.Fd(), unix.F_SETLK, &unix.Flock_t{Type: unix.F_WRLCK}) != nil {
		return nil, errors.Join(ErrLocked, file.Close())
	}
	return file, err
}

func holder(path string) (pid int, held bool) {
	file, err := os.Open(path)
	if err != nil {
		return 0, false
	}
	defer file.Close()
	lock := unix.Flock_t{Type: unix.F_WRLCK}
	if unix.FcntlFlock(file.Fd(), unix.F_GETLK, &lock) != nil {
		return 0, false
	}
	return int(lock.Pid), lock.Type != unix.F_UNLCK
}

// LogTo sends the errors of this process, and of those that it starts, to a file of the folder.
func (f Folder) LogTo(file string) error {
	log, err := os.OpenFile(f.Path(file), os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o600)
	if err != nil {
		return err
	}
	defer log.Close()
	return unix.Dup2(int(log.Fd()), unix.Stderr)
}
