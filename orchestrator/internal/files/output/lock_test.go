//go:build unix || windows

package output

import (
	"errors"
	"io/fs"
	"path/filepath"
	"testing"
)

func TestALockKeepsOthersOutOfOneFolderUntilUnlocked(t *testing.T) {
	dir := t.TempDir()
	unlock, err := Lock(dir)
	must(t, err)
	if _, err := Lock(dir); err == nil {
		t.Error("the folder was locked twice")
	}

	unlockOther, err := Lock(t.TempDir())
	must(t, err)
	unlockOther()

	unlock()
	unlock, err = Lock(dir)
	must(t, err)
	unlock()
	expectEntries(t, dir)
}

func TestAMissingFolderCannotBeLocked(t *testing.T) {
	if _, err := Lock(filepath.Join(t.TempDir(), "absent")); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("got %v", err)
	}
}
