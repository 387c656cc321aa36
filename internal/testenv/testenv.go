// Package testenv finds what tests need outside the repository, and skips them where it is missing.
package testenv

import (
	"os"
	"path/filepath"
	"testing"
)

// Missing skips the test for the given reason. In CI, where everything is installed, it fails instead.
func Missing(t testing.TB, reason string) {
	t.Helper()
	if os.Getenv("CI") != "" {
		t.Fatalf("CI must not skip this test: %s", reason)
	}
	t.Skip(reason)
}

// Slow leaves a test out of `make test-quick`.
func Slow(t testing.TB) {
	t.Helper()
	if testing.Short() {
		t.Skip("not among the quick tests")
	}
}

// Root returns the folder that holds go.mod.
func Root(t testing.TB) string {
	t.Helper()
	dir, err := os.Getwd()
	for ; err == nil && dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			return dir
		}
	}
	t.Fatalf("no go.mod above the working directory (%v)", err)
	return ""
}

// SharedData returns the path of a public data file, which the repository may not hold itself.
func SharedData(t testing.TB, elem ...string) string {
	t.Helper()
	dir := filepath.Join(Root(t), "..", "shared", "data")
	if _, err := os.Stat(dir); err != nil {
		Missing(t, "the public data sets are not in ../shared/data")
	}
	return filepath.Join(dir, filepath.Join(elem...))
}
