// Package input opens the files that users bring, however they were compressed or encoded,
// and reads the numbers and tables in them.
package input

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"regexp"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
)

const (
	// PeekSize is how far the readers of a File can peek.
	PeekSize = 128 << 10

	maxLayers  = 2 // browsers sometimes compress a download again
	zstdWindow = 128 << 20
)

// File is an open, decompressed file. Its readers fail with *Error.
type File struct {
	path    string
	closers []io.Closer
	raw     *bufio.Reader
	text    *bufio.Reader
	mixed   mixedDecoder
}

// Open opens a plain, gzip, bzip2 or zstd file, which it tells apart by content.
func Open(path string) (*File, error) {
	source, err := os.Open(path)
	if err != nil {
		return nil, systemError(path, err)
	}
	f := &File{path: path, closers: []io.Closer{source}}
	if info, statErr := source.Stat(); statErr == nil && info.IsDir() {
		err = &Error{File: path, Cause: "this is a folder", Cure: "name a file in it"}
	} else {
		f.raw = f.buffer(source, "")
		err = f.unpack()
	}
	if err != nil {
		_ = f.Close()
		return nil, err
	}
	return f, nil
}

// Raw returns the decompressed bytes.
func (f *File) Raw() *bufio.Reader { return f.raw }

// Text returns the content as UTF-8 without a byte-order mark. Raw may have been peeked at, but not read.
func (f *File) Text() *bufio.Reader {
	if f.text == nil {
		f.text = bufio.NewReaderSize(f.decode(), PeekSize)
	}
	return f.text
}

// Close releases the file.
func (f *File) Close() error {
	for i := len(f.closers) - 1; i > 0; i-- {
		_ = f.closers[i].Close() // a decompressor only repeats the error that reading gave
	}
	return f.closers[0].Close()
}

var bzip2Magic = regexp.MustCompile(`^BZh[1-9](1AY&SY|\x17rE8P)`)

func (f *File) unpack() error {
	for layer := 0; ; layer++ {
		head, err := f.raw.Peek(512)
		if err != nil && !errors.Is(err, io.EOF) {
			return err
		}
		if len(head) == 0 {
			return emptyError(f.path)
		}
		method := compression(head)
		if method == "" || layer == maxLayers {
			return f.refuseForeign(head, method)
		}
		r, err := decompress(f.raw, method)
		if err != nil {
			return readError(f.path, method, err)
		}
		f.closers = append(f.closers, r)
		f.raw = f.buffer(r, method)
	}
}

func compression(head []byte) string {
	skippableFrame := len(head) >= 4 && head[0]&0xf0 == 0x50 && string(head[1:4]) == "\x2a\x4d\x18"
	switch {
	case bytes.HasPrefix(head, []byte("\x1f\x8b\x08")):
		return "gzip"
	case bzip2Magic.Match(head):
		return "bzip2"
	case bytes.HasPrefix(head, []byte("\x28\xb5\x2f\xfd")), skippableFrame:
		return "zstd"
	}
	return ""
}

func decompress(r io.Reader, method string) (io.ReadCloser, error) {
	switch method {
	case "gzip":
		return gzip.NewReader(r)
	case "bzip2":
		return io.NopCloser(bzip2.NewReader(r)), nil
	}
	decoder, err := zstd.NewReader(r, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(zstdWindow))
	if err != nil {
		return nil, err
	}
	return decoder.IOReadCloser(), nil
}

// foreign lists the kinds of file that are often given by mistake.
var foreign = []struct {
	offset            int
	magic, kind, cure string
}{
	{0, "PK\x03\x04", "a zip archive or a spreadsheet", "unpack it, or save the sheet as CSV"},
	{0, "\xd0\xcf\x11\xe0\xa1\xb1", "an Office document", "save it as CSV or plain text"},
	{0, "\xfd7zXZ\x00", "compressed with xz", "unpack it with unxz; gzip, bzip2 and zstd are read as they are"},
	{0, "7z\xbc\xaf\x27\x1c", "a 7-Zip archive", "unpack it first"},
	{257, "ustar\x00", "a tar archive", "unpack it with tar -xf and name one file in it"},
	{257, "ustar  \x00", "a tar archive", "unpack it with tar -xf and name one file in it"},
	{0, "%PDF-", "a PDF document", "name the data file instead"},
	{0, "\x89PNG", "a picture", "name the data file instead"},
	{0, "version https://git-lfs", "a Git LFS pointer, not the data", "fetch the data with git lfs pull"},
}

func (f *File) refuseForeign(head []byte, method string) error {
	if method != "" {
		cause := fmt.Sprintf("compressed more than %d times over", maxLayers)
		return &Error{File: f.path, Cause: cause, Cure: "unpack it first"}
	}
	for _, kind := range foreign {
		if len(head) > kind.offset && bytes.HasPrefix(head[kind.offset:], []byte(kind.magic)) {
			return &Error{File: f.path, Cause: "this is " + kind.kind, Cure: kind.cure}
		}
	}
	return nil
}

func (f *File) buffer(r io.Reader, method string) *bufio.Reader {
	return bufio.NewReaderSize(&explainer{r: r, path: f.path, method: method}, PeekSize)
}

// explainer turns read errors into *Error, and repeats them: bufio forgets an error that Peek has returned.
type explainer struct {
	r            io.Reader
	path, method string
	err          error
}

func (e *explainer) Read(p []byte) (int, error) {
	if e.err != nil {
		return 0, e.err
	}
	n, err := e.r.Read(p)
	if errors.Is(err, io.EOF) {
		e.err = io.EOF
	} else if err != nil {
		e.err = readError(e.path, e.method, err)
	}
	return n, e.err
}

func readError(path, method string, err error) error {
	var known *Error
	switch {
	case errors.As(err, &known):
		return known
	case method == "":
		return systemError(path, err)
	case errors.Is(err, io.ErrUnexpectedEOF), errors.Is(err, io.EOF):
		cause := "the " + method + " data is truncated"
		return &Error{File: path, Cause: cause, Cure: "copy or download the file again"}
	case errors.Is(err, zstd.ErrWindowSizeExceeded), errors.Is(err, zstd.ErrDecoderSizeExceeded):
		return &Error{
			File:  path,
			Cause: "the zstd window is over the limit of 128 MiB",
			Cure:  "unpack it with zstd -d --long=31",
		}
	}
	cause := fmt.Sprintf("the %s data is damaged (%v)", method, err)
	return &Error{File: path, Cause: cause, Cure: "copy or download the file again"}
}

func systemError(path string, err error) error {
	if errors.Is(err, fs.ErrNotExist) {
		return &Error{File: path, Cause: "no such file", Cure: "check the path"}
	}
	if inner, ok := errors.AsType[*fs.PathError](err); ok {
		err = inner.Err
	}
	return &Error{File: path, Cause: "cannot be read: " + err.Error()}
}

func emptyError(path string) error {
	return &Error{File: path, Line: 1, Cause: "the file is empty", Cure: "check that it was saved or downloaded whole"}
}
