package docker

import (
	"context"
	"errors"
	"fmt"
	"net"
	"os"
	"slices"
	"strings"

	"golang.org/x/sys/unix"

	"github.com/cachenet/cachenet/orchestrator/internal/run/dockerclient"
	"github.com/cachenet/cachenet/orchestrator/internal/run/runtime/fleet"
)

func check(ctx context.Context) (string, error) {
	remark, err := fleet.ThisKernel().Check(false)
	if err != nil {
		return "", err
	}
	client, err := connect(ctx)
	if err != nil {
		return "", err
	}
	defer client.Close()
	img, err := dockerclient.RouterImage()
	if err != nil {
		return "", err
	}
	found := fmt.Sprintf("Docker %s at %s; the router's image is %s",
		client.Engine.ServerVersion, client.DaemonHost(), img.Name)
	if !canWire() {
		found += "; works without root, through a helper container"
		_, err = dockerclient.OrchestratorImage()
	}
	return found + remark, err
}

// connect connects to the Docker engine, and checks that its containers are processes of this machine.
func connect(ctx context.Context) (*dockerclient.Client, error) {
	endpoint, err := dockerclient.Locate()
	if err != nil {
		return nil, err
	}
	address := endpoint.Address
	socket, local := dockerclient.SocketPath(address)
	if !local && strings.Contains(address, "://") {
		const format = "the Docker engine at %s is remote, and only containers on this machine can be wired; " +
			"unset DOCKER_HOST and use the default Docker context, or run cachenet on that machine, or see --swarm"
		return nil, fmt.Errorf(format, address)
	}
	client, err := endpoint.Connect(ctx)
	if err != nil {
		return nil, fmt.Errorf("%w. The runtimes netns and sim need no Docker", err)
	}
	switch {
	case client.Engine.KernelVersion != string(fleet.ThisKernel()):
		const format = "the Docker engine at %s is remote, or in a virtual machine (%s, on %s), and only containers on this kernel can be wired; %s"
		err = fmt.Errorf(format, address, client.Engine.OperatingSystem, client.Engine.Name, composeHint())
	case slices.Contains(client.Engine.SecurityOptions, "name=rootless"):
		err = errors.New("this Docker engine is rootless, so its containers cannot be wired; use --runtime netns, which needs no root either")
	default:
		err = checkVisible(os.DirFS("/"), &client.Engine, serverVisible(socket))
	}
	if err != nil {
		return nil, errors.Join(err, client.Close())
	}
	return client, nil
}

// serverVisible reports whether the engine, or the proxy that serves its socket, is in our PID namespace.
func serverVisible(socket string) bool {
	conn, err := net.DialUnix("unix", nil, &net.UnixAddr{Name: socket})
	if err != nil {
		return false
	}
	defer conn.Close()
	return peerPID(conn) != 0
}

// peerPID returns the process at the other end, or 0 if it is hidden from us.
func peerPID(conn *net.UnixConn) (pid int) {
	if raw, err := conn.SyscallConn(); err == nil {
		_ = raw.Control(func(fd uintptr) {
			if peer, err := unix.GetsockoptUcred(int(fd), unix.SOL_SOCKET, unix.SO_PEERCRED); err == nil {
				pid = int(peer.Pid)
			}
		})
	}
	return pid
}

// canWire reports whether this process can enter and change the namespaces of containers.
func canWire() bool {
	const needed = 1<<unix.CAP_SYS_ADMIN | 1<<unix.CAP_NET_ADMIN | 1<<unix.CAP_SYS_PTRACE
	var held [2]unix.CapUserData
	if unix.Capget(&unix.CapUserHeader{Version: unix.LINUX_CAPABILITY_VERSION_3}, &held[0]) != nil {
		return false
	}
	// Capabilities that are held in a user namespace count for nothing outside it.
	mapping, err := os.ReadFile("/proc/self/uid_map")
	return held[0].Effective&needed == needed && (err != nil || strings.Contains(string(mapping), "4294967295"))
}
