// Package output writes the user's files: whole or not at all, and owned by the user even under sudo or in a container.
// It also prints what --json asks for, and has the words that all messages share.
package output

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"syscall"
)

// Write replaces a file with what fill writes. A crash or a full disk leaves the old one.
func Write(path string, fill func(io.Writer) error) error {
	temporary := path + ".tmp" + strconv.Itoa(os.Getpid())
	file, err := os.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return explain(path, err)
	}
	buffered := bufio.NewWriterSize(file, 1<<16)
	for _, step := range []func() error{func() error { return fill(buffered) }, buffered.Flush, file.Sync} {
		if err == nil {
			err = step()
		}
	}
	if closeErr := file.Close(); err == nil {
		err = closeErr
	}
	if err == nil {
		giveToUser(temporary)
		err = os.Rename(temporary, path)
	}
	if err != nil {
		_ = os.Remove(temporary)
		return explain(path, err)
	}
	return nil
}

func explain(path string, err error) error {
	if errors.Is(err, syscall.ENOSPC) || errors.Is(err, syscall.EDQUOT) {
		return fmt.Errorf("cannot write %s: the disk is full; free some space", path)
	}
	if onPath, ok := errors.AsType[*fs.PathError](err); ok {
		err = onPath.Err
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}

// MakeFolder makes a folder and those above it, unless they exist.
func MakeFolder(dir string) error {
	if info, err := os.Stat(dir); err == nil && info.IsDir() {
		return nil
	}
	if err := makeNew(dir); err != nil {
		if info, statErr := os.Stat(dir); statErr != nil || !info.IsDir() {
			return explain(dir, err)
		}
	}
	return nil
}

// NewFolder makes a folder that did not exist: dir, or else dir-2, dir-3 and so on.
func NewFolder(dir string) (string, error) {
	for name, n := dir, 2; ; name, n = dir+"-"+strconv.Itoa(n), n+1 {
		err := makeNew(name)
		if _, taken := os.Lstat(name); err == nil {
			return name, nil
		} else if taken != nil {
			return "", explain(name, err)
		}
	}
}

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
	giveToUser(dir)
	return nil
}
