package output

import (
	"errors"
	"os"
	"path/filepath"

	"golang.org/x/sys/windows"
)

// Lock keeps other runs out of a folder, until unlock or the end of the process.
// Windows cannot lock a folder, so this holds a file in it, which the system deletes when it is closed.
func Lock(dir string) (unlock func(), err error) {
	if _, err := os.Stat(dir); err != nil {
		return nil, err
	}
	path := filepath.Join(dir, ".lock")
	name, err := windows.UTF16PtrFromString(path)
	if err != nil {
		return nil, err
	}
	const unshared, flags = 0, windows.FILE_ATTRIBUTE_HIDDEN | windows.FILE_FLAG_DELETE_ON_CLOSE
	handle, err := windows.CreateFile(name, windows.GENERIC_WRITE, unshared, nil, windows.OPEN_ALWAYS, flags, 0)
	switch {
	case errors.Is(err, windows.ERROR_SHARING_VIOLATION):
		return nil, lockedError(dir)
	case err != nil:
		return func() {}, nil // if the folder cannot be written to, the first save says so
	}
	file := os.NewFile(uintptr(handle), path)
	return func() { _ = file.Close() }, nil
}
