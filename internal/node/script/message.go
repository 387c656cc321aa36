package script

import (
	"encoding/binary"
	"math"
	"strings"

	"go.starlark.net/starlark"

	"github.com/cachenet/cachenet/internal/node/packet"
	"github.com/cachenet/cachenet/node/strategy"
)

// A message that is a name travels as that name, and so costs what a Go scheme's does. Any other
// begins with a 0, which no name does, and then each value is a tag, a number and perhaps more.
const (
	tagNone     = iota
	tagBool     // 0 or 1
	tagWhole    // the number
	tagNegative // its complement
	tagFloat    // its bits
	tagString   // the length, and the bytes
	tagBytes
	tagList // the length, and the elements
	tagTuple
	tagDict // the length, and each key with its value
)

func encodeMessage(v starlark.Value) ([]byte, error) {
	if uri, ok := v.(starlark.String); ok && len(uri) > 1 && strings.HasPrefix(string(uri), "/") {
		if name, err := packet.ParseName(string(uri)); err == nil && name.String() == string(uri) {
			return name, nil
		}
	}
	return appendValue([]byte{0}, v)
}

func appendValue(b []byte, v starlark.Value) (_ []byte, err error) {
	head := func(tag byte, number uint64) { b = binary.AppendUvarint(append(b, tag), number) }
	nested := false
	switch v := v.(type) {
	case starlark.NoneType:
		head(tagNone, 0)
	case starlark.Bool:
		head(tagBool, 0)
		if v {
			b[len(b)-1] = 1
		}
	case starlark.Int:
		if n, fits := v.Uint64(); fits {
			head(tagWhole, n)
		} else if n, fits := v.Not().Uint64(); fits {
			head(tagNegative, n)
		} else {
			return nil, mistake("send a float", "%s does not fit in 64 bits", brief(v))
		}
	case starlark.Float:
		head(tagFloat, math.Float64bits(float64(v)))
	case starlark.String:
		head(tagString, uint64(len(v)))
		b = append(b, v...)
	case starlark.Bytes:
		head(tagBytes, uint64(len(v)))
		b = append(b, v...)
	case *starlark.List:
		head(tagList, uint64(v.Len()))
		nested = true
	case starlark.Tuple:
		head(tagTuple, uint64(v.Len()))
		nested = true
	case *starlark.Dict:
		head(tagDict, uint64(v.Len()))
		nested = true
	default:
		return nil, mistake("send numbers, strings such as data.name, or lists, tuples and dicts of them",
			"%s cannot be sent", describe(v))
	}
	if len(b) > strategy.MaxMessage {
		return nil, mistake("send it in parts", "the message is longer than %d bytes", strategy.MaxMessage)
	}
	if nested {
		for part := range parts(v) {
			b, err = appendValue(b, part)
			if err != nil {
				return nil, err
			}
		}
	}
	return b, nil
}

func decodeMessage(message []byte) (v starlark.Value, ok bool) {
	if len(message) == 0 {
		return nil, false
	}
	if message[0] != 0 {
		return starlark.String(packet.Name(message).String()), packet.Name(message).Valid()
	}
	v, rest := nextValue(message[1:])
	return v, v != nil && len(rest) == 0
}

// nextValue returns nil for bytes that appendValue did not write.
func nextValue(b []byte) (v starlark.Value, rest []byte) {
	if len(b) == 0 {
		return nil, nil
	}
	tag := b[0]
	n, width := binary.Uvarint(b[1:])
	if width <= 0 || tag > tagDict || tag >= tagString && n > uint64(len(b)-1-width) {
		return nil, nil
	}
	rest = b[1+width:]
	switch tag {
	case tagNone:
		return starlark.None, rest
	case tagBool:
		return starlark.Bool(n != 0), rest
	case tagWhole:
		return starlark.MakeUint64(n), rest
	case tagNegative:
		return starlark.MakeUint64(n).Not(), rest
	case tagFloat:
		return starlark.Float(math.Float64frombits(n)), rest
	case tagString:
		return starlark.String(rest[:n]), rest[n:]
	case tagBytes:
		return starlark.Bytes(rest[:n]), rest[n:]
	case tagDict:
		n *= 2
	}
	var elements starlark.Tuple
	for range n {
		v, rest = nextValue(rest)
		if v == nil {
			return nil, nil
		}
		elements = append(elements, v)
	}
	switch tag {
	case tagList:
		return starlark.NewList(elements), rest
	case tagTuple:
		return elements, rest
	}
	dict := new(starlark.Dict)
	for i := 0; i < len(elements); i += 2 {
		if dict.SetKey(elements[i], elements[i+1]) != nil {
			return nil, nil
		}
	}
	return dict, rest
}
