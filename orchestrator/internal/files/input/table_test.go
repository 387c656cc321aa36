package input

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"strings"
	"testing"
)

func TestSplitByGuessedDelimiter(t *testing.T) {
	for line, want := range map[string]string{
		`a, b ,`:            `["a" "b" ""]`,
		`a;1,5`:             `["a" "1,5"]`,
		"a b\t\t1,5":        `["a b" "" "1,5"]`,
		`"a;b", "c ""d"""`:  `["a;b" "c \"d\""]`,
		`  "New York"  b  `: `["New York" "b"]`,
		`a|5" disk`:         `["a" "5\" disk"]`,
	} {
		splitter := Splitter{Delimiter: Delimiter([]byte(line))}
		if fields, err := splitter.Split([]byte(line)); fmt.Sprintf("%q", fields) != want {
			t.Errorf("%s: got %q, %v; want %s", line, fields, err, want)
		}
	}
	if fields, err := (&Splitter{Delimiter: ','}).Split([]byte(`a,"b`)); err == nil {
		t.Errorf("an open quote gave %q", fields)
	}
}

func FuzzSplitAgreesWithEncodingCSV(f *testing.F) {
	f.Add(`a,"b,""c""",, d `)
	f.Fuzz(func(t *testing.T, line string) {
		got, err := (&Splitter{Delimiter: ','}).Split([]byte(line))
		want, refused := csv.NewReader(strings.NewReader(line)).Read()
		if refused != nil || strings.ContainsAny(line, "\r\n") {
			return
		}
		if err != nil || len(got) != len(want) {
			t.Fatalf("got %q, %v; want %q", got, err, want)
		}
		for i := range want {
			if !bytes.Equal(got[i], bytes.TrimSpace([]byte(want[i]))) {
				t.Fatalf("got %q, want %q", got, want)
			}
		}
	})
}
