package testenv

import (
	"bytes"
	"os"
	"path/filepath"
	"testing"
)

// Generated checks that a file of the repository is what the code's tables make of it. Under `go generate`,
// which sets GOFILE, it rewrites the file instead.
func Generated(t testing.TB, name string, want []byte) {
	t.Helper()
	path := filepath.Join(Root(t), name)
	if os.Getenv("GOFILE") != "" {
		if err := os.WriteFile(path, want, 0o644); err != nil {
			t.Fatal(err)
		}
	}
	if got, err := os.ReadFile(path); err != nil || !bytes.Equal(got, want) {
		t.Errorf("%s is out of date (%v); run: go generate ./...", name, err)
	}
}
