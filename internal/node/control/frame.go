package control

import (
	"encoding/binary"
	"encoding/json"
	"errors"
	"time"

	"github.com/cachenet/cachenet/internal/limit"
	"github.com/cachenet/cachenet/internal/node/packet"
)

// Request has the consumer on a router ask for a name.
type Request struct {
	Name   packet.Name
	Time   time.Duration // experiment time
	Due    time.Duration // when it should be sent, on the clock; 0 is at once
	ID     uint32
	Size   uint32 // of the whole object; 0 is the experiment's payload
	Hint   uint32 // see packet.Header
	Traced bool
	// Transfer, if set, has a paced consumer fetch all the segments of the name. Size must then be given.
	Transfer *Transfer
}

// FrameKind says what a frame on the control socket holds.
type FrameKind byte

// The kinds of frame. The frequent ones are binary, and the rest JSON.
const (
	RequestFrame FrameKind = iota
	WakeFrame
	JSONFrame    // a Command to a router, or a Reply from it
	SamplesFrame // a Reply that has samples
	StatusFrame  // how the scripts of a process are doing, which it sends unasked
)

const (
	headerSize   = 5
	requestSize  = 33
	wakeSize     = 12
	maxFrameSize = 256 << 20
)

// The flags of a request.
const (
	tracedFlag = 1 << iota
	transferFlag
)

var transferSize = binary.Size(Transfer{})

// ErrFrame means that the other end does not speak this protocol.
var ErrFrame = errors.New("malformed control frame; cachenet and cachenet-node must come from one build")

func appendHeader(b []byte, kind FrameKind, size int) []byte {
	return append(order.AppendUint32(b, uint32(size)), byte(kind))
}

// NextFrame splits the first frame off b. While that is incomplete, body is nil and rest is b.
func NextFrame(b []byte) (kind FrameKind, body, rest []byte, err error) {
	if len(b) < headerSize {
		return 0, nil, b, nil
	}
	size, kind := order.Uint32(b), FrameKind(b[4])
	wrongSize := kind == RequestFrame && size < requestSize || kind == WakeFrame && size != wakeSize
	switch {
	case size > maxFrameSize, kind > StatusFrame, wrongSize:
		return 0, nil, b, ErrFrame
	case len(b)-headerSize < int(size):
		return 0, nil, b, nil
	}
	return kind, b[headerSize:][:size], b[headerSize+size:], nil
}

// AppendFrame encodes r, for the consumer on a router.
func (r *Request) AppendFrame(b []byte, router int) []byte {
	size := requestSize + len(r.Name)
	var flags byte
	if r.Traced {
		flags |= tracedFlag
	}
	if r.Transfer != nil {
		flags |= transferFlag
		size += transferSize
	}
	b = appendHeader(b, RequestFrame, size)
	b = order.AppendUint64(b, uint64(r.Time))
	b = order.AppendUint64(b, uint64(r.Due))
	b = order.AppendUint32(b, r.ID)
	b = order.AppendUint32(b, r.Size)
	b = order.AppendUint32(b, uint32(router))
	b = order.AppendUint32(append(b, flags), r.Hint)
	if r.Transfer != nil {
		b, _ = binary.Append(b, order, r.Transfer) // it fails only on a type of no fixed size
	}
	return append(b, r.Name...)
}

// DecodeRequest reads the body of a RequestFrame.
func DecodeRequest(body []byte) (router int, r Request) {
	r = Request{
		Time:   duration(body),
		Due:    duration(body[8:]),
		ID:     order.Uint32(body[16:]),
		Size:   order.Uint32(body[20:]),
		Hint:   order.Uint32(body[29:]),
		Traced: body[28]&tracedFlag != 0,
		Name:   body[requestSize:],
	}
	if body[28]&transferFlag != 0 {
		r.Transfer = &Transfer{}
		size, _ := binary.Decode(r.Name, order, r.Transfer)
		r.Name = r.Name[size:]
	}
	return int(order.Uint32(body[24:])), r
}

// AppendWake encodes the answer to an Alarm.
func AppendWake(b []byte, router int, at time.Duration) []byte {
	b = appendHeader(b, WakeFrame, wakeSize)
	b = order.AppendUint64(b, uint64(at))
	return order.AppendUint32(b, uint32(router))
}

// DecodeWake reads the body of a WakeFrame.
func DecodeWake(body []byte) (router int, at time.Duration) {
	return int(order.Uint32(body[8:])), duration(body)
}

// AppendStatus encodes a StatusFrame.
func AppendStatus(b []byte, status limit.Status) []byte {
	body, _ := json.Marshal(status) // it has only strings and numbers
	return append(appendHeader(b, StatusFrame, len(body)), body...)
}

// DecodeStatus reads the body of a StatusFrame.
func DecodeStatus(body []byte) (status limit.Status, err error) {
	err = json.Unmarshal(body, &status)
	return status, err
}

// AppendJSON encodes a command or a reply.
func AppendJSON[T Command | Reply](b []byte, message *T) ([]byte, error) {
	body, err := json.Marshal(message)
	return append(appendHeader(b, JSONFrame, len(body)), body...), err
}
