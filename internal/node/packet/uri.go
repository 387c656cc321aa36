package packet

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"net/url"
	"strconv"
	"strings"
)

// convention is a type of component that NDN's libraries write with a label, as in seg=3, and not by its number.
type convention struct {
	label  string
	typ    uint64
	digest bool // its value is a SHA-256 digest, written in hex, and not a number
}

var conventions = []convention{
	{"seg", Segment, false},
	{"off", ByteOffset, false},
	{"v", Version, false},
	{"t", Timestamp, false},
	{"seq", SequenceNumber, false},
	{"sha256digest", ImplicitDigest, true},
	{"params-sha256", ParametersDigest, true},
}

// format reports false for a value that would not read back the same, such as a number with leading zeros.
func (c convention) format(value []byte) (text string, ok bool) {
	if c.digest {
		return hex.EncodeToString(value), len(value) == sha256.Size
	}
	number, ok := Uint(value)
	return strconv.FormatUint(number, 10), ok && uintSize(number) == len(value)
}

func (c convention) appendTo(n Name, text string) (Name, error) {
	if c.digest {
		digest, err := hex.DecodeString(text)
		if err != nil || len(digest) != sha256.Size {
			return nil, fmt.Errorf("%s= takes %d hexadecimal digits; write a plain = as %%3D", c.label, 2*sha256.Size)
		}
		return AppendElement(n, int(c.typ), digest), nil
	}
	number, err := strconv.ParseUint(text, 10, 64)
	if err != nil {
		return nil, fmt.Errorf("%s= takes a whole number, not %q; write a plain = as %%3D", c.label, text)
	}
	return AppendUint(n, int(c.typ), number), nil
}

// String writes the name as an NDN URI, without the scheme.
func (n Name) String() string {
	var uri strings.Builder
	for typ, value := range n.Components() {
		uri.WriteByte('/')
		uri.WriteString(formatComponent(typ, value))
	}
	if uri.Len() == 0 {
		return "/"
	}
	return uri.String()
}

func formatComponent(typ uint64, value []byte) string {
	if typ == Generic {
		return escape(value)
	}
	for _, c := range conventions {
		if c.typ != typ {
			continue
		}
		if text, ok := c.format(value); ok {
			return c.label + "=" + text
		}
	}
	return fmt.Sprintf("%d=%s", typ, escape(value))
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
	label, text, typed := strings.Cut(part, "=")
	if !typed {
		return n.appendEscaped(Generic, part)
	}
	for _, c := range conventions {
		if c.label == label {
			return c.appendTo(n, text)
		}
	}
	typ, err := strconv.ParseUint(label, 10, 16)
	if err != nil || typ == 0 {
		return nil, fmt.Errorf("%q is no type of component, such as seg, v or 32; write a plain = as %%3D", label)
	}
	return n.appendEscaped(int(typ), text)
}

func (n Name) appendEscaped(typ int, text string) (Name, error) {
	if strings.Trim(text, ".") == "" {
		text = strings.TrimPrefix(text, periods)
	}
	value, err := url.PathUnescape(text)
	if err != nil {
		return nil, fmt.Errorf("%w; write a plain %% as %%25", err)
	}
	return AppendElement(n, typ, []byte(value)), nil
}
