//go:build !windows

package trace

import "os"

// scratchFile opens a temporary file and unlinks it, so that even a kill leaves no data behind.
func scratchFile() (*os.File, error) {
	if os.Getenv("TMPDIR") == "" {
		_ = os.Mkdir(os.TempDir(), os.ModeSticky|0o777) // our images have no /tmp; CreateTemp reports any fault
	}
	file, err := os.CreateTemp("", "cachenet-sort-")
	if err != nil {
		return nil, err
	}
	if err := os.Remove(file.Name()); err != nil {
		_ = file.Close()
		return nil, err
	}
	return file, nil
}
