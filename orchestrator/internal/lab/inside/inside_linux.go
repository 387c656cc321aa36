// Package inside enters the network namespaces of a lab's real routers.
package inside

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"syscall"

	"golang.org/x/sys/unix"

	"github.com/cachenet/cachenet/orchestrator/internal/lab"
	"github.com/cachenet/cachenet/orchestrator/internal/lab/pcap"
	"github.com/cachenet/cachenet/orchestrator/internal/run/runtime/veth"
)

// enter runs work on a thread in a router's network namespace.
func enter(router lab.Process, work func() error) error {
	entered := false
	err := veth.Namespace(router.Namespace).Inside(func() error {
		entered = true
		return work()
	})
	if !entered && errors.Is(err, fs.ErrPermission) {
		const format = "only root may enter a container's network; start the lab as root or on --runtime netns. NDN applications need neither: set NDN_CLIENT_TRANSPORT=%s"
		return fmt.Errorf(format, router.Transport)
	}
	return err
}

// Exec runs cmd in a router's network namespace, and returns its exit status as a shell would.
// cmd leads a new session and process group. The group gets the signals, and is killed when cmd or ctx ends.
func Exec(
	ctx context.Context, l *lab.Lab, id string, cmd *exec.Cmd, terminal bool, signals <-chan syscall.Signal,
) (status int, err error) {
	router, err := l.Process(id)
	if err != nil {
		return 0, err
	}
	cmd.Env = append(cmd.Env, "NDN_CLIENT_TRANSPORT="+router.Transport, "CACHENET_LAB="+l.Describe().Name)
	cmd.SysProcAttr = &syscall.SysProcAttr{Setsid: true, Setctty: terminal, Pdeathsig: unix.SIGKILL}
	// Pdeathsig follows the thread that forked, so that thread does the waiting.
	err = enter(router, func() error {
		if err := cmd.Start(); err != nil {
			return err
		}
		supervise(ctx, cmd.Process.Pid, signals)
		if err := cmd.Wait(); cmd.ProcessState == nil {
			return err
		}
		ended := cmd.ProcessState.Sys().(syscall.WaitStatus)
		status = ended.ExitStatus()
		if ended.Signaled() {
			status = 128 + int(ended.Signal())
		}
		return nil
	})
	return status, err
}

// supervise forwards signals to a process group, and kills it when its leader or ctx ends. It does not
// reap the leader, so the group's id cannot be reused meanwhile.
func supervise(ctx context.Context, leader int, signals <-chan syscall.Signal) {
	ended := make(chan struct{})
	go func() {
		defer close(ended)
		const exitedNoReap = unix.WEXITED | unix.WNOWAIT
		for errors.Is(unix.Waitid(unix.P_PID, leader, new(unix.Siginfo), exitedNoReap, nil), unix.EINTR) {
			continue
		}
	}()
	for {
		select {
		case signal := <-signals:
			_ = unix.Kill(-leader, signal)
			continue
		case <-ctx.Done():
		case <-ended:
		}
		_ = unix.Kill(-leader, unix.SIGKILL)
		<-ended
		return
	}
}

// Tap opens a packet socket on a's end of its link to b.
func Tap(l *lab.Lab, a, b string) (tap *os.File, err error) {
	link, err := l.FindLink(a, b)
	if err != nil {
		return nil, err
	}
	router, err := l.Process(a)
	if err != nil {
		return nil, err
	}
	err = enter(router, func() (err error) {
		tap, err = pcap.Tap(veth.Name(link))
		return err
	})
	return tap, err
}
