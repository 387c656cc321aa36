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

// helperVariable is set in a helper container, to the socket that it is to connect back to.
const helperVariable = "_CACHENET_WIRER"

const callBackTimeout = 30 * time.Second

func init() {
	if address := os.Getenv(helperVariable); address != "" {
		if serve(address) != nil {
			os.Exit(1)
		}
		os.Exit(0)
	}
}

// helper is the wirer for a user who may use Docker but is not root. It is a container with the
// capabilities that direct needs, and lasts until the links are made. Everything else, above all
// access to the user's files, stays in the user's own process.
type helper struct {
	mu   sync.Mutex
	conn *net.UnixConn
}

// helperRequest asks to wire Layout or, without one, to dial Address in the first of PIDs.
// The reply is one short message: a zero byte and perhaps a socket, or else the text of an error.
type helperRequest struct {
	PIDs    []int
	Address string
	Layout  veth.Layout
}

const maxReplyBytes = 2048

func startHelper(ctx context.Context, run *dockerclient.Run, notify func(string)) (*helper, error) {
	address := "@" + run.Name("wirer")
	listener, err := net.ListenUnix("unix", &net.UnixAddr{Name: address})
	if err != nil {
		return nil, err
	}
	defer listener.Close()
	pid := 0
	config := &container.Config{Env: []string{helperVariable + "=" + address}}
	id, err := run.CreateHelper(ctx, "wirer", notify, config, &container.HostConfig{
		PidMode:     "host",
		NetworkMode: "host",
		CapAdd:      []string{"SYS_ADMIN", "NET_ADMIN", "SYS_PTRACE"},
	})
	if err == nil {
		pid, err = startContainer(ctx, run, id)
	}
	_ = listener.SetDeadline(time.Now().Add(callBackTimeout))
	defer context.AfterFunc(ctx, func() { _ = listener.Close() })()
	for err == nil {
		var conn *net.UnixConn
		conn, err = listener.AcceptUnix()
		if err == nil {
			// Any user of the machine can connect to an abstract socket.
			if peerPID(conn) == pid {
				return &helper{conn: conn}, nil
			}
			_ = conn.Close()
		}
	}
	const format = "starting the container that wires the routers for a user who is not root: %w; use sudo, or %s"
	return nil, fmt.Errorf(format, err, composeHint())
}

func (h *helper) call(request helperRequest) (rights []byte, err error) {
	h.mu.Lock()
	defer h.mu.Unlock()
	reply, rights := make([]byte, maxReplyBytes), make([]byte, unix.CmsgSpace(4))
	n, size := 0, 0
	if err = json.NewEncoder(h.conn).Encode(request); err == nil {
		n, size, _, _, err = h.conn.ReadMsgUnix(reply, rights)
	}
	switch {
	case err != nil:
		return nil, fmt.Errorf("the container that wires the routers has gone: %w", err)
	case reply[0] != 0:
		return nil, errors.New(string(reply[:n]))
	}
	return rights[:size], nil
}

func (h *helper) dial(pid int, address string) (*net.UnixConn, error) {
	rights, err := h.call(helperRequest{PIDs: []int{pid}, Address: address})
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
	_, err := h.call(helperRequest{PIDs: pids, Layout: layout})
	return err
}

// serve is the main loop of the helper container. It ends when the orchestrator disconnects.
func serve(address string) error {
	conn, err := net.DialUnix("unix", nil, &net.UnixAddr{Name: address})
	if err != nil {
		return err
	}
	for requests := json.NewDecoder(conn); ; {
		var request helperRequest
		if requests.Decode(&request) != nil {
			return nil
		}
		if err := request.handle(conn); err != nil {
			if _, err := fmt.Fprintf(conn, "%.*s", maxReplyBytes/4, err); err != nil {
				return err
			}
		}
	}
}

func (r *helperRequest) handle(replies *net.UnixConn) error {
	var rights []byte
	if r.Layout != nil {
		if err := (direct{}).wire(context.Background(), r.Layout, r.PIDs); err != nil {
			return err
		}
	} else {
		router, err := direct{}.dial(r.PIDs[0], r.Address)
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
	_, _, err := replies.WriteMsgUnix([]byte{0}, rights, nil)
	return err
}
