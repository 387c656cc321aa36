package output

import (
	"path/filepath"
	"slices"
	"sync"
	"testing"
)

func TestMakeFolderMakesParentsAndKeepsWhatExists(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "a", "b", "c")
	must(t, MakeFolder(dir+string(filepath.Separator)))
	must(t, Write(filepath.Join(dir, "file"), text("kept")))
	must(t, MakeFolder(dir))
	expectContent(t, filepath.Join(dir, "file"), "kept")
}

func TestAFileInTheWayOfAFolderIsAnError(t *testing.T) {
	file := oldFile(t)
	below := filepath.Join(file, "folder")
	for _, dir := range []string{file, below} {
		if MakeFolder(dir) == nil {
			t.Errorf("MakeFolder made %s", dir)
		}
	}
	if name, err := NewFolder(below); err == nil {
		t.Errorf("NewFolder made %s", name)
	}
	expectContent(t, file, "old")
}

func TestNewFolderSkipsANameThatAFileHas(t *testing.T) {
	file := oldFile(t)
	name, err := NewFolder(file)
	if err != nil || name != file+"-2" {
		t.Fatalf("got %s, %v", name, err)
	}
	expectEntries(t, name)
}

func TestRunsThatStartTogetherGetAFolderEach(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "results", "run")
	want := []string{dir, dir + "-2", dir + "-3", dir + "-4"}
	names := make([]string, len(want))
	var runs sync.WaitGroup
	for i := range names {
		runs.Go(func() {
			name, err := NewFolder(dir)
			if err != nil {
				t.Error(err)
			}
			names[i] = name
		})
	}
	runs.Wait()
	slices.Sort(names)
	if !slices.Equal(names, want) {
		t.Errorf("got %q, want %q", names, want)
	}
}
