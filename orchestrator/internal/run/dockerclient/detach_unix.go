//go:build unix

package dockerclient

import "syscall"

// detached keeps a process out of reach of the signals that its parent's terminal or group gets.
func detached() *syscall.SysProcAttr { return &syscall.SysProcAttr{Setsid: true} }
