// Package pcap captures the frames of a link, in the file format of tcpdump.
package pcap

import (
	"context"
	"encoding/binary"
	"io"
	"time"
)

const (
	magic      = 0xa1b2c3d4 // times are in microseconds
	ethernet   = 1
	snapLength = 1 << 16
	// BufferBytes is how much a tap holds for a slow reader.
	BufferBytes = 4 << 20
)

var order = binary.LittleEndian

// Frame is an Ethernet frame, and when it was seen.
type Frame struct {
	At    time.Time
	Bytes []byte
}

// Batch is some frames, and the number of later ones that were dropped because the buffer was full.
type Batch struct {
	Frames []Frame
	Missed int
}

// Source is a tapped link.
type Source interface {
	// Record adds frames until w is done, the link is removed, or ctx ends. It includes all that passed before then.
	Record(ctx context.Context, w *Writer) error
	Close() error
}

// Totals is what a capture holds, and how many frames came faster than it could take them.
type Totals struct {
	Packets int `json:"packets"`
	Bytes   int `json:"bytes"`
	Missed  int `json:"missed"`
}

// Writer writes a file a frame at a time, so that it can be read as it grows.
type Writer struct {
	Totals
	w         io.Writer
	maxFrames int
	record    []byte
	err       error
}

// NewWriter begins a file of at most maxFrames frames. 0 is no limit.
func NewWriter(w io.Writer, maxFrames int) *Writer {
	header := order.AppendUint16(order.AppendUint16(order.AppendUint32(nil, magic), 2), 4)
	_, err := w.Write(order.AppendUint32(order.AppendUint32(order.AppendUint64(header, 0), snapLength), ethernet))
	return &Writer{w: w, maxFrames: maxFrames, err: err}
}

// Done reports whether the file is full, or cannot be written.
func (w *Writer) Done() bool { return w.err != nil || w.maxFrames > 0 && w.Packets >= w.maxFrames }

// Err says why the file could not be written.
func (w *Writer) Err() error { return w.err }

// Add writes a frame, unless the file is done.
func (w *Writer) Add(f Frame) {
	if w.Done() {
		return
	}
	w.record = w.record[:0]
	for _, field := range []int{int(f.At.Unix()), f.At.Nanosecond() / 1000, len(f.Bytes), len(f.Bytes)} {
		w.record = order.AppendUint32(w.record, uint32(field))
	}
	w.record = append(w.record, f.Bytes...)
	_, w.err = w.w.Write(w.record)
	w.Packets++
	w.Bytes += len(f.Bytes)
}
