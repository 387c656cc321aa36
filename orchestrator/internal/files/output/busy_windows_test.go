package output

import (
	"os"
	"strings"
	"testing"
)

func TestAFileThatIsOpenElsewhereGetsAHint(t *testing.T) {
	path := oldFile(t)
	held, err := os.Open(path) // like Excel, Go lets nobody delete what it has open
	must(t, err)
	if err := Write(path, text("new")); err == nil || !strings.Contains(err.Error(), "close it") {
		t.Errorf("got %v", err)
	}
	must(t, held.Close())
	must(t, Write(path, text("new")))
	expectContent(t, path, "new")
}
