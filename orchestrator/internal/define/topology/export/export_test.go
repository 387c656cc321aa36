package export

import (
	"bufio"
	"bytes"
	"encoding/xml"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/cachenet/cachenet/internal/node/link"
	readers "github.com/cachenet/cachenet/orchestrator/internal/define/topology/formats"
	"github.com/cachenet/cachenet/orchestrator/internal/define/topology/graph"
	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

var awkward = []string{
	"<script>", "=1+1", `São Paulo, "BR"`, `back\`, "&amp;", "null", "~", "007", "a: b", "#1", "-",
	"[nodes]", "router", "$(id)", "東京", "NA", "na", "100%s",
}

func awkwardGraph(t *rapid.T) *graph.Graph {
	d := graph.Draft{
		Description: rapid.SampledFrom(awkward).Draw(t, "description"),
		Gateways:    []int{0},
		Producers:   []int{1},
		BothWays:    true,
	}
	for _, role := range []*[]int{&d.Consumers, &d.Hosts} {
		if rapid.Bool().Draw(t, "role") {
			*role = []int{0}
		}
	}
	for i, id := range rapid.SliceOfNDistinct(rapid.SampledFrom(awkward), 2, 8, rapid.ID).Draw(t, "ids") {
		label := rapid.OneOf(rapid.SampledFrom(awkward), rapid.String()).Draw(t, "label")
		node := graph.Node{ID: id, Label: strings.TrimSpace(graph.OneLine(label))}
		node.Located = rapid.Bool().Draw(t, "located")
		if node.Located {
			node.Geographic = rapid.Bool().Draw(t, "geographic")
			node.Cache = new(i)
			node.X, node.Y = rapid.Float64Range(-180, 180).Draw(t, "x"), rapid.Float64Range(-90, 90).Draw(t, "y")
		}
		d.Add(node)
		if i > 0 {
			d.Links = append(d.Links, graph.Link{
				A:         rapid.IntRange(0, i-1).Draw(t, "parent"),
				B:         i,
				Delay:     time.Duration(rapid.Int64Range(0, 1e12).Draw(t, "delay")),
				Bandwidth: float64(rapid.Int64Range(0, 1e11).Draw(t, "bandwidth")),
				Loss:      rapid.Float64Range(0, 1).Draw(t, "loss"),
				Weight:    rapid.Float64Range(0.01, 1e6).Draw(t, "weight"),
				Queue:     rapid.Int32Range(0, 1000).Draw(t, "queue"),
			})
			if rapid.IntRange(0, 3).Draw(t, "asymmetric") == 0 {
				forth := d.Links[len(d.Links)-1]
				delay := time.Duration(rapid.Int64Range(0, 1e12).Draw(t, "delay back"))
				d.Links = append(d.Links, graph.Link{A: i, B: forth.A, Delay: delay, Weight: forth.Weight})
			}
		}
	}
	g, err := d.Finish()
	if err != nil {
		t.Fatal(err)
	}
	return g
}

func render(t rapid.TB, name string, g *graph.Graph) []byte {
	format, err := Choose(name, "")
	if err != nil {
		t.Fatal(err)
	}
	content, _ := format.Render(g)
	return content
}

var directionsNote = regexp.MustCompile(`^gave \d+ links? two unequal directions$`)

func roundTrip(t rapid.TB, name string, g *graph.Graph) *graph.Graph {
	text := render(t, name, g)
	back, err := readers.Read(name, "", bufio.NewReaderSize(bytes.NewReader(text), input.PeekSize))
	isUnexpected := func(note string) bool { return !directionsNote.MatchString(note) }
	if err != nil || slices.ContainsFunc(back.Notes, isUnexpected) {
		t.Fatalf("%v, or a note, on reading\n%s", err, text)
	}
	return back
}

func TestYAMLAndGraphMLKeepEverything(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := awkwardGraph(t)
		for _, name := range []string{"yaml", "graphml"} {
			back := roundTrip(t, name, g)
			roles := cmp.Diff(
				[][]int{g.Producers, g.Gateways, g.Consumers, g.Hosts},
				[][]int{back.Producers, back.Gateways, back.Consumers, back.Hosts})
			if diff := cmp.Diff(g.Nodes, back.Nodes) + cmp.Diff(g.Links, back.Links) + roles; diff != "" {
				t.Fatalf("%s: %s", name, diff)
			}
		}
	})
}

func TestMiniNDNKeepsLinksUnderSafeNames(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := awkwardGraph(t)
		back := roundTrip(t, "minindn", g)
		for i, want := range g.Links {
			got := back.Links[i]
			want = symmetric(want)
			want.Delay = wholeMilliseconds(want.Delay)
			want.Bandwidth = min(want.Bandwidth, 1e9)
			if got.A != want.A || got.B != want.B || got.Delay != want.Delay || got.Queue != want.Queue ||
				math.Abs(got.Loss-want.Loss) > 1e-9 || math.Abs(got.Bandwidth-want.Bandwidth) > 1e-3 {
				t.Fatalf("%+v came back as %+v", want, got)
			}
		}
		isUnsafe := func(n graph.Node) bool { return strings.ContainsAny(n.ID, `<>$()"\ :#%`) }
		if slices.ContainsFunc(back.Nodes, isUnsafe) {
			t.Fatalf("unsafe name among %v", back.Nodes)
		}
	})
}

