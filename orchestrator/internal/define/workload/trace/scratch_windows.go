package trace

import (
	"crypto/rand"
	"os"
	"path/filepath"

	"golang.org/x/sys/windows"
)

// scratchFile opens a temporary file that Windows removes with its last handle, even after a kill.
func scratchFile() (*os.File, error) {
	path := filepath.Join(os.TempDir(), "cachenet-sort-"+rand.Text())
	return os.OpenFile(path, os.O_RDWR|os.O_CREATE|os.O_EXCL|windows.O_FILE_FLAG_DELETE_ON_CLOSE, 0o600)
}
