//go:build unix

package keeper

import (
	"os"
	"os/exec"
	"syscall"

	"golang.org/x/sys/unix"
)

const startupFD = 3

// detach lets a keeper outlast the terminal, and gives it the pipe for its startup messages.
func detach(cmd *exec.Cmd, pipe *os.File) {
	cmd.ExtraFiles = []*os.File{pipe}
	cmd.SysProcAttr = &syscall.SysProcAttr{Setsid: true}
}

func startupPipe() *os.File {
	unix.CloseOnExec(startupFD)
	return os.NewFile(startupFD, "startup")
}

func requestStop(keeper *os.Process) error {
	err := keeper.Signal(unix.SIGTERM)
	_ = keeper.Signal(unix.SIGCONT) // it may be stopped
	return err
}
