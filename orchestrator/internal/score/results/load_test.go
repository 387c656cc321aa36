package results

import (
	"io"
	"strings"
	"testing"
)

func TestDamagedResultsAreExplained(t *testing.T) {
	for text, want := range map[string]string{
		"":                              "r.json:1: ",
		"{\"format\": 1,\n\"runs\": [":  "r.json:2: unexpected end",
		"{\"format\": 1,\n\"runs\": 3}": "r.json:2: ",
		`{"runs": []}`:                  "no format number",
		`{"format": 2, "runs": 3}`:      "update cachenet",
		`{"format": 1, "runs": [null]}`: "run 1 is incomplete",
		`{"format": 1, "runs": [{"timeline": [{}], "nodes": [{"history": {}}]}]}`: "run 1 is incomplete",
	} {
		if _, err := Parse("r.json", []byte(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

// Whatever parses must also be fit to write out again.
func FuzzParse(f *testing.F) {
	f.Add(`{"format": 1, "runs": [{"config": {"strategy": "lce"}, "links": [{}], "timeline": [{}],
		"nodes": [{"id": "=a", "history": {"hits": [1], "stored": [1], "pit_size": [0]}}]}]}`)
	f.Fuzz(func(t *testing.T, text string) {
		file, err := Parse("r.json", []byte(text))
		if err != nil {
			return
		}
		for _, table := range tables {
			if err := table.write(io.Discard, file.Runs); err != nil {
				t.Error(err)
			}
		}
		var again strings.Builder
		if err := file.Encode(&again); err != nil {
			t.Fatal(err)
		}
		if _, err := Parse("r.json", []byte(again.String())); err != nil {
			t.Error(err)
		}
	})
}
