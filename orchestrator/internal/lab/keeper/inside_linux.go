package keeper

import (
	"context"
	"encoding/json"
	"errors"
	"os"
	"os/exec"
	"syscall"

	"golang.org/x/sys/unix"

	"github.com/cachenet/cachenet/orchestrator/internal/lab"
	"github.com/cachenet/cachenet/orchestrator/internal/lab/api"
	"github.com/cachenet/cachenet/orchestrator/internal/lab/home"
	"github.com/cachenet/cachenet/orchestrator/internal/lab/inside"
	"github.com/cachenet/cachenet/orchestrator/internal/lab/pcap"
)

const maxFiles = 3

func (c *connection) sendFiles() error {
	var fds []int
	for _, file := range c.toSend {
		// File.Fd would change whether the file blocks, for all who share it.
		if raw, err := file.SyscallConn(); err == nil {
			_ = raw.Control(func(fd uintptr) { fds = append(fds, int(fd)) })
		}
	}
	_, _, err := c.WriteMsgUnix([]byte{0}, unix.UnixRights(fds...), nil)
	return err
}

func (c *connection) receiveFiles() error {
	rights := make([]byte, unix.CmsgSpace(4*maxFiles))
	_, size, _, _, err := c.ReadMsgUnix(make([]byte, 1), rights)
	if err != nil {
		return err
	}
	if messages, _ := unix.ParseSocketControlMessage(rights[:size]); len(messages) == 1 {
		fds, _ := unix.ParseUnixRights(&messages[0])
		for _, fd := range fds {
			c.received = append(c.received, os.NewFile(uintptr(fd), "passed"))
		}
	}
	return nil
}

// Program is a command to run on a router. Its texts are bytes, which JSON carries unchanged, UTF-8 or not.
type Program struct {
	Node      string
	Path, Dir []byte
	Args, Env [][]byte
	// Terminal says that standard input is a terminal, to become the program's controlling terminal.
	Terminal bool
}

// Exec runs a program in a router's namespace and returns its status. The keeper starts it, since
// without root no other process of cachenet can enter there.
func Exec(folder home.Folder, program Program, stdio [3]*os.File, signals <-chan os.Signal) (status int, err error) {
	c, err := dial(folder)
	if err != nil {
		return 0, err
	}
	defer c.Close()
	c.toSend = stdio[:]
	if err := sendRequest(c, "exec", program); err != nil {
		return 0, err
	}
	go func() {
		for signal := range signals {
			_ = json.NewEncoder(c).Encode(signal) // awaitReply reports a broken connection
		}
	}()
	return awaitReply[int](context.Background(), c)
}

func (c *connection) serveExec(ctx context.Context, l *lab.Lab, argument json.RawMessage) (json.RawMessage, error) {
	return api.Answer(argument, func(p Program) (int, error) { return c.run(ctx, l, p) })
}

func (c *connection) run(ctx context.Context, l *lab.Lab, p Program) (int, error) {
	if len(c.received) != maxFiles {
		return 0, errors.New("standard input and output did not reach the lab; raise `ulimit -n` before `cachenet lab up`")
	}
	cmd := &exec.Cmd{
		Path: string(p.Path), Dir: string(p.Dir), Args: asStrings(p.Args), Env: asStrings(p.Env),
		Stdin: c.received[0], Stdout: c.received[1], Stderr: c.received[2],
	}
	signals := make(chan syscall.Signal, 8)
	return inside.Exec(c.watchClient(ctx, signals), l, p.Node, cmd, p.Terminal, signals)
}

func asStrings(all [][]byte) (texts []string) {
	for _, b := range all {
		texts = append(texts, string(b))
	}
	return texts
}

func (c *connection) sendSocket(l *lab.Lab, ends [2]string) error {
	tap, err := inside.Tap(l, ends[0], ends[1])
	if err == nil {
		c.toSend = []*os.File{tap}
	}
	return err
}

func (c *connection) takeSocket() (pcap.Source, error) {
	if len(c.received) != 1 {
		return nil, errors.New("the packet socket did not reach us; raise `ulimit -n`")
	}
	return pcap.Socket{File: c.received[0]}, nil
}
