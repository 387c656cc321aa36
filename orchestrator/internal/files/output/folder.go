package output

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
)

// MakeFolder makes a folder and those above it, unless they exist.
func MakeFolder(dir string) error {
	if info, err := os.Stat(dir); err == nil && info.IsDir() {
		return nil
	}
	if err := makeNew(dir); err != nil {
		if info, statErr := os.Stat(dir); statErr != nil || !info.IsDir() {
			return writeError(dir, err)
		}
	}
	return nil
}

// NewFolder makes a folder that did not exist: dir, or else dir-2, dir-3 and so on.
func NewFolder(dir string) (string, error) {
	for name, n := dir, 2; ; name, n = dir+"-"+strconv.Itoa(n), n+1 {
		err := makeNew(name)
		if err == nil {
			return name, nil
		}
		if _, statErr := os.Lstat(name); statErr != nil { // the cause is not that the name is taken
			return "", writeError(name, err)
		}
	}
}

// makeNew makes a folder and any missing parents. It fails if the folder exists.
func makeNew(dir string) error {
	dir = filepath.Clean(dir)
	if parent := filepath.Dir(dir); parent != dir {
		if _, err := os.Stat(parent); errors.Is(err, fs.ErrNotExist) {
			if err := makeNew(parent); err != nil && !errors.Is(err, fs.ErrExist) {
				return err
			}
		}
	}
	if err := os.Mkdir(dir, 0o777); err != nil {
		return err
	}
	chownToRealUser(dir)
	return nil
}

func lockedError(dir string) error {
	return fmt.Errorf("another run is writing to %s; wait for it, or give another --out", dir)
}
