package control

import (
	"encoding/json"
	"errors"
	"time"

	"github.com/cachenet/cachenet/internal/node/packet"
)

// Request has the consumer on a router ask for a name.
type Request struct {
	Name   packet.Name
	Time   time.Duration // experiment time
	Due    time.Duration // when it should be sent, on the clock; 0 is at once
	ID     uint32
	Size   uint32 // of the whole object; 0 is the experiment's payload
	Traced bool
}

// FrameKind says what a frame on the control socket holds.
type FrameKind byte

// The kinds of frame. Only the frequent ones are binary.
const (
	RequestFrame FrameKind = iota
	WakeFrame
	JSONFrame    // a Command downwards, a Reply upwards
	SamplesFrame // a Reply that has samples
)

const (
	headSize    = 5
	requestSize = 29
	wakeSize    = 12
	mostBytes   = 256 << 20
)

// ErrFrame means that the other end does not speak this protocol.
var ErrFrame = errors.New("malformed control frame; cachenet and cachenet-node must come from one build")

func appendHead(b []byte, kind FrameKind, size int) []byte {
	return append(order.AppendUint32(b, uint32(size)), byte(kind))
}

// NextFrame splits the first frame off b. While that is incomplete, body is nil and rest is b.
func NextFrame(b []byte) (kind FrameKind, body, rest []byte, err error) {
	if len(b) < headSize {
		return 0, nil, b, nil
	}
	size, kind := order.Uint32(b), FrameKind(b[4])
	switch {
	case size > mostBytes, kind > SamplesFrame, kind == RequestFrame && size < requestSize, kind == WakeFrame && size != wakeSize:
		return 0, nil, b, ErrFrame
	case len(b)-headSize < int(size):
		return 0, nil, b, nil
	}
	return kind, b[headSize:][:size], b[headSize+size:], nil
}

// AppendFrame encodes r, for the consumer on a router.
func (r *Request) AppendFrame(b []byte, router int) []byte {
	b = appendHead(b, RequestFrame, requestSize+len(r.Name))
	b = order.AppendUint64(order.AppendUint64(b, uint64(r.Time)), uint64(r.Due))
	b = append(order.AppendUint32(order.AppendUint32(order.AppendUint32(b, r.ID), r.Size), uint32(router)), 0)
	if r.Traced {
		b[len(b)-1] = 1
	}
	return append(b, r.Name...)
}

// DecodeRequest reads the body of a RequestFrame.
func DecodeRequest(body []byte) (router int, r Request) {
	return int(order.Uint32(body[24:])), Request{
		Time: duration(body), Due: duration(body[8:]),
		ID: order.Uint32(body[16:]), Size: order.Uint32(body[20:]), Traced: body[28] != 0,
		Name: body[requestSize:],
	}
}

// AppendWake encodes the answer to an Alarm.
func AppendWake(b []byte, router int, at time.Duration) []byte {
	return order.AppendUint32(order.AppendUint64(appendHead(b, WakeFrame, wakeSize), uint64(at)), uint32(router))
}

// DecodeWake reads the body of a WakeFrame.
func DecodeWake(body []byte) (router int, at time.Duration) {
	return int(order.Uint32(body[8:])), duration(body)
}

// AppendJSON encodes a command or a reply.
func AppendJSON[T Command | Reply](b []byte, message *T) ([]byte, error) {
	body, err := json.Marshal(message)
	return append(appendHead(b, JSONFrame, len(body)), body...), err
}
