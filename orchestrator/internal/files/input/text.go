package input

import (
	"bytes"
	"fmt"
	"io"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/transform"
)

// ReadText returns the whole text as UTF-8, and refuses one of more than limit bytes.
func (f *File) ReadText(limit int) ([]byte, error) {
	path := f.path
	text, err := io.ReadAll(io.LimitReader(f.Text(), int64(limit)+1))
	switch {
	case err != nil:
		return nil, err
	case Binary(text):
		return nil, &Error{
			File: path, Line: 1, Cause: "this is binary data, not text", Cure: "check that it is the right file",
		}
	case len(text) > limit:
		cause := fmt.Sprintf("the text is over the limit of %d bytes", limit)
		return nil, &Error{File: path, Cause: cause, Cure: "check that it is the right file"}
	case len(bytes.TrimSpace(text)) == 0:
		return nil, emptyError(path)
	}
	return text, nil
}

// Binary reports whether the start of a file, as Text gives it, has too many control characters to be text.
func Binary(head []byte) bool {
	head = head[:min(len(head), 4096)]
	controls := 0
	for _, b := range head {
		if b < '\t' || b > '\r' && b < 0x1a {
			controls++
		}
	}
	return controls*100 > len(head)
}

// Notes tells the user if the code page of the text read so far had to be guessed.
func (f *File) Notes() []string {
	if !f.mixed.guessed {
		return nil
	}
	return []string{f.path + " is not UTF-8, so it is read as Windows-1252; if names look wrong, save it as UTF-8"}
}

func (f *File) decode() io.Reader {
	raw := f.raw
	head, _ := raw.Peek(1024) // reading repeats any error
	var decoder transform.Transformer = &f.mixed
	switch {
	case bytes.HasPrefix(head, []byte("\xef\xbb\xbf")):
		_, _ = raw.Discard(3)
	case bytes.HasPrefix(head, []byte("\xff\xfe\x00\x00")), bytes.HasPrefix(head, []byte("\x00\x00\xfe\xff")):
		decoder = utf32.UTF32(utf32.LittleEndian, utf32.UseBOM).NewDecoder()
	case bytes.HasPrefix(head, []byte("\xff\xfe")), bytes.HasPrefix(head, []byte("\xfe\xff")), zeroHighBytes(head, 1):
		decoder = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewDecoder()
	case zeroHighBytes(head, 0):
		decoder = unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewDecoder()
	}
	return transform.NewReader(raw, decoder)
}

// zeroHighBytes recognises unmarked UTF-16: many pairs of bytes are ASCII text, with the zero at index high.
func zeroHighBytes(head []byte, high int) bool {
	pairs, ascii := len(head)/2, 0
	for i := range pairs {
		if head[2*i+high] != 0 {
			continue
		}
		if head[2*i+1-high] < '\t' {
			return false
		}
		ascii++
	}
	return ascii*4 > pairs
}

// mixedDecoder passes UTF-8 through and reads any other byte as Windows-1252.
type mixedDecoder struct {
	transform.NopResetter
	guessed bool
}

func (d *mixedDecoder) Transform(dst, src []byte, atEOF bool) (written, read int, err error) {
	if len(src) <= len(dst) && utf8.Valid(src) {
		return copy(dst, src), len(src), nil
	}
	for read < len(src) {
		r, size := utf8.DecodeRune(src[read:])
		if r == utf8.RuneError && size == 1 {
			if !atEOF && !utf8.FullRune(src[read:]) {
				return written, read, transform.ErrShortSrc
			}
			d.guessed = true
			// Five bytes are unassigned. Windows keeps them apart as control characters.
			r = charmap.Windows1252.DecodeByte(src[read])
			if r == utf8.RuneError {
				r = rune(src[read])
			}
		}
		if written+utf8.RuneLen(r) > len(dst) {
			return written, read, transform.ErrShortDst
		}
		written += utf8.EncodeRune(dst[written:], r)
		read += size
	}
	return written, read, nil
}
