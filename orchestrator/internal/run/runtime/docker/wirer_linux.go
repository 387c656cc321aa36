package docker

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"net"
	"time"

	"golang.org/x/sys/unix"

	"github.com/cachenet/cachenet/orchestrator/internal/run/runtime/veth"
)

const listenTimeout = time.Minute

// wirer does the two things that need the right to enter a container's network namespace.
type wirer interface {
	// dial connects to the abstract socket that the router in a process listens on.
	dial(pid int, address string) (*net.UnixConn, error)
	wire(ctx context.Context, layout veth.Layout, pids []int) error
}

// direct is the wirer of a process that has that right.
type direct struct{}

func (direct) dial(pid int, address string) (conn *net.UnixConn, err error) {
	deadline := time.Now().Add(listenTimeout)
	for pause := time.Millisecond; ; pause = min(2*pause, 50*time.Millisecond) {
		err = veth.NamespaceOf(pid).Inside(func() (err error) {
			conn, err = net.DialUnix("unix", nil, &net.UnixAddr{Name: address})
			return err
		})
		switch {
		case errors.Is(err, fs.ErrNotExist) || errors.Is(err, unix.ESRCH):
			const format = "%w, or the engine runs in a virtual machine; in that case, %s"
			return nil, fmt.Errorf(format, errExited, composeHint())
		case !errors.Is(err, unix.ECONNREFUSED) || time.Now().After(deadline):
			return conn, err
		}
		time.Sleep(pause)
	}
}

func (direct) wire(ctx context.Context, layout veth.Layout, pids []int) error {
	namespaces := make([]veth.Namespace, len(pids))
	for router, pid := range pids {
		namespaces[router] = veth.NamespaceOf(pid)
	}
	return layout.Wire(ctx, namespaces)
}
