// Package nodeprogram finds the router's program, for the runtimes that start it and the images that hold it.
// That is cachenet-node. A program with schemes of its own is its own router, since only it has their code.
package nodeprogram

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"

	"github.com/cachenet/cachenet/internal/version"
	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

// Name is what a router is started as, whichever program it is.
const Name = "cachenet-node"

var usesSelf bool

// StartedAsRouter reports whether this process is to be a router.
func StartedAsRouter() bool { return filepath.Base(os.Args[0]) == Name }

// UseSelf makes this program the router. It appends the program's hash to the version, by which
// results, labs and swarms notice that its schemes have changed.
func UseSelf() error {
	self, err := Self()
	if err != nil {
		return err
	}
	sum, err := input.SHA256(self)
	if err != nil {
		return fmt.Errorf("this program must be able to read itself: %w", err)
	}
	usesSelf = true
	version.Version += "+" + sum[:12]
	return nil
}

// UsesSelf reports whether UseSelf was called.
func UsesSelf() bool { return usesSelf }

// Self returns a path of this program. On Linux it is the running build, even after another replaces the file.
func Self() (string, error) {
	if runtime.GOOS == "linux" {
		return "/proc/self/exe", nil
	}
	return os.Executable()
}

// Find returns the path of the router's program. It looks for cachenet-node beside this program, and then on PATH.
func Find() (string, error) {
	if usesSelf {
		return Self()
	}
	if self, err := os.Executable(); err == nil {
		if beside, err := exec.LookPath(filepath.Join(filepath.Dir(self), Name)); err == nil {
			return beside, nil
		}
	}
	path, err := exec.LookPath(Name)
	if err != nil {
		return "", errors.New("the router program cachenet-node is neither beside cachenet nor on PATH; run `make build` or `make install`, or use --runtime sim")
	}
	return path, nil
}
