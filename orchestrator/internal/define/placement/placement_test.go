package placement

import (
	"bytes"
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
)

var anyLine = cmpopts.IgnoreFields(Copy{}, "Line")

func TestTablesAsPeopleWriteThem(t *testing.T) {
	want := []Copy{{Router: "n3", Content: "17", Chunk: AllChunks}, {Router: "n4", Content: "2", Chunk: AllChunks}}
	for _, text := range []string{
		"router,content\nn3,17\nn4,2\n",
		"n3 17\nn4 2",
		"# mine\r\nItem;Node;why\r\n17;n3;hot\r\n\r\n2;\"n4\";\r\n",
		"router\tcontent\tchunk\nn3\t17\t\nn4\t2\n",
	} {
		got, err := Parse("t.csv", strings.NewReader(text))
		if diff := cmp.Diff(want, got, anyLine); diff != "" || err != nil {
			t.Errorf("%q: %v\n%s", text, err, diff)
		}
	}
}

func TestAMistakeIsPlaced(t *testing.T) {
	for text, want := range map[string]string{
		"router,content\n":         "t.csv: it places nothing",
		"n3,17\nn4\n":              "t.csv:2:",
		"n3,17,first\n":            "t.csv:1:",
		"router,content\nn3,1,2\n": "t.csv:2:",
		"n1,1\nn3,\"17\n":          "t.csv:2:",
	} {
		if _, err := Parse("t.csv", strings.NewReader(text)); !strings.HasPrefix(fmt.Sprint(err), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add("router,content,chunk\nn3,\"a, b\",2\n'=n4,x,\n")
	f.Fuzz(func(t *testing.T, text string) {
		copies, err := Parse("t.csv", strings.NewReader(text))
		if err != nil {
			return
		}
		var written bytes.Buffer
		if err := Write(&written, copies); err != nil {
			t.Fatal(err)
		}
		again, err := Parse("t.csv", &written)
		if diff := cmp.Diff(copies, again, anyLine); diff != "" || err != nil {
			t.Errorf("written and read again: %v\n%s", err, diff)
		}
	})
}
