package prompt

import (
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/kballard/go-shellquote"
)

func TestParse(t *testing.T) {
	for text, want := range map[string]string{
		"":                                  "",
		"  # a comment":                     "",
		"get a b   # it's a hit":            "get,a,b",
		"get a#1 'b #2' \"c | d\"":          "get,a#1,b #2,c | d",
		"$ cachenet lab get a b & # waits":  "get,a,b,&",
		"cachenet run --topo att\r":         "cachenet,run,--topo,att",
		"get <img/src=x> a&b":               "get,<img/src=x>,a&b",
		"show a | grep b":                   "error",
		"get a b > file":                    "error",
		"get a b && get c d":                "error",
		"get 'a b # the quote is not ended": "error",
	} {
		line, err := Parse(text)
		got := strings.Join(line.Words, ",")
		if line.Background {
			got += ",&"
		} else if err != nil {
			got = "error"
		}
		if got != want {
			t.Errorf("%q gives %q, want %q", text, got, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	if os.PathSeparator == '\\' {
		f.Skip("a backslash does not quote here")
	}
	f.Add("get 'a b' # c &")
	f.Add(`a\ #b | c`)
	f.Fuzz(func(t *testing.T, text string) {
		_, _ = Parse(text)
		words := []string{"get", "'" + text, "end"}
		line, err := Parse(shellquote.Join(words...))
		if err != nil || line.Background || !slices.Equal(line.Words, words) {
			t.Errorf("%q, quoted, gives %+v and %v", words, line, err)
		}
	})
}
