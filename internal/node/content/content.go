// Package content names the contents of an experiment, and makes and checks their payloads.
package content

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"slices"

	"github.com/cachenet/cachenet/internal/node/packet"
)

const (
	// MaxPayload leaves room for a name and a signature in NDN's largest packet.
	MaxPayload = 8000
	// Whole is the chunk number of a content that is not split.
	Whole = -1

	root     = "cachenet"
	wordSize = 8
	// dataOverhead is more than a Data needs beside its name and payload.
	dataOverhead = 64
)

var rootName = packet.Name{}.Append([]byte(root))

// Prefix returns /cachenet/ORIGIN, under which that node's contents are named.
func Prefix(origin string) packet.Name {
	return packet.Name{}.Append([]byte(root)).Append([]byte(origin))
}

// Ours reports whether name is under /cachenet, where payloads follow from names.
func Ours(name packet.Name) bool { return name.HasPrefix(rootName) }

// AppendName appends /cachenet/ORIGIN/ITEM[/seg=CHUNK], given the origin's prefix.
func AppendName(name, prefix packet.Name, item []byte, chunk int) packet.Name {
	name = append(name, prefix...).Append(item)
	if chunk != Whole {
		name = packet.AppendUint(name, packet.Segment, uint64(chunk))
	}
	return name
}

// WithBitrate returns the name of a video at one bitrate, which is a content of its own: /cachenet/ORIGIN/ITEM/800kbps.
func WithBitrate(video packet.Name, kbps uint32) packet.Name {
	return slices.Clip(video).Append(fmt.Append(nil, kbps, "kbps"))
}

// Item returns the ITEM of such a name, or nil.
func Item(name packet.Name) (item []byte) {
	for rest, i := []byte(name), 0; i < 3; i++ {
		_, item, rest, _ = packet.Next(rest)
	}
	return item
}

// Payloads derives each payload from its name, so that a consumer can check what it gets.
type Payloads struct {
	// Elide keeps only the first word of each payload, as the simulator does.
	Elide   bool
	scratch []byte
}

// Make sets data to the origin's answer to interest.
func (p *Payloads) Make(data *packet.Body, interest *packet.Packet) {
	size := max(0, min(int(min(interest.Size, MaxPayload)), packet.MaxPacket-dataOverhead-len(interest.Name())))
	if p.Elide {
		data.SetElidedData(interest.Name(), interest.Key, p.pattern(interest.Key, min(size, wordSize)), size)
	} else {
		data.SetData(interest.Name(), interest.Key, p.pattern(interest.Key, size))
	}
	data.Size = interest.Size
}

// Check reports whether data holds the payload of the name with this key.
// Any length but 0 passes, since a trace may give one content several sizes.
func (p *Payloads) Check(data *packet.Body, key uint64) bool {
	got := data.Content()
	return data.Key == key && len(got) > 0 && bytes.Equal(got, p.pattern(key, len(got)))
}

func (p *Payloads) pattern(key uint64, size int) []byte {
	b := p.scratch[:0]
	for word := key; len(b) < size; word += key | 1 {
		b = binary.LittleEndian.AppendUint64(b, word)
	}
	p.scratch = b
	return b[:size]
}
