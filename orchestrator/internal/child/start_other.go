//go:build !unix && !windows

package child

import (
	"errors"
	"os"
	"os/exec"
)

func startWith(*exec.Cmd, ...*os.File) error { return errors.ErrUnsupported }

func ignoreHangUp() {}
