package trace

import (
	"bytes"
	"errors"
	"io"

	"github.com/go-json-experiment/json/jsontext"
)

// flattener walks a line of JSON. It names nested fields with dots, as in request.uri.
type flattener struct {
	line       bytes.Buffer
	decoder    jsontext.Decoder
	path, text []byte
	inList     bool // the value visited is an element of an array, and not its first
}

var lenientJSON = []jsontext.Options{jsontext.AllowDuplicateNames(true), jsontext.AllowInvalidUTF8(true)}

// walk reports whether a line is one object. It calls visit with each of its strings and numbers,
// alone or in an array. The arguments are valid during the call.
func (f *flattener) walk(line []byte, visit func(path, value []byte)) bool {
	f.line.Reset()
	f.line.Write(fixEscapes(line))
	f.decoder.Reset(&f.line, lenientJSON...)
	f.path = f.path[:0]
	if f.decoder.PeekKind() != '{' || f.object(visit) != nil {
		return false
	}
	_, err := f.decoder.ReadToken()
	return errors.Is(err, io.EOF)
}

// fixEscapes converts to JSON the escapes such as \x22 that nginx writes without escape=json.
func fixEscapes(line []byte) []byte {
	if !bytes.Contains(line, []byte(`\x`)) {
		return line
	}
	parts := bytes.Split(line, []byte(`\\`))
	for i, part := range parts {
		parts[i] = bytes.ReplaceAll(part, []byte(`\x`), []byte(`\u00`))
	}
	return bytes.Join(parts, []byte(`\\`))
}

func (f *flattener) object(visit func(path, value []byte)) error {
	if _, err := f.decoder.ReadToken(); err != nil {
		return err
	}
	parent := len(f.path)
	for f.decoder.PeekKind() != '}' {
		name, err := f.decoder.ReadValue()
		if err != nil {
			return err
		}
		f.path = appendText(f.path[:parent], name)
		switch f.decoder.PeekKind() {
		case '{':
			f.path = append(f.path, '.')
			err = f.object(visit)
		case '[':
			err = f.array(visit)
		default:
			err = f.scalar(visit)
		}
		if err != nil {
			return err
		}
	}
	_, err := f.decoder.ReadToken()
	return err
}

func (f *flattener) array(visit func(path, value []byte)) error {
	_, err := f.decoder.ReadToken()
	for err == nil && f.decoder.PeekKind() != ']' {
		err = f.scalar(visit)
		f.inList = true
	}
	f.inList = false
	if err == nil {
		_, err = f.decoder.ReadToken()
	}
	return err
}

func (f *flattener) scalar(visit func(path, value []byte)) error {
	value, err := f.decoder.ReadValue()
	if kind := value.Kind(); err == nil && (kind == '"' || kind == '0') {
		f.text = appendText(f.text[:0], value)
		visit(f.path, f.text)
	}
	return err
}

func appendText(to []byte, value jsontext.Value) []byte {
	if value.Kind() != '"' {
		return append(to, value...)
	}
	to, _ = jsontext.AppendUnquote(to, value) // it fails only on broken Unicode, which it replaces
	return to
}

func isJSONObject(line []byte) bool {
	return bytes.HasPrefix(bytes.TrimSpace(line), []byte{'{'}) && new(flattener).walk(line, func(_, _ []byte) {})
}
