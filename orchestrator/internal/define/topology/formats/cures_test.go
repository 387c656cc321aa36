package formats

import (
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"
)

var offeredOption = regexp.MustCompile(`(?:FILE| )([:,]\w+=\S+)`)

// offered returns the file's name with each of the options that its refusal offers.
func offered(name, text string) (names []string) {
	_, err := read(name, strings.NewReader(text))
	if err == nil {
		return nil
	}
	path, _, _ := strings.Cut(name, ":")
	for _, m := range offeredOption.FindAllStringSubmatch(err.Error(), -1) {
		if m[1][0] == ':' {
			names = append(names, path+m[1])
		} else {
			names = append(names, name+m[1])
		}
	}
	return names
}

func TestRefusalsOfferWhatWorksOnTheirOwnRows(t *testing.T) {
	for _, c := range []struct {
		name, text string
		want       []string
	}{
		{"f", "a b 1 2 3\n", []string{"f:columns=source+target+delay+bandwidth+skip"}},
		{"f", "a b 1 2\nb c 1 2 3\n", []string{"f:columns=source+target+delay+bandwidth+skip"}},
		{"f", "a b 10Mbps 2ms 0\n", []string{"f:columns=source+target+bandwidth+delay+skip"}},
		{"f", "a b 1 2\nb c 99999999 2\n", []string{"f:columns=source+target+skip+skip"}},
		{"f:delay_unit=us", "a b 1 2\n", []string{"f:delay_unit=us,columns=source+target+delay+bandwidth"}},
		{"f", "a b 1 2\nc\n", nil},
		{"f", "0 1 0 0\n1 0 1 0\n0 1 0\n0 0 1 0\n", []string{}},
		{
			"f:delays=true", "0 1 5\n2 0 3\n1 2 0\n",
			[]string{"f:delays=true,format=matrix", "f:delays=true,format=edges"},
		},
		{"f", "0 1 2\n1 2 3\n2 3 4\n3 4 0\n4 0 1\n", []string{"f:format=adjlist", "f:format=edges"}},
		{"f", "a b c\nb d e\n", []string{"f:format=adjlist"}},
		{"f", "Dear reader, this is a letter,\nand no network.\n", nil},
	} {
		if got := offered(c.name, c.text); !slices.Equal(got, c.want) {
			t.Errorf("%q: offered %q, want %q, in %s", c.text, got, c.want, outline(c.name, c.text))
		}
	}
}

func TestEveryOptionOfferedForRandomRowsLoadsThem(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	words := strings.Fields("0 1 2 3 4 5 0 1 2 3 4 5 7 2.5 -3 a 5ms 1Gbps 99999999")
	tried := 0
	for range 3000 {
		width := 2 + random.IntN(4)
		text := rows(2+random.IntN(5), func(int) string {
			row := make([]string, width-random.IntN(8)/7)
			for i := range row {
				row[i] = words[random.IntN(len(words))]
			}
			return strings.Join(row, " ")
		})
		for _, name := range offered([]string{"f", "f:delay_unit=s", "f.adjlist"}[random.IntN(3)], text) {
			tried++
			if _, err := read(name, strings.NewReader(text)); err != nil {
				t.Fatalf("%s was offered for %q: %v", name, text, err)
			}
		}
	}
	if tried < 100 {
		t.Errorf("only %d options were offered", tried)
	}
}
