package child

import (
	"fmt"
	"os"
	"os/exec"
	"syscall"

	"golang.org/x/sys/windows"
)

// startWith starts a child that has the pipes, and their handles as its last arguments.
func startWith(cmd *exec.Cmd, pipes ...*os.File) error {
	// Without a console, it gets no Ctrl-C, and opens no window beside a lab's process.
	cmd.SysProcAttr = &syscall.SysProcAttr{CreationFlags: windows.DETACHED_PROCESS}
	cmd.Stdin = nil
	for _, pipe := range pipes {
		handle := syscall.Handle(pipe.Fd())
		err := syscall.SetHandleInformation(handle, syscall.HANDLE_FLAG_INHERIT, syscall.HANDLE_FLAG_INHERIT)
		if err != nil {
			return err
		}
		cmd.SysProcAttr.AdditionalInheritedHandles = append(cmd.SysProcAttr.AdditionalInheritedHandles, handle)
		cmd.Args = append(cmd.Args, fmt.Sprint(uintptr(handle)))
	}
	return cmd.Start()
}

func ignoreHangUp() {}
