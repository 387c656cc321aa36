package input

import (
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf8"

	"github.com/google/go-cmp/cmp"
	"github.com/klauspost/compress/zstd"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"pgregory.net/rapid"
)

// printf 'a\nb\n' | bzip2
const bzipped = "\x42\x5a\x68\x39\x31\x41\x59\x26\x53\x59\x3c\x85\x41\x12\x00\x00\x01\x41\x00\x00\x10\x30\x00\x20\x00\x30\xcc\x0c\x7a\x82\x71\x77\x24\x53\x85\x09\x03\xc8\x54\x11\x20"

func saved(t testing.TB, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "file")
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func gzipped(text string) string {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, _ = w.Write([]byte(text))
	_ = w.Close()
	return packed.String()
}

func zstded(text string) string {
	w, _ := zstd.NewWriter(nil)
	return string(w.EncodeAll([]byte(text), nil))
}

func TestCompressionIsRecognisedByContent(t *testing.T) {
	for name, content := range map[string]string{
		"plain": "a\nb\n", "gzip": gzipped("a\nb\n"), "joined gzip": gzipped("a\n") + gzipped("b\n"), "bzip2": bzipped,
		"zstd": zstded("a\nb\n"), "pzstd": "\x50\x2a\x4d\x18\x01\x00\x00\x00x" + zstded("a\nb\n"),
		"twice": gzipped(bzipped),
	} {
		if text, err := readText(saved(t, content), 100); err != nil || string(text) != "a\nb\n" {
			t.Errorf("%s: got %q, %v", name, text, err)
		}
	}
}

func TestEncodings(t *testing.T) {
	want := strings.Repeat("Zürich – Besançon,5 €\n", 1000) // crosses the decoder's buffers
	for name, e := range map[string]encoding.Encoding{
		"UTF-8": unicode.UTF8, "marked UTF-8": unicode.UTF8BOM, "Windows-1252": charmap.Windows1252,
		"marked UTF-16LE": unicode.UTF16(unicode.LittleEndian, unicode.UseBOM),
		"UTF-16LE":        unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
		"marked UTF-16BE": unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		"UTF-16BE":        unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		"marked UTF-32LE": utf32.UTF32(utf32.LittleEndian, utf32.UseBOM),
	} {
		content, err := e.NewEncoder().String(want)
		if err != nil {
			t.Fatal(err)
		}
		if text, err := readText(saved(t, gzipped(content)), len(want)); err != nil || string(text) != want {
			t.Errorf("%s: got %s, %v", name, Quote(text), err)
		}
	}
}

func TestBadFilesNameTheirCause(t *testing.T) {
	long := gzipped(strings.Repeat("0123456789\n", 50))
	for _, c := range []struct{ path, cause string }{
		{filepath.Join(t.TempDir(), "absent"), "no such file"},
		{t.TempDir(), "folder"},
		{saved(t, ""), "empty"},
		{saved(t, "\xef\xbb\xbf \r\n"), "empty"},
		{saved(t, gzipped("")), "empty"},
		{saved(t, long[:5]), "gzip data is truncated"},
		{saved(t, long[:len(long)-3]), "gzip data is truncated"},
		{saved(t, long[:len(long)-8]+"12345678"), "gzip data is damaged"},
		{saved(t, bzipped[:30]), "bzip2 data is truncated"},
		{saved(t, zstded("a\nb\n")[:10]), "zstd data is truncated"},
		{saved(t, "\x28\xb5\x2f\xfd\x00\xa0\x01\x00\x00"), "window"},
		{saved(t, gzipped(gzipped(gzipped("a")))), "times over"},
		{saved(t, "PK\x03\x04sheet"), "zip archive"},
		{saved(t, gzipped(strings.Repeat("\x00", 257)+"ustar\x0000")), "tar archive"},
		{saved(t, "\x7fELF\x02\x01\x01\x00\x00\x00"), "binary"},
		{saved(t, gzipped(strings.Repeat("a", 1<<20))), "limit of 1000 bytes"},
	} {
		_, err := readText(c.path, 1000)
		if e, ok := errors.AsType[*Error](err); !ok || e.File != c.path || !strings.Contains(e.Cause, c.cause) {
			t.Errorf("got %v, want an *Error about %q", err, c.cause)
		}
	}
}

func TestSHA256(t *testing.T) {
	const abc = "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad" // FIPS 180's example
	if got, err := SHA256(saved(t, "abc")); got != abc {
		t.Errorf("got %s, %v", got, err)
	}
}

func TestAnyLineEndingGivesTheSameLines(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		want := rapid.SliceOfN(rapid.StringMatching(`([a-c ]{0,3}|x{510,514})`), 1, 6).Draw(t, "lines")
		ending := rapid.SampledFrom([]string{"\n", "\r\n", "\r"}).Draw(t, "ending")
		text := strings.Join(want, ending)
		if want[len(want)-1] == "" || rapid.Bool().Draw(t, "ended") {
			text += ending
		}
		var got []string
		lines := NewLines("f", iotest.OneByteReader(strings.NewReader(text)))
		for lines.Scan() {
			got = append(got, lines.Text())
		}
		if diff := cmp.Diff(want, got); diff != "" || lines.Number() != len(want) || lines.Err() != nil {
			t.Fatal(diff, lines.Number(), lines.Err())
		}
	})
}

func TestLinesStopAtTheFaultyLine(t *testing.T) {
	longest := strings.Repeat("x", MaxLine)
	cut := iotest.ErrReader(&Error{File: "f", Cause: "truncated"})
	for want, r := range map[string]io.Reader{
		"f:2: the line is over the limit": strings.NewReader(longest + "\r\n" + longest + "x\n"),
		"f:2: truncated":                  io.MultiReader(strings.NewReader("whole\npart"), cut),
	} {
		lines := NewLines("f", r)
		if !lines.Scan() || lines.Scan() || lines.Err() == nil || !strings.HasPrefix(lines.Err().Error(), want) {
			t.Errorf("after line %d got %v, want %s", lines.Number(), lines.Err(), want)
		}
	}
}

func readText(path string, limit int) ([]byte, error) {
	f, err := Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	return f.ReadText(limit)
}

func FuzzReadText(f *testing.F) {
	for _, seed := range []string{"a\xe9\r\n", "\xff\xfea\x00", bzipped, gzipped("a"), zstded("a")} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, content string) {
		text, err := readText(saved(t, content), 1<<16)
		if _, explained := errors.AsType[*Error](err); err != nil && !explained || !utf8.Valid(text) {
			t.Fatalf("got %q, %v", text, err)
		}
	})
}
