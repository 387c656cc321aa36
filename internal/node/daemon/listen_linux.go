package daemon

import (
	"errors"
	"fmt"
	"time"

	"golang.org/x/sys/unix"
)

// Accept waits for the orchestrator on a Unix socket, and returns that one connection.
// A router that gets no connection within timeout gives up, so a dead orchestrator leaves none behind.
func Accept(address string, timeout time.Duration) (conn int, err error) {
	listener, err := unix.Socket(unix.AF_UNIX, unix.SOCK_STREAM|unix.SOCK_CLOEXEC, 0)
	if err != nil {
		return 0, fmt.Errorf("control socket: %w", err)
	}
	defer unix.Close(listener)
	err = errors.Join(unix.Bind(listener, &unix.SockaddrUnix{Name: address}), unix.Listen(listener, 1))
	if err != nil {
		return 0, fmt.Errorf("control socket %s: %w", address, err)
	}
	for deadline := time.Now().Add(timeout); time.Now().Before(deadline); {
		waiting := []unix.PollFd{{Fd: int32(listener), Events: unix.POLLIN}}
		if n, _ := unix.Poll(waiting, int(time.Until(deadline).Milliseconds())+1); n > 0 {
			conn, _, err = unix.Accept4(listener, unix.SOCK_CLOEXEC)
			return conn, err
		}
	}
	return 0, fmt.Errorf("no orchestrator connected to %s within %s", address, timeout)
}
