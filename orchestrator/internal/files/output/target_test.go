package output

import (
	"io"
	"path/filepath"
	"testing"
)

func TestCheckAcceptsOnlyWhatMayBeWrittenAndWritesNothing(t *testing.T) {
	file := oldFile(t)
	dir := filepath.Dir(file)
	for target, want := range map[Target]bool{
		{Path: filepath.Join(dir, "new")}:           true,
		{Path: file}:                                false,
		{Path: file, Replace: true}:                 true,
		{Path: dir, Replace: true}:                  false,
		{Path: filepath.Join(dir, "absent", "new")}: false,
		{Path: filepath.Join(file, "new")}:          false,
	} {
		if err := target.Check(); (err == nil) != want {
			t.Errorf("%+v: got %v", target, err)
		}
	}
	expectContent(t, file, "old")
	expectEntries(t, dir, "file")
}

func TestSaveReplacesARegularFileOnlyOnSuccess(t *testing.T) {
	target := Target{Path: oldFile(t), Replace: true}
	if target.Save(func(io.Writer) error { return io.ErrUnexpectedEOF }) == nil {
		t.Error("no error")
	}
	expectContent(t, target.Path, "old")
	must(t, target.Save(text("new")))
	expectContent(t, target.Path, "new")
}
