// Package output writes the user's files: whole or not at all, and owned by the user even under sudo or in a container.
// It also prints what --json asks for, and has helpers for the wording of messages.
package output

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"syscall"
)

// Write replaces a file with what fill writes. A crash or a full disk leaves the old one.
func Write(path string, fill func(io.Writer) error) error {
	// Process ids repeat, in containers above all, so the number is random.
	temporary := path + ".tmp" + strconv.FormatUint(rand.Uint64(), 10)
	file, err := os.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return writeError(path, err)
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
		chownToRealUser(temporary)
		err = os.Rename(temporary, path)
	}
	if err != nil {
		_ = os.Remove(temporary)
		return writeError(path, err)
	}
	return nil
}

// temporaryName matches what Write calls a file until it is whole.
var temporaryName = regexp.MustCompile(`\.(json|zst|csv|html|svg|pdf)\.tmp\d+$`)

// RemoveTemporaries removes what killed processes left half-written in a folder. No other may be writing there.
func RemoveTemporaries(dir string) {
	entries, _ := os.ReadDir(dir) // a folder that cannot be read holds nothing to remove
	for _, entry := range entries {
		if entry.Type().IsRegular() && temporaryName.MatchString(entry.Name()) {
			_ = os.Remove(filepath.Join(dir, entry.Name()))
		}
	}
}

// writeError names the path that the user gave, and not the temporary file.
func writeError(path string, err error) error {
	if errors.Is(err, syscall.ENOSPC) || errors.Is(err, syscall.EDQUOT) {
		return fmt.Errorf("cannot write %s: the disk is full; free some space", path)
	}
	if isBusy(err) {
		return fmt.Errorf("cannot write %s: it is open in a program such as Excel, or read-only; close it there", path)
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}
