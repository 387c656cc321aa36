package netns

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"os/signal"
	goruntime "runtime"
	"syscall"

	"golang.org/x/sys/unix"

	"github.com/cachenet/cachenet/internal/signals"
	"github.com/cachenet/cachenet/orchestrator/internal/run/nodeprogram"
	"github.com/cachenet/cachenet/orchestrator/internal/run/runtime/fleet"
	"github.com/cachenet/cachenet/orchestrator/internal/run/runtime/veth"
)

// elevatedVariable is in the environment of a process that Elevate started: "run", or "probe" for one
// that only tries to make a namespace.
const elevatedVariable = "_CACHENET_USERNS"

func init() {
	if os.Getenv(elevatedVariable) == "probe" {
		goruntime.LockOSThread()
		if tryNamespace() != nil {
			os.Exit(1)
		}
		os.Exit(0)
	}
}

// tryNamespace tries what wiring needs most: to make a namespace, and to change a device in it.
// It leaves the calling thread in that namespace.
func tryNamespace() error {
	if err := unix.Unshare(unix.CLONE_NEWNET); err != nil {
		return err
	}
	socket, err := unix.Socket(unix.AF_INET, unix.SOCK_DGRAM|unix.SOCK_CLOEXEC, 0)
	if err != nil {
		return err
	}
	defer unix.Close(socket)
	request, err := unix.NewIfreq("lo")
	if err != nil {
		return err
	}
	request.SetUint16(unix.IFF_UP)
	return unix.IoctlIfreq(socket, unix.SIOCSIFFLAGS, request)
}

// probe says why this process cannot build a network, if it cannot.
func probe() error {
	if err := veth.OnSpareThread(tryNamespace); err != nil {
		return forbidden(os.DirFS("/"), err)
	}
	return nil
}

// inUserNamespace runs this program again with the right to make networks, and no other new right.
// The user keeps their own id, so their files stay theirs.
func inUserNamespace(ctx context.Context, mode string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, "/proc/self/exe")
	cmd.Args = os.Args
	cmd.Env = append(os.Environ(), elevatedVariable+"="+mode)
	cmd.SysProcAttr = &syscall.SysProcAttr{
		Cloneflags:  unix.CLONE_NEWUSER,
		UidMappings: []syscall.SysProcIDMap{{ContainerID: os.Geteuid(), HostID: os.Geteuid(), Size: 1}},
		GidMappings: []syscall.SysProcIDMap{{ContainerID: os.Getegid(), HostID: os.Getegid(), Size: 1}},
		AmbientCaps: []uintptr{unix.CAP_SYS_ADMIN, unix.CAP_NET_ADMIN, unix.CAP_NET_RAW},
		Pdeathsig:   unix.SIGKILL,
	}
	return cmd
}

// access reports whether this process may make namespaces itself, and fails if it cannot even in
// a user namespace.
func access(ctx context.Context) (direct bool, err error) {
	if err = probe(); err == nil || os.Getenv(elevatedVariable) != "" {
		return err == nil, err
	}
	err = inUserNamespace(ctx, "probe").Run()
	if _, started := errors.AsType[*exec.ExitError](err); started {
		err = unix.EPERM
	}
	if err != nil {
		_, tooOld := fleet.ThisKernel().Check(true)
		return false, cmp.Or(tooOld, forbidden(os.DirFS("/"), err))
	}
	return false, nil
}

func check(ctx context.Context) (string, error) {
	program, err := nodeprogram.Find()
	if err != nil {
		return "", err
	}
	if nodeprogram.UsesSelf() {
		program = "this program"
	}
	remark, err := fleet.ThisKernel().Check(probe() != nil)
	if err != nil {
		return "", err
	}
	direct, err := access(ctx)
	if direct {
		return "namespaces can be made; the router is " + program + remark, nil
	}
	return "works without root, in a user namespace; the router is " + program + remark, err
}

// Elevate makes sure that namespaces can be made. If this process lacks the right, Elevate runs the
// whole command again in a user namespace, and reports that it ran and its exit status.
func Elevate() (ran bool, status int, err error) {
	if direct, err := access(context.Background()); direct || err != nil {
		return false, 0, err
	}
	// The child is killed when the thread that started it ends, so that thread must last as long as we do.
	goruntime.LockOSThread()
	defer goruntime.UnlockOSThread()
	cmd := inUserNamespace(context.Background(), "run")
	cmd.Stdin = os.Stdin
	cmd.Stdout, cmd.Stderr = os.Stdout, os.Stderr
	received := make(chan os.Signal, 1)
	signals.Notify(received, unix.SIGINT, unix.SIGTERM, unix.SIGHUP)
	defer signal.Stop(received)
	if err := cmd.Start(); err != nil {
		return false, 0, fmt.Errorf("entering a user namespace: %w", err)
	}
	go func() {
		for s := range received {
			_ = cmd.Process.Signal(s)
		}
	}()
	if err := cmd.Wait(); err != nil && cmd.ProcessState.ExitCode() < 0 {
		return true, 1, fmt.Errorf("the run ended with %w", err)
	}
	return true, cmd.ProcessState.ExitCode(), nil
}
