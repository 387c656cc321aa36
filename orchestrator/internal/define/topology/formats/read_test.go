package formats

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/rogpeppe/go-internal/txtar"

	"github.com/cachenet/cachenet/orchestrator/internal/define/topology/graph"
	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

func read(nameAndOptions string, text io.Reader) (*graph.Graph, error) {
	name, options, _ := strings.Cut(nameAndOptions, ":")
	return Read(name, options, bufio.NewReaderSize(text, input.PeekSize))
}

type sample struct{ name, text, want string }

func samples(t testing.TB) []sample {
	t.Helper()
	archive, err := txtar.ParseFile("testdata/good.txtar")
	if err != nil {
		t.Fatal(err)
	}
	var found []sample
	for pair := range slices.Chunk(archive.Files, 2) {
		found = append(found, sample{pair[0].Name, string(pair[0].Data), string(pair[1].Data)})
	}
	return found
}

func describe(g *graph.Graph) string {
	lines := []string{g.Description}
	for _, n := range g.Nodes {
		line := fmt.Sprintf("%s %q", n.ID, n.Label)
		if n.Located {
			line += fmt.Sprint(map[bool]string{true: " geographic ", false: " plane "}[n.Geographic], n.X, n.Y)
		}
		if n.Cache != nil {
			line += fmt.Sprint(" cache ", *n.Cache)
		}
		if n != (graph.Node{ID: n.ID}) {
			lines = append(lines, line)
		}
	}
	for _, l := range g.Links {
		a, b := g.Nodes[l.A].ID, g.Nodes[l.B].ID
		line := fmt.Sprintf("%s-%s %v %g %.4g %g", a, b, l.Delay, l.Bandwidth, l.Loss, l.Weight)
		if l.Queue > 0 {
			line += fmt.Sprint(" queue ", l.Queue)
		}
		if l.Asymmetric() {
			line += fmt.Sprint(" back ", *l.Back)
		}
		lines = append(lines, line)
	}
	lines = append(lines, fmt.Sprint(g.IDs(g.Producers), g.IDs(g.Gateways), g.IDs(g.Consumers)))
	return strings.Join(append(lines, g.Notes...), "\n") + "\n"
}

func TestEachFormat(t *testing.T) {
	for _, s := range samples(t) {
		for _, ending := range []string{"\n", "\r\n", "\r", " \n\n"} {
			g, err := read(s.name, strings.NewReader(strings.ReplaceAll(s.text, "\n", ending)))
			if err != nil {
				t.Errorf("lines ending in %q: %v", ending, err)
			} else if diff := cmp.Diff(s.want, describe(g)); diff != "" {
				t.Errorf("%s, lines ending in %q:\n%s", s.name, ending, diff)
			}
		}
	}
}

// rows formats each number below count.
func rows(count int, format func(i int) string) string {
	var text strings.Builder
	for i := range count {
		text.WriteString(format(i) + "\n")
	}
	return text.String()
}

var inetSample = "50 49\n" +
	rows(50, func(i int) string { return fmt.Sprint(i, 900-i, 7) }) +
	rows(49, func(i int) string { return fmt.Sprint(0, i+1, 3) })

func TestInetIsNoEdgeList(t *testing.T) {
	g, err := read("inet.txt", strings.NewReader(inetSample))
	if err != nil {
		t.Fatal(err)
	}
	if len(g.Nodes) != 50 || g.Degree(0) != 49 || g.Nodes[1].X != 899 || g.Links[0].Weight != 3 {
		t.Error(describe(g))
	}
}

