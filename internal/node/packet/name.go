package packet

import (
	"bytes"
	"fmt"
	"iter"
	"math"
	"net/url"
	"strconv"
	"strings"

	"github.com/cespare/xxhash/v2"
)

// Name component types.
const (
	Generic = 8
	Segment = 50
	Version = 54
)

// Name is the value of a Name element: its components, each a TLV element.
type Name []byte

// Key hashes the name. Every table of a router is indexed by it.
func (n Name) Key() uint64 { return xxhash.Sum64(n) }

// HasPrefix reports whether n begins with the components of prefix.
func (n Name) HasPrefix(prefix Name) bool { return bytes.HasPrefix(n, prefix) }

// Append adds a generic component.
func (n Name) Append(component []byte) Name { return AppendElement(n, Generic, component) }

// Components yields each component's type and value.
func (n Name) Components() iter.Seq2[uint64, []byte] {
	return func(yield func(uint64, []byte) bool) {
		for typ, value, rest, err := Next(n); err == nil && yield(typ, value); {
			typ, value, rest, err = Next(rest)
		}
	}
}

// Prefixes yields the empty name, then ever longer prefixes, and n itself last.
func (n Name) Prefixes() iter.Seq[Name] {
	return func(yield func(Name) bool) {
		var err error
		for rest := []byte(n); err == nil && yield(n[:len(n)-len(rest)]); {
			_, _, rest, err = Next(rest)
		}
	}
}

// Valid reports whether n is a sequence of whole components.
func (n Name) Valid() bool {
	for rest := []byte(n); len(rest) > 0; {
		typ, _, after, err := Next(rest)
		if err != nil || typ > math.MaxUint16 {
			return false
		}
		rest = after
	}
	return true
}

// String writes the name as an NDN URI, without the scheme.
func (n Name) String() string {
	var uri strings.Builder
	for typ, value := range n.Components() {
		uri.WriteByte('/')
		number, isNumber := Uint(value)
		isNumber = isNumber && uintSize(number) == len(value)
		switch {
		case typ == Segment && isNumber:
			fmt.Fprintf(&uri, "seg=%d", number)
		case typ == Version && isNumber:
			fmt.Fprintf(&uri, "v=%d", number)
		case typ == Generic:
			uri.WriteString(escape(value))
		default:
			fmt.Fprintf(&uri, "%d=%s", typ, escape(value))
		}
	}
	if uri.Len() == 0 {
		return "/"
	}
	return uri.String()
}

// A component of periods alone, the empty one too, is written with three more.
const periods = "..."

func escape(value []byte) string {
	if len(bytes.Trim(value, ".")) == 0 {
		return periods + string(value)
	}
	return strings.ReplaceAll(url.QueryEscape(string(value)), "+", "%20")
}

// ParseName reads an NDN URI.
func ParseName(uri string) (Name, error) {
	name := Name{}
	for part := range strings.FieldsFuncSeq(strings.TrimPrefix(uri, "ndn:"), func(r rune) bool { return r == '/' }) {
		var err error
		name, err = name.appendURI(part)
		if err != nil {
			return nil, fmt.Errorf("name %q: %w", uri, err)
		}
		if len(name) > MaxPacket/2 {
			return nil, fmt.Errorf("a name is longer than %d bytes", MaxPacket/2)
		}
	}
	return name, nil
}

func (n Name) appendURI(part string) (Name, error) {
	typ := Generic
	if label, text, typed := strings.Cut(part, "="); typed {
		number, err := strconv.ParseUint(text, 10, 64)
		switch {
		case label == "seg" && err == nil:
			return AppendUint(n, Segment, number), nil
		case label == "v" && err == nil:
			return AppendUint(n, Version, number), nil
		}
		number, err = strconv.ParseUint(label, 10, 16)
		if err != nil || number == 0 {
			return nil, fmt.Errorf("%q is not seg=N, v=N or TYPE=value; write a plain = as %%3D", part)
		}
		typ, part = int(number), text
	}
	if strings.Trim(part, ".") == "" {
		part = strings.TrimPrefix(part, periods)
	}
	value, err := url.PathUnescape(part)
	if err != nil {
		return nil, fmt.Errorf("%w; write a plain %% as %%25", err)
	}
	return AppendElement(n, typ, []byte(value)), nil
}
