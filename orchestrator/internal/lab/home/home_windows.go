package home

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime/debug"
	"strconv"
	"time"

	"golang.org/x/sys/windows"
)

const socketPathSize = windows.UNIX_PATH_MAX

// defaultFolder is in the user's profile.
func defaultFolder() string { return filepath.Join(os.TempDir(), "cachenet-labs") }

// isPrivate trusts the access list that the folder inherits. Windows has no modes.
func isPrivate(fs.FileInfo) bool { return true }

// open opens a file that others may still read and delete. sharing adds to what they may do.
func open(path string, access, sharing, creation uint32) (*os.File, error) {
	name, err := windows.UTF16PtrFromString(path)
	if err != nil {
		return nil, err
	}
	sharing |= windows.FILE_SHARE_READ | windows.FILE_SHARE_DELETE
	handle, err := windows.CreateFile(name, access, sharing, nil, creation, windows.FILE_ATTRIBUTE_NORMAL, 0)
	if err != nil {
		return nil, &fs.PathError{Op: "open", Path: path, Err: err}
	}
	return os.NewFile(uintptr(handle), path), nil
}

// lock opens the file as its only writer, and writes this process's id into it.
func lock(path string) (*os.File, error) {
	const tries, pause = 10, 10 * time.Millisecond // holder keeps writers out for a moment too
	for range tries {
		file, err := open(path, windows.GENERIC_READ|windows.GENERIC_WRITE, 0, windows.CREATE_ALWAYS)
		if errors.Is(err, windows.ERROR_SHARING_VIOLATION) {
			time.Sleep(pause)
			continue
		} else if err != nil {
			return nil, err
		}
		if _, err := file.WriteString(strconv.Itoa(os.Getpid())); err != nil {
			return nil, errors.Join(err, file.Close())
		}
		return file, nil
	}
	return nil, ErrLocked
}

func holder(path string) (pid int, held bool) {
	file, err := open(path, windows.GENERIC_READ, 0, windows.OPEN_EXISTING)
	if errors.Is(err, windows.ERROR_SHARING_VIOLATION) {
		file, err = open(path, windows.GENERIC_READ, windows.FILE_SHARE_WRITE, windows.OPEN_EXISTING)
		held = true
	}
	if err != nil {
		return 0, false
	}
	defer file.Close()
	text, _ := io.ReadAll(file)
	pid, _ = strconv.Atoi(string(text)) // 0 is a holder that is not known
	return pid, held
}

// LogTo sends the report of a crash of this process to a file of the folder.
func (f Folder) LogTo(file string) error {
	log, err := open(f.Path(file), windows.GENERIC_WRITE, windows.FILE_SHARE_WRITE, windows.CREATE_ALWAYS)
	if err != nil {
		return err
	}
	defer log.Close()
	return debug.SetCrashOutput(log, debug.CrashOptions{})
}
