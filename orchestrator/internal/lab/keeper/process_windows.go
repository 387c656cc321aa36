package keeper

import (
	"os"
	"os/exec"
	"syscall"

	"golang.org/x/sys/windows"
)

// detach lets a keeper outlast the console, and gives it the pipe for its startup messages.
func detach(cmd *exec.Cmd, pipe *os.File) {
	cmd.Stdout = pipe
	cmd.SysProcAttr = &syscall.SysProcAttr{CreationFlags: windows.DETACHED_PROCESS | windows.CREATE_NEW_PROCESS_GROUP}
}

func startupPipe() *os.File { return os.Stdout }

// requestStop may simply kill: a simulated lab leaves only its folder, which Down removes.
func requestStop(keeper *os.Process) error { return keeper.Kill() }
