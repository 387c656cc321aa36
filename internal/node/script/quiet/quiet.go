// Package quiet drops the warning that Starlark logs as it starts, when `ulimit -v` denies it 4 GB of addresses.
// Its integers are then slower and no less right, and most commands run no script at all.
//
// This must be initialised before Starlark. Go takes packages in the order of their paths, each once its imports
// are ready. Our path sorts first, so this holds as long as we import nothing that Starlark does not.
package quiet

import (
	"bytes"
	"io"
	"log"
)

func init() { log.SetOutput(filter{log.Writer()}) }

type filter struct{ next io.Writer }

func (f filter) Write(entry []byte) (int, error) {
	if bytes.Contains(entry, []byte("Starlark failed to allocate")) {
		return len(entry), nil
	}
	return f.next.Write(entry)
}