func TestFaultsNameLineAndCause(t *testing.T) {
	const nedStart = "network x {\nn = 3;\nconnections:\n"
	for _, c := range []struct {
		text  string
		line  int
		cause string
	}{
		{"", 1, "empty"},
		{"# nothing\n\n", 1, "empty"},
		{"\x00\x01\x02\x03", 1, "not a text file"},
		{"a a\n", 1, "no link"},
		{"a b\nc\n", 2, "does not name two routers"},
		{"a b\nb c 1 2\n", 2, "unclear what the number"},
		{"a b -1\n", 1, "not a weight"},
		{"a b 2min\nb c 61min\n", 2, "limit of one hour"},
		{"a b\x1b[2J\n", 1, "control character"},
		{"a " + strings.Repeat("b", graph.MaxName+1), 1, "limit of 1024 bytes"},
		{"a b\n" + strings.Repeat("b", input.MaxLine+1), 2, "line is over the limit"},
		{"Dear reader, this is a letter, and no network.\n", 1, "none of the topology formats"},
		{"time,content\n1,2\n", 1, "request trace"},
		{rows(200, func(i int) string { return fmt.Sprint(i, 1000+i%20, 512) }), 1, "hardly a topology"},
		{"digraph G {\na -> b\n}\n", 1, "DOT"},
		{"from;to;delay\na;b;2\nb;c;1,500\n", 3, "decimals or thousands"},
		{"from;to;bw\na;b;1.000\nb;c;2,5\n", 2, "write 1,000 or 1000"},
		{"from,to,delay\na,b,1,5\n", 2, "4 fields"},
		{"from,to,loss\na,b,5\n", 2, "not a share"},
		{"<!DOCTYPE html>\n<html>", 2, "web page"},
		{"<graphml>\n<graph>\n<node id='a'", 3, "cut short"},
		{
			"<graphml><graph>\n<node id='a'/>\n<edge source='a' target='z'/>\n</graph></graphml>",
			3, `"z", which is not declared`,
		},
		{"<graphml><graph/>\n<graph/></graphml>", 2, "second graph"},
		{"<graphml>" + strings.Repeat("<a>", 100), 1, "nested"},
		{"graph [\nnode [ id 1 ]\nnode [ id 1 ]\n]", 3, "declared twice"},
		{"graph [\nnode [ id 1 label \"cut", 2, "cut short"},
		{"graph [\nnode [ id 1\nLatitude north Longitude 3 ]]", 3, "coordinate"},
		{"graph [" + strings.Repeat(" a [", 100), 1, "nested"},
		{"1 @? (1) -> <2> =a r0\n2 @? (1) -> <1", 2, "not a whole Rocketfuel"},
		{"1 @? (1) -> <2> =a r0\n", 1, "not declared"},
		{"Reno,+NV1 Reno,+NV2 1\nReno,+NV2 Re", 2, "not a whole link"},
		{"router\na\nb\n", 3, "cut short"},
		{"router\nleft\nright\nlink\nleft rigth\n", 5, `did you mean "right"`},
		{"[nodes]\na: _\nb: _\n[links]\na:b delay = 1ms\n", 5, "not key=value"},
		{"Topology: ( 2 Nodes, 1 Edges )\nNodes: ( 2 )\n0 1 1 1 1 -1 RT_NODE\n", 3, "promises 2 nodes"},
		{strings.TrimSuffix(inetSample, "0 49 3\n"), 99, "promises 49 links"},
		{"1|2|-1\n2|3,705|-1", 2, "not a whole relationship"},
		{"links: [" + strings.Repeat("a,", maxYAMLValues+1), 1, "limit of 1000000"},
		{"1|2|-1\n2|3", 2, "not a whole relationship"},
		{nedStart + "node[0].f++ <--> node[1].f++;\nnode[1].f++ <-", 5, "cut short"},
		{nedStart + "node[0].f++ <--> node[3].f++;\n}", 4, "no node[3]"},
		{nedStart + "node[0].f++ <--> node[1].f++ if uniform(0,1) < 0.5;\n}", 4, "not a plain connection"},
		{nedStart + "for i = 0..999999999 {}\n}", 4, "limit"},
		{nedStart + "for i = 0..n/0 {}\n}", 4, "cannot compute"},
		{"topo: att\n", 1, `unknown key "topo"`},
		{"links:\n- {from: a, to: b, dealy: 1ms}\n", 2, `did you mean "delay"`},
		{"links:\n- a b\n- b c 10\n", 3, "not a delay"},
		{"links: [a, b]\n", 1, "needs two routers"},
		{"links:\n- a b\n\t- b c\n", 3, "a tab indents"},
		{"nodes: [core, edge]\nlinks:\n- core edg\n", 3, `did you mean "edge"`},
		{"nodes:\n- {id: a, lat: 95, lon: 0}\nlinks: []\n", 2, "not on Earth"},
		{"links: [a b]\nconsumers: [c]\n", 2, `no router "c"`},
		{"links: [a b]\nproducers: [a, b]\n", 2, "every router is a producer"},
		{"links: &x [*x]\n", 1, "plain words"},
	} {
		_, err := read("file", strings.NewReader(c.text))
		fault, ok := errors.AsType[*input.Error](err)
		if !ok || fault.File != "file" || fault.Line != c.line || !strings.Contains(err.Error(), c.cause) {
			t.Errorf("%.70q: %v, want line %d and %q", c.text, err, c.line, c.cause)
		}
	}
}

// endless repeats a text for ever.
type endless struct {
	text string
	at   int
}

func (e *endless) Read(p []byte) (int, error) {
	n := copy(p, e.text[e.at:])
	e.at = (e.at + n) % len(e.text)
	return n, nil
}

func TestEndlessFilesMeetALimit(t *testing.T) {
	for start, repeated := range map[string]string{
		"a b\n":                         "x",
		"graph [ label \"":              "x",
		"graph [ node [ ":               "k 1 ",
		"links:\n":                      "- a b\n",
		"<graphml><graph><node id='a'>": "<data/>",
		"package p;\n":                  strings.Repeat(" ", 999) + "\n",
	} {
		_, err := read("file", io.MultiReader(strings.NewReader(start), &endless{text: strings.Repeat(repeated, 1000)}))
		if err == nil || !strings.Contains(err.Error(), "limit") {
			t.Errorf("%q: %v", start, err)
		}
	}
}
