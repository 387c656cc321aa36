package testenv

import (
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// Checkout copies the repository as a fresh clone would have it, and returns the copy's folder.
func Checkout(t testing.TB) string {
	t.Helper()
	root, dir := Root(t), t.TempDir()
	ignored, err := os.ReadFile(filepath.Join(root, ".gitignore"))
	if err != nil {
		t.Fatal(err)
	}
	skipped := append(strings.Fields(strings.ReplaceAll(string(ignored), "/", "")), ".git")
	err = fs.WalkDir(os.DirFS(root), ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case slices.Contains(skipped, name) && entry.IsDir():
			return fs.SkipDir
		case entry.IsDir():
			return os.MkdirAll(filepath.Join(dir, name), 0o755)
		case slices.Contains(skipped, name) || !entry.Type().IsRegular():
			return nil
		}
		return copyFile(filepath.Join(root, name), filepath.Join(dir, name))
	})
	if err != nil {
		t.Fatal(err)
	}
	return dir
}

func copyFile(from, to string) error {
	info, err := os.Stat(from)
	if err != nil {
		return err
	}
	content, err := os.ReadFile(from)
	if err != nil {
		return err
	}
	return os.WriteFile(to, content, info.Mode().Perm()|0o200)
}

var shellBlock = regexp.MustCompile("(?ms)^```sh\n(.*?)^```$")

// Commands returns the sh blocks of a page of the manual, as one script.
func Commands(t testing.TB, page string) (script string) {
	t.Helper()
	text, err := os.ReadFile(page)
	if err != nil {
		t.Fatal(err)
	}
	for _, block := range shellBlock.FindAllSubmatch(text, -1) {
		script += string(block[1])
	}
	return script
}
