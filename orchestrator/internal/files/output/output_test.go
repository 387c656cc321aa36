package output

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func text(s string) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, s)
		return err
	}
}

// oldFile makes a file called "file" that holds "old", in a folder of its own.
func oldFile(t *testing.T) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "file")
	must(t, os.WriteFile(path, []byte("old"), 0o600))
	return path
}

func expectContent(t *testing.T, path, want string) {
	t.Helper()
	if got, err := os.ReadFile(path); err != nil || string(got) != want {
		t.Errorf("%s holds %d bytes, %.20q (%v); want %d, %.20q", path, len(got), got, err, len(want), want)
	}
}

func expectEntries(t *testing.T, dir string, want ...string) {
	t.Helper()
	entries, err := os.ReadDir(dir)
	must(t, err)
	var names []string
	for _, entry := range entries {
		names = append(names, entry.Name())
	}
	if !slices.Equal(names, want) {
		t.Errorf("%s holds %q, want %q", dir, names, want)
	}
}

// large is more than Write buffers, so part of it reaches the disk before the end.
var large = strings.Repeat("new", 100_000)

func TestWriteShowsTheOldFileUntilTheNewIsWhole(t *testing.T) {
	path := oldFile(t)
	must(t, Write(path, func(w io.Writer) error {
		must(t, text(large)(w))
		expectContent(t, path, "old")
		return text("end")(w)
	}))
	expectContent(t, path, large+"end")
	expectEntries(t, filepath.Dir(path), "file")
}

func TestAFailedWriteChangesNothing(t *testing.T) {
	errFill := errors.New("no more data")
	failing := func(w io.Writer) error { return errors.Join(text(large)(w), errFill) }
	old := oldFile(t)
	dir := filepath.Dir(old)
	for _, path := range []string{old, filepath.Join(dir, "absent")} {
		if err := Write(path, failing); !errors.Is(err, errFill) {
			t.Errorf("%s: got %v", path, err)
		}
	}
	expectContent(t, old, "old")
	expectEntries(t, dir, "file")
}

func TestWriteDoesNotReplaceAFolder(t *testing.T) {
	old := oldFile(t)
	dir := filepath.Dir(old)
	if Write(dir, text("new")) == nil {
		t.Error("no error")
	}
	expectContent(t, old, "old")
	expectEntries(t, filepath.Dir(dir), filepath.Base(dir))
}

func TestErrorsNameTheUsersPathAndNotTheTemporaryFile(t *testing.T) {
	dir := t.TempDir()
	diskFull := func(io.Writer) error { return &fs.PathError{Op: "write", Path: "file.tmp1", Err: syscall.ENOSPC} }
	for path, fill := range map[string]func(io.Writer) error{
		filepath.Join(dir, "absent", "file"): text("new"),
		filepath.Join(dir, "file"):           diskFull,
	} {
		err := Write(path, fill)
		if err == nil || !strings.Contains(err.Error(), path) || strings.Contains(err.Error(), "file.tmp") {
			t.Errorf("%s: got %v", path, err)
		}
	}
}

func TestJSONIsIndentedAndLeavesTextAsItIs(t *testing.T) {
	var out strings.Builder
	must(t, JSON(&out, []string{"a<b&c"}))
	if want := "[\n  \"a<b&c\"\n]\n"; out.String() != want {
		t.Errorf("got %q, want %q", out.String(), want)
	}
}

func TestOnlyOneIsSingular(t *testing.T) {
	for n, want := range []string{"0 runs", "1 run", "2 runs"} {
		if got := Counted(n, "run"); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
