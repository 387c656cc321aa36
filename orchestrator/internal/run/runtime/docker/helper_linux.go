package docker

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net"
	"os"
	"sync"
	"time"

	"github.com/docker/docker/api/types/container"
	"golang.org/x/sys/unix"

	"github.com/cachenet/cachenet/orchestrator/internal/run/dockerclient"
	"github.com/cachenet/cachenet/orchestrator/internal/run/runtime/veth"
)

// helperMark is in the environment of a helper container, and holds the socket to call back on.
const helperMark = "_CACHENET_WIRER"

const callBackTimeout = 30 * time.Second

func init() {
	if address := os.Getenv(helperMark); address != "" {
		if serve(address) != nil {
			os.Exit(1)
		}
		os.Exit(0)
	}
}

// helper is the wirer of a user who may use Docker but is not root. It is a container with the
// rights that direct needs, which lasts until the links are made. Everything else, the user's files
// above all, stays with the user's own process.
type helper struct {
	mu   sync.Mutex
	conn *net.UnixConn
}

// order asks to wire Layout or, without one, to dial Address in the first of PIDs.
// The answer is one short message: a zero byte and perhaps a socket, or else the text of an error.
type order struct {
	PIDs    []int
	Address string
	Layout  veth.Layout
}

const longestAnswer = 2048

func startHelper(ctx context.Context, run *dockerclient.Run, notify func(string)) (*helper, error) {
	address := "@" + run.Name("wirer")
	listener, err := net.ListenUnix("unix", &net.UnixAddr{Name: address})
	if err != nil {
		return nil, err
	}
	defer listener.Close()
	pid := 0
	id, err := run.CreateHelper(ctx, "wirer", notify, &container.Config{Env: []string{helperMark + "=" + address}},
		&container.HostConfig{PidMode: "host", NetworkMode: "host", CapAdd: []string{"SYS_ADMIN", "NET_ADMIN", "SYS_PTRACE"}})
	if err == nil {
		pid, err = startContainer(ctx, run, id)
	}
	_ = listener.SetDeadline(time.Now().Add(callBackTimeout))
	defer context.AfterFunc(ctx, func() { _ = listener.Close() })()
	for err == nil {
		var conn *net.UnixConn
		if conn, err = listener.AcceptUnix(); err == nil {
			// Any user of the machine can connect to an abstract socket.
			if peerPID(conn) == pid {
				return &helper{conn: conn}, nil
			}
			_ = conn.Close()
		}
	}
	return nil, fmt.Errorf("starting the container that wires the routers for a user who is not root: %w; use sudo, or %s", err, useCompose())
}

func (h *helper) ask(o order) (rights []byte, err error) {
	h.mu.Lock()
	defer h.mu.Unlock()
	answer, rights := make([]byte, longestAnswer), make([]byte, unix.CmsgSpace(4))
	n, size := 0, 0
	if err = json.NewEncoder(h.conn).Encode(o); err == nil {
		n, size, _, _, err = h.conn.ReadMsgUnix(answer, rights)
	}
	switch {
	case err != nil:
		return nil, fmt.Errorf("the container that wires the routers has gone: %w", err)
	case answer[0] != 0:
		return nil, errors.New(string(answer[:n]))
	}
	return rights[:size], nil
}

func (h *helper) dial(pid int, address string) (*net.UnixConn, error) {
	rights, err := h.ask(order{PIDs: []int{pid}, Address: address})
	if err != nil {
		return nil, err
	}
	var fds []int
	if messages, _ := unix.ParseSocketControlMessage(rights); len(messages) == 1 {
		fds, _ = unix.ParseUnixRights(&messages[0])
	}
	if len(fds) != 1 {
		return nil, errors.New("its socket did not reach us; raise `ulimit -n`, or use sudo")
	}
	file := os.NewFile(uintptr(fds[0]), "control")
	defer file.Close()
	conn, err := net.FileConn(file)
	if err != nil {
		return nil, err
	}
	return conn.(*net.UnixConn), nil
}

func (h *helper) wire(ctx context.Context, layout veth.Layout, pids []int) error {
	defer context.AfterFunc(ctx, func() { _ = h.conn.Close() })()
	_, err := h.ask(order{PIDs: pids, Layout: layout})
	return err
}

// serve is the helper's own side. It ends when the orchestrator hangs up.
func serve(address string) error {
	conn, err := net.DialUnix("unix", nil, &net.UnixAddr{Name: address})
	if err != nil {
		return err
	}
	for orders := json.NewDecoder(conn); ; {
		var o order
		if orders.Decode(&o) != nil {
			return nil
		}
		if err := o.obey(conn); err != nil {
			if _, err := fmt.Fprintf(conn, "%.*s", longestAnswer/4, err); err != nil {
				return err
			}
		}
	}
}

func (o *order) obey(answers *net.UnixConn) error {
	var rights []byte
	if o.Layout != nil {
		if err := (direct{}).wire(context.Background(), o.Layout, o.PIDs); err != nil {
			return err
		}
	} else {
		router, err := direct{}.dial(o.PIDs[0], o.Address)
		if err != nil {
			return err
		}
		defer router.Close()
		raw, err := router.SyscallConn()
		if err == nil {
			err = raw.Control(func(fd uintptr) { rights = unix.UnixRights(int(fd)) })
		}
		if err != nil {
			return err
		}
	}
	_, _, err := answers.WriteMsgUnix([]byte{0}, rights, nil)
	return err
}
