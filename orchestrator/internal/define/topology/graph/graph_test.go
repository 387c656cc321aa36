package graph

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"gonum.org/v1/gonum/graph/network"
	"gonum.org/v1/gonum/graph/simple"
	"pgregory.net/rapid"
)

// build takes links such as "a-b b-c".
func build(t *testing.T, links string) *Graph {
	t.Helper()
	var d Draft
	for link := range strings.FieldsSeq(links) {
		a, b, _ := strings.Cut(link, "-")
		if err := d.Connect(a, b, Link{Delay: NoDelay}); err != nil {
			t.Fatal(err)
		}
	}
	g, err := d.Finish()
	if err != nil {
		t.Fatal(err)
	}
	return g
}

// randomGraph draws a draft with self-loops, parallel links and several components, and finishes it.
func randomGraph(t *rapid.T) *Graph {
	var d Draft
	nodes := rapid.IntRange(2, 25).Draw(t, "nodes")
	for i := range nodes {
		d.Add(Node{ID: fmt.Sprint(i)})
	}
	d.Links = []Link{{A: 0, B: 1}}
	for ends := range slices.Chunk(rapid.SliceOfN(rapid.IntRange(0, nodes-1), nodes, 6*nodes).Draw(t, "ends"), 2) {
		d.Links = append(d.Links, Link{A: ends[0], B: ends[len(ends)-1]})
	}
	g, err := d.Finish()
	if err != nil {
		t.Fatal(err)
	}
	return g
}

// gonumBetweenness is for the part of g that within accepts. Gonum counts each pair twice.
func gonumBetweenness(g *Graph, within func(node int) bool, node int) float64 {
	theirs := simple.NewUndirectedGraph()
	for _, link := range g.Links {
		if within(link.A) && within(link.B) {
			theirs.SetEdge(simple.Edge{F: simple.Node(link.A), T: simple.Node(link.B)})
		}
	}
	return network.Betweenness(theirs)[int64(node)] / 2
}

func TestCentralitiesAgreeWithGonum(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := randomGraph(t)
		for node := range g.Nodes {
			got := g.Betweenness()[node]
			want := gonumBetweenness(g, func(int) bool { return true }, node)
			if math.Abs(got-want) > 1e-9 {
				t.Fatalf("betweenness of %d is %v, want %v", node, got, want)
			}
			hops := g.Hops(node)
			got = g.EgoBetweenness()[node]
			want = gonumBetweenness(g, func(other int) bool { return hops[other] <= 1 }, node)
			if math.Abs(got-want) > 1e-9 {
				t.Fatalf("ego betweenness of %d is %v, want %v", node, got, want)
			}
		}
	})
}

func TestFinishGivesAConnectedSimpleGraphThatCanBeDrawn(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := randomGraph(t)
		if slices.Contains(g.Hops(0), -1) || len(g.Gateways) != 1 || len(g.Consumers) == 0 {
			t.Fatalf("hops %v, gateways %v, consumers %v", g.Hops(0), g.Gateways, g.Consumers)
		}
		for node, at := range g.Layout() {
			previous := ""
			for _, next := range g.Neighbours(node) {
				id, link := g.Nodes[next.Node].ID, g.Links[next.Link]
				if id <= previous || next.Node == node || link.A+link.B != node+next.Node {
					t.Fatalf("neighbours of %d: %v", node, g.Neighbours(node))
				}
				previous = id
			}
			inside := min(at.X, at.Y) >= 0 && max(at.X, at.Y) <= 1
			if !inside || slices.Contains(g.Layout()[:node], at) {
				t.Fatalf("%d is drawn at %v", node, at)
			}
		}
	})
}

func TestTheQuickestParallelLinkStays(t *testing.T) {
	d := Draft{Nodes: []Node{{ID: "a"}, {ID: "b"}}, Links: []Link{
		{B: 1, Delay: NoDelay, Bandwidth: 9},
		{B: 1, Delay: 7},
		{A: 1, Delay: 5, Bandwidth: 1},
		{B: 1, Delay: 5, Bandwidth: 2},
	}}
	g, err := d.Finish()
	if err != nil {
		t.Fatal(err)
	}
	want := []Link{{B: 1, Delay: 5, Bandwidth: 2, Weight: 1}}
	if diff := cmp.Diff(want, g.Links); diff != "" || g.Notes[0] != "merged 3 parallel links" {
		t.Error(diff, g.Notes)
	}
}

func TestFibreDelayFromEquatorToPole(t *testing.T) {
	got := FibreDelay(Kilometres(Node{X: 20}, Node{X: -70, Y: 90}))
	if got.Round(100*time.Microsecond) != 50*time.Millisecond {
		t.Errorf("10,000 km take %v", got)
	}
}

func TestFind(t *testing.T) {
	g := build(t, "1-2 2-3 3-4")
	for i, label := range []string{"Paris", "Lyon", "Lyon", "1"} {
		g.Nodes[i].Label = label
	}
	for name, want := range map[string]string{
		"3": "node 2", "Paris": "node 0", "1": "node 0", "Lyon": "an id instead: 2, 3", "Pari": `did you mean "Paris"`,
	} {
		node, err := g.Find(name)
		got := fmt.Sprint("node ", node)
		if err != nil {
			got = err.Error()
		}
		if !strings.Contains(got, want) {
			t.Errorf("%s gives %q, want %q", name, got, want)
		}
	}
}

func TestLeaves(t *testing.T) {
	for links, want := range map[string]string{"a-b b-c c-a c-d": "d", "a-b b-c c-d d-a a-c": "b, d"} {
		if g := build(t, links); g.ListIDs(g.Leaves()) != want {
			t.Errorf("%s has the leaves %v", links, g.Leaves())
		}
	}
}

func TestEstimatesOnARing(t *testing.T) {
	var links strings.Builder
	for i := range 101 {
		fmt.Fprintf(&links, "%d-%d ", i, (i+1)%101)
	}
	g := build(t, links.String())
	if got := g.EstimatePaths(5); got != (Paths{Diameter: 50, Mean: 25.5}) {
		t.Errorf("paths: %+v", got)
	}
	scores, exact := g.EstimateBetweenness(10)
	var mean float64
	for _, score := range scores {
		mean += score / 101
	}
	if exact || math.Abs(mean-50*49/2) > 1e-6 {
		t.Errorf("mean betweenness %v, exact %v", mean, exact)
	}
}

func TestLeavesCountInCentralities(t *testing.T) {
	g := build(t, "a-b b-c")
	grown := g.WithLeaves([]int{0, 2, 2})
	// a parts 1 node from 4, b parts 2 from 3, and c parts its two leaves from each other and from 3.
	diff := cmp.Diff([]float64{4, 6, 7, 0, 0, 0}, grown.Betweenness()) +
		cmp.Diff([]float64{1, 1, 3, 0, 0, 0}, grown.EgoBetweenness()) +
		cmp.Diff([]float64{0, 1, 0}, g.Betweenness())
	if diff != "" {
		t.Error(diff)
	}
}
