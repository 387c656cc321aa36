//go:build unix

package child

import (
	"os"
	"os/exec"
	"os/signal"
	"strconv"
	"syscall"
)

// startWith starts a child that has the pipes, and their numbers as its last arguments.
func startWith(cmd *exec.Cmd, pipes ...*os.File) error {
	const firstExtra = 3
	cmd.ExtraFiles = pipes
	for i := range pipes {
		cmd.Args = append(cmd.Args, strconv.Itoa(firstExtra+i))
	}
	return cmd.Start()
}

func ignoreHangUp() { signal.Ignore(syscall.SIGHUP) }
