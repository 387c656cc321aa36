// Package home is where a user's labs keep their sockets and state. No other user can enter it,
// which is what keeps their labs apart.
package home

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
)

const (
	folderVariable = "CACHENET_LAB_DIR"
	lockFile       = "lock"
	// A Unix socket's path has a size limit, which includes its file name and a final zero.
	maxFolderLength = socketPathSize - 1 - len("/control.sock")
)

// Home is the folder of one user's labs.
type Home string

// Open makes the folder if need be.
func Open() (Home, error) {
	dir, err := filepath.Abs(cmp.Or(os.Getenv(folderVariable), defaultFolder()))
	if err != nil {
		return "", err
	}
	if err := os.Mkdir(dir, 0o700); err != nil && !errors.Is(err, fs.ErrExist) {
		return "", fmt.Errorf("%w; set %s to a folder for your labs", err, folderVariable)
	}
	info, err := os.Lstat(dir)
	if err != nil {
		return "", err
	}
	if !info.IsDir() || !isPrivate(info) {
		const format = "%s must be a folder that is yours alone (mode 700), or others could reach your labs; set %s to one"
		return "", fmt.Errorf(format, dir, folderVariable)
	}
	return Home(dir), nil
}

var validName = regexp.MustCompile(`^[A-Za-z0-9][A-Za-z0-9_.-]{0,39}$`)

// Folder returns the folder of a lab, which need not exist.
func (h Home) Folder(name string) (Folder, error) {
	if !validName.MatchString(name) {
		return "", fmt.Errorf("%q will not do as a lab's name; give up to 40 letters, digits, points, - and _", name)
	}
	folder := filepath.Join(string(h), name)
	if len(folder) > maxFolderLength {
		return "", fmt.Errorf("%s is too long a path for sockets; set %s to a shorter one", folder, folderVariable)
	}
	return Folder(folder), nil
}

// Folders lists the labs, dead ones too.
func (h Home) Folders() (folders []Folder, err error) {
	entries, err := os.ReadDir(string(h))
	for _, entry := range entries {
		if folder, err := h.Folder(entry.Name()); err == nil && folder.Exists() {
			folders = append(folders, folder)
		}
	}
	return folders, err
}

// Folder holds all that one lab has on disk.
type Folder string

// Name returns the lab's name.
func (f Folder) Name() string { return filepath.Base(string(f)) }

// Path returns the path of a file in the folder.
func (f Folder) Path(file string) string { return filepath.Join(string(f), file) }

// Exists reports whether there is a lab, alive or dead.
func (f Folder) Exists() bool {
	_, err := os.Lstat(f.Path(lockFile))
	return err == nil
}

// Holder returns the process that holds the folder's lock. The kernel keeps that record, so it cannot
// be stale. The caller must not hold the lock itself.
func (f Folder) Holder() (pid int, held bool) { return holder(f.Path(lockFile)) }

// ErrLocked means that another process holds the folder's lock.
var ErrLocked = errors.New("another process holds the lab")

// Lock creates and locks the folder. The lock lasts until the caller closes the result, or exits.
func (f Folder) Lock() (*os.File, error) {
	if others, _ := os.ReadDir(string(f)); len(others) > 0 && !f.Exists() {
		return nil, fmt.Errorf("%s holds files and is no lab; choose another name", f)
	}
	for {
		if err := os.MkdirAll(string(f), 0o700); err != nil {
			return nil, err
		}
		file, err := lock(f.Path(lockFile))
		if err != nil {
			return nil, err
		}
		// The last holder may have removed the file after we opened it.
		if LockExists(file) {
			return file, nil
		}
		_ = file.Close()
	}
}

// LockExists reports whether the file that Lock returned is still in its folder.
func LockExists(lock *os.File) bool {
	locked, _ := lock.Stat()
	now, err := os.Stat(lock.Name())
	return err == nil && os.SameFile(locked, now)
}

// TokenFiles matches the files that hold the tokens of a lab's pages. A page is served while its file lasts.
const TokenFiles = "web-*.token"

// Empty removes all files but the lock, which the caller holds, and those that match a pattern of kept.
func (f Folder) Empty(kept ...string) error {
	entries, err := os.ReadDir(string(f))
	for _, entry := range entries {
		matches := func(pattern string) bool {
			matched, _ := filepath.Match(pattern, entry.Name()) // the patterns are ours
			return matched
		}
		if entry.Name() != lockFile && !slices.ContainsFunc(kept, matches) {
			err = errors.Join(err, os.RemoveAll(f.Path(entry.Name())))
		}
	}
	return err
}

// Remove removes the folder, whose lock the caller holds.
func (f Folder) Remove() error {
	if err := errors.Join(f.Empty(), os.Remove(f.Path(lockFile))); err != nil {
		return err
	}
	_ = os.Remove(string(f)) // it fails if a new lab uses the folder already
	return nil
}

// Save replaces a file atomically.
func (f Folder) Save(file string, content []byte) error {
	temporary := f.Path(file + ".new")
	if err := os.WriteFile(temporary, content, 0o600); err != nil {
		return err
	}
	return os.Rename(temporary, f.Path(file))
}
