package output

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// Target is a file that the user has named for a command to write.
type Target struct {
	Path    string
	Replace bool // --force
}

// Check finds, before any work is done, what would keep Save from writing. An error is a fault in the input.
func (t Target) Check() error {
	if _, err := os.Lstat(t.Path); err == nil && !t.Replace {
		return fmt.Errorf("%s exists; choose another name, or replace it with --force", t.Path)
	}
	if info, err := os.Stat(t.Path); err == nil && info.IsDir() {
		return fmt.Errorf("%s is a folder; give the name of a file", t.Path)
	}
	if t.Special() {
		return nil
	}
	dir := filepath.Dir(t.Path)
	probe, err := os.CreateTemp(dir, ".cachenet")
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return fmt.Errorf("cannot write in the folder %s: %w; give a file in one that you can write to",
			dir, pathErr.Err)
	} else if err != nil {
		return err
	}
	return errors.Join(probe.Close(), os.Remove(probe.Name()))
}

// Special reports whether the path is taken by a link, a device or the like, which a new file must not replace.
func (t Target) Special() bool {
	info, err := os.Lstat(t.Path)
	return err == nil && !info.Mode().IsRegular()
}

// Save replaces the file atomically, as Write does. If the path is Special, it writes through it instead.
func (t Target) Save(fill func(io.Writer) error) error {
	if !t.Special() {
		return Write(t.Path, fill)
	}
	file, err := os.Create(t.Path)
	if err != nil {
		return writeError(t.Path, err)
	}
	return errors.Join(fill(file), file.Close())
}