// Mini-NDN's routing helper passes a delay to int(), and Mininet's TCIntf takes a bw of up to 1000.
func TestMiniNDNGetsValuesThatItAccepts(t *testing.T) {
	g := &graph.Graph{Nodes: []graph.Node{{ID: "a"}, {ID: "b"}, {ID: "c"}}, Links: []graph.Link{
		{A: 0, B: 1, Delay: 100 * time.Microsecond, Bandwidth: 1e10},
		{A: 1, B: 2, Delay: 2600 * time.Microsecond, Bandwidth: 1e9},
		{A: 0, B: 2, Bandwidth: 5e5},
	}}
	format, _ := Choose("minindn", "")
	content, notes := format.Render(g)
	const links = "a:b delay=1ms bw=1000\nb:c delay=3ms bw=1000\na:c delay=0ms bw=0.5\n"
	if !bytes.HasSuffix(content, []byte(links)) || len(notes) != 2 ||
		!strings.HasPrefix(notes[0], "rounded 2 of 3") || !strings.HasPrefix(notes[1], "lowered 1 of 3") {
		t.Errorf("%s\nnotes: %q", content, notes)
	}
}

func TestUnequalDirectionsInFormatsThatLackThem(t *testing.T) {
	l := graph.Link{B: 1, Delay: 2 * time.Millisecond, Bandwidth: 1e6, Weight: 1, Queue: 5}
	l.Back = &link.Shape{Delay: 30 * time.Millisecond, Bandwidth: 5e7, Loss: 0.02}
	g := &graph.Graph{Nodes: []graph.Node{{ID: "a"}, {ID: "b"}}, Links: []graph.Link{l}}
	for name, want := range map[string]string{
		"minindn": "a:b delay=16ms bw=50 loss=1 max_queue_size=5\n",
		"dot":     `"b" -- "a" [delay="30ms", bandwidth="50Mbps", loss=0.02, dir=forward]`,
	} {
		if got := string(render(t, name, g)); !strings.Contains(got, want) {
			t.Errorf("%s lacks %s:\n%s", name, want, got)
		}
	}
}

func TestNamesStayTextInSVG(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := awkwardGraph(t)
		g.Name = "<script>\x00"
		svg := render(t, "svg", g)
		var picture struct {
			Tips []string `xml:"g>g>title"`
		}
		err := xml.Unmarshal(svg, &picture)
		if err != nil || bytes.Contains(svg, []byte("<script")) || bytes.Contains(svg, []byte("NaN")) {
			t.Fatalf("%v in\n%s", err, svg)
		}
		for _, node := range g.Nodes {
			if !slices.ContainsFunc(picture.Tips, func(tip string) bool { return strings.HasPrefix(tip, node.ID) }) {
				t.Fatalf("%q is not among %q", node.ID, picture.Tips)
			}
		}
	})
}

func TestDOTQuotesNames(t *testing.T) {
	g := &graph.Graph{
		Nodes: []graph.Node{{ID: `a"];\`}, {ID: "b", Label: `\N&lt;`}}, Producers: []int{1},
		Links: []graph.Link{{B: 1, Delay: 1500 * time.Microsecond, Bandwidth: 2.5e9, Weight: 2}},
	}
	want := `graph topology {
  label="";
  overlap=false;
  "a\"];\\" [label="a\"];\\"];
  "b" [label="\\N&amp;lt;", role="producer", shape=box];
  "a\"];\\" -- "b" [delay="1.5ms", bandwidth="2.5Gbps", cost=2];
}
`
	if diff := cmp.Diff(want, string(render(t, "dot", g))); diff != "" {
		t.Error(diff)
	}
}

func TestChoose(t *testing.T) {
	for given, want := range map[[2]string]string{
		{"", "A.SVG"}:         "svg <nil>",
		{"Mini-NDN", "a.svg"}: "minindn <nil>",
		{"", "a.png"}:         "add --format",
	} {
		if f, err := Choose(given[0], given[1]); !strings.Contains(fmt.Sprintln(f.Name, err), want) {
			t.Errorf("%q gives %q, %v", given, f.Name, err)
		}
	}
}
