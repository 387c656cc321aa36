package workload

import (
	"cmp"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/cachenet/cachenet/orchestrator/internal/files/output"
)

// TraceFile is a generated workload, to be saved as a native trace. It is gzipped if its path ends in .gz.
type TraceFile struct {
	output.Target
	Requests int64
	Config   Config
}

// Validate checks the fields, before anything is written.
func (f *TraceFile) Validate() error {
	switch {
	case f.Requests < 1:
		return fmt.Errorf("--requests is %d; give 1 or more", f.Requests)
	case f.Path == "-", f.Special():
		return fmt.Errorf("%s is not a plain file; give --write the name of one", f.Path)
	case strings.HasSuffix(f.Path, ".zst"), strings.HasSuffix(f.Path, ".bz2"):
		return fmt.Errorf("%s: --write compresses with gzip only; end the name in .gz", f.Path)
	}
	return cmp.Or(f.Config.Validate(), f.Check())
}

// Generate writes the file.
func (f *TraceFile) Generate() error {
	return f.Save(func(file io.Writer) error {
		if !strings.HasSuffix(f.Path, ".gz") {
			return Write(file, f.Config, f.Requests)
		}
		compressed := gzip.NewWriter(file)
		return errors.Join(Write(compressed, f.Config, f.Requests), compressed.Close())
	})
}
