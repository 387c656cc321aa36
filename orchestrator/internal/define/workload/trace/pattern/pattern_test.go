package pattern

import (
	"bytes"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"
)

func match(t *testing.T, pattern, line string) string {
	t.Helper()
	p, err := Compile(pattern, "size")
	if err != nil {
		t.Fatal(err)
	}
	m := p.Matcher()
	if _, ok := m.Match([]byte(line)); !ok {
		return "no match"
	}
	return string(bytes.Join(m.Fields, []byte("|")))
}

func TestMatch(t *testing.T) {
	for _, c := range []struct{ pattern, line, want string }{
		{"$a $b", "  x \t y and more", "x|y"},
		{"$a $b", "x", "no match"},
		{"$a/$b", "x/y/z", "x|y/z"},
		{`[$a] "$b" $size`, `[x y] "a "quoted" word" - "agent"`, `x y|a "quoted" word|-`},
		{`"$a" $size`, `"" 12kB`, "no match"},
		{"${a:endpoint} ${b:text}", "2001:db8::1:443 the rest", "2001:db8::1|the rest"},
		{"${a:endpoint}", "host", "no match"},
		{"$$${a:int} and many more words $b", "$-5 and  many more words x", "-5|x"},
		{"($a)", "(x)y", "no match"},
	} {
		if got := match(t, c.pattern, c.line); got != c.want {
			t.Errorf("%s on %q: got %q, want %q", c.pattern, c.line, got, c.want)
		}
	}
}

func TestAgreesWithARegularExpression(t *testing.T) {
	const pattern = `$a "$b" ${c:int} [$d] $e`
	same := regexp.MustCompile(`^ *([^ ]+) +"(.*?)" +(-\d*|\d+) +\[([^\]]+)\] +([^ ]+)`)
	pieces := []string{"x", ` "`, "a longer word", `" `, "12", " [", "t", "] ", "y", " ", "-"}
	random, matched := rand.New(rand.NewPCG(1, 2)), 0
	for range 5000 {
		var line strings.Builder
		for _, piece := range pieces {
			for random.IntN(5) == 0 {
				line.WriteString(pieces[random.IntN(len(pieces))])
			}
			line.WriteString(piece)
		}
		want := "no match"
		if groups := same.FindStringSubmatch(line.String()); groups != nil {
			want = strings.Join(groups[1:], "|")
			matched++
		}
		if got := match(t, pattern, line.String()); got != want {
			t.Fatalf("%q: got %q, want %q", line.String(), got, want)
		}
	}
	if matched < 500 {
		t.Errorf("only %d lines matched", matched)
	}
}

func TestBacktrackingIsBounded(t *testing.T) {
	if got := match(t, strings.Repeat("${_:text},", 40)+"end", strings.Repeat(",", 1000)); got != "no match" {
		t.Errorf("got %q", got)
	}
}

func FuzzMatch(f *testing.F) {
	f.Add(`$a - [$b] "$c" ${d:int} ${e:endpoint}`, `h - [t] "GET /" 200 ::1:80 more`)
	f.Fuzz(func(t *testing.T, pattern, line string) {
		p, err := Compile(pattern)
		if err != nil {
			return
		}
		m := p.Matcher()
		rest, ok := m.Match([]byte(line))
		if ok && len(bytes.Join(m.Fields, nil))+len(rest) > len(line) {
			t.Fatalf("the fields %q and the rest %q overlap", m.Fields, rest)
		}
	})
}
