package keeper

import (
	"encoding/json"
	"errors"
	"net"
	"os"

	"github.com/cachenet/cachenet/orchestrator/internal/lab"
)

// A connection carries one request and its reply. Each is one byte, to which open files may be
// attached, and then JSON. The client cancels a request by closing its writing half.

type request struct {
	Version, Method string
	Argument        json.RawMessage
}

type reply struct {
	Fault  *fault
	Result json.RawMessage
}

type fault struct {
	Text     string
	BadInput bool
}

func faultOf(err error) *fault {
	_, bad := errors.AsType[*lab.InputError](err)
	return &fault{err.Error(), bad}
}

func (f *fault) err() error {
	if f.BadInput {
		return &lab.InputError{Cause: errors.New(f.Text)}
	}
	return errors.New(f.Text)
}

type connection struct {
	*net.UnixConn
	decoder *json.Decoder
	// received holds the files that came with the other end's message, and toSend those that go with ours.
	received, toSend []*os.File
	afterReply       func() // if set, streams more data after the reply
}

func newConnection(conn *net.UnixConn) *connection {
	return &connection{UnixConn: conn, decoder: json.NewDecoder(conn)}
}

func send[T request | reply](c *connection, message T) error {
	if err := c.sendFiles(); err != nil {
		return err
	}
	return json.NewEncoder(c).Encode(message)
}

func receive[T request | reply](c *connection) (message T, err error) {
	if err := c.receiveFiles(); err != nil {
		return message, err
	}
	return message, c.decoder.Decode(&message)
}

func closeAll(files []*os.File) {
	for _, file := range files {
		_ = file.Close()
	}
}
