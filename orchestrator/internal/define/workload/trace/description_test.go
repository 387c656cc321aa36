package trace

import (
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

func builtInFiles(t testing.TB) (files []*descriptionFile, texts []string) {
	t.Helper()
	paths, _ := fs.Glob(formatFiles, "formats/*")
	for _, path := range paths {
		text, _ := formatFiles.ReadFile(path)
		file, err := parseDescription(path, text)
		if err != nil {
			t.Fatal(err)
		}
		files, texts = append(files, file), append(texts, string(text))
	}
	return files, texts
}

func TestEachBuiltInFormatReadsAndIsRecognisedByItsSample(t *testing.T) {
	files, _ := builtInFiles(t)
	for _, file := range files {
		if err := file.testSample(); err != nil || file.values["expect"] == nil {
			t.Errorf("%s must give what it expects: %v", file.path, err)
		}
		text := file.values["sample"].Value
		plain, err := read(t, text, "", "")
		if err != nil || plain.format != file.name {
			t.Errorf("%s is read as %q, %v", file.name, plain.format, err)
		}
		for _, kind := range prefixKinds() {
			prefixed := kind.Sample + strings.ReplaceAll(strings.TrimSpace(text), "\n", "\n"+kind.Sample) + "\n"
			if got, err := read(t, prefixed, "", ""); err != nil || got.requests != plain.requests {
				t.Errorf("%s behind the prefix of %s: got %q, %v", file.name, kind.Name, got.requests, err)
			}
		}
	}
}

func loaded(t testing.TB, text string) (*Description, error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "mine.yaml")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return LoadDescription(path)
}

func TestAUsersDescriptionNamesTTLsAndWrites(t *testing.T) {
	const trace = "31/01/24 23:59:59 fetch a 0\n01/02/24 00:00:01 store a 5m\n01/02/24 00:00:02 ping - 0\n" +
		"01/02/24 00:00:00 FETCH b 1.5\n"
	for _, cutting := range []string{"pattern: $date $time $op $key $ttl", "columns: [date, time, op, key, ttl]"} {
		d, err := loaded(t, cutting+`
time-format: '%d/%m/%y %T'
content: key
method: op
reads: fetch
writes: [store]
sample: 31/01/24 23:59:59 fetch a 0
expect: {time: 2024-01-31T23:59:59Z}
`)
		if err != nil {
			t.Fatal(err)
		}
		r, err := Open(Options{Path: saved(t, trace), Description: d, Writes: true})
		if err != nil {
			t.Fatal(err)
		}
		sorted, err := Sort(r, 10)
		if err := errors.Join(err, r.Close()); err != nil {
			t.Fatal(err)
		}
		var got []string
		cursor := sorted.Open()
		for record, err := cursor.Next(); err == nil; record, err = cursor.Next() {
			got = append(got, fmt.Sprintln(record.Time, string(record.Content), record.Write, record.TTL))
		}
		if want := "0s a false 0s\n1s b false 1.5s\n2s a true 5m0s\n"; strings.Join(got, "") != want {
			t.Errorf("%s: got %q", cutting, got)
		}
	}
}

func TestFaultsOfADescriptionNameTheirLine(t *testing.T) {
	const sample = "\nsample: |\n  1 a\n  x\n"
	for _, c := range []struct {
		text    string
		line    int
		message string
	}{
		{"- a\n", 1, "keys"},
		{"name: a\npattern: [$time] x\n", 2, "single quotes"},
		{"name: a\npatern: $a" + sample, 2, `did you mean "pattern"`},
		{"json: yes\njson: yes" + sample, 2, "twice"},
		{"json: yes\nheader: yes" + sample, 2, "keep one"},
		{"name: a" + sample, 1, "how a line is cut"},
		{"json: yes\n", 1, "no sample"},
		{"json: yes\nunit: days" + sample, 2, "choose from"},
		{"json: yes\ncontent: {a: b}" + sample, 2, "not a text"},
		{"name: &n a\njson: yes\ncontent: [*n]" + sample, 3, "not a text"},
		{"json: yes\ntime-format: '%Q'" + sample, 2, "%Q"},
		{"pattern:\n - $content\n - $a$b" + sample, 3, "apart"},
		{"pattern: ${a:float}" + sample, 1, "kind"},
		{"pattern: $time $content\nsize: bites" + sample, 2, `unknown field "bites"`},
		{"pattern: $time $key" + sample, 1, "no field is the content"},
		{"pattern: $time $content" + sample, 4, "at $content"},
		{"columns: [time, content]" + sample, 4, "not a row"},
		{"pattern: $content $time" + sample, 3, "time-format"},
		{"header: '#Names:'" + sample, 3, "no line names"},
		{"pattern: $method $content\nsample: POST a", 2, "no requests"},
		{"pattern: $time $content\nsample: 1 a\nexpect:\n  time: 1\n  content: b", 5, `"a", not "b"`},
		{"json: yes\n#" + strings.Repeat("x", maxDescription), 0, "limit"},
	} {
		_, err := loaded(t, c.text)
		e, ok := errors.AsType[*input.Error](err)
		if !ok || e.Line != c.line || e.Cure == "" || !strings.Contains(e.Error(), c.message) {
			t.Errorf("%s: got %v; want %q on line %d", input.Quote(c.text), err, c.message, c.line)
		}
	}
}

// A description that loads must read any trace without a panic, and explain a refusal.
func FuzzDescription(f *testing.F) {
	files, texts := builtInFiles(f)
	for i, file := range files {
		f.Add(texts[i], file.values["sample"].Value)
	}
	f.Fuzz(func(t *testing.T, text, trace string) {
		d, err := loaded(t, text)
		if err == nil {
			_, err = readWith(t, Options{Path: saved(t, trace), Description: d})
		}
		if _, explained := errors.AsType[*input.Error](err); err != nil && !explained {
			t.Fatal(err)
		}
	})
}

func TestTheCacheOfDatesAgreesWithParsingEach(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	for _, layout := range []string{
		time.RFC3339, time.RFC3339Nano, "02/Jan/2006:15:04:05 -0700", "02/Jan/2006:15:04:05.000", time.RFC1123Z,
		"2006-01-02 3:04:05 PM", "2006-01-02T15:04", "15:04:05", "2006-01-02 15:04:05,000", time.ANSIC,
	} {
		cached := timeParser{diagnostics: &diagnostics{}}
		now := time.Date(2020, time.December, 31, 23, 20, 0, 0, time.UTC)
		for range 300 {
			now = now.Add(time.Duration(random.Int64N(20_000)) * time.Millisecond)
			text := now.In(time.FixedZone("", 1800*random.IntN(2))).Format(layout)
			want, _ := time.Parse(layout, text)
			if got, err := cached.parse([]byte(text)); err != nil || !got.Equal(want) {
				t.Fatalf("%s: got %v, %v", text, got, err)
			}
		}
	}
}
