package generate

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/orchestrator/internal/define/topology/graph"
)

func generate(text string, seed uint64) (*graph.Graph, error) {
	name, args := spec.Split(text)
	return Builtins()[slices.IndexFunc(Builtins(), func(b Builtin) bool { return b.Name == name })].Generate(args, seed)
}

func must(t rapid.TB, text string, seed uint64) *graph.Graph {
	t.Helper()
	g, err := generate(text, seed)
	if err != nil || len(g.Notes) > 0 {
		t.Fatalf("%s: %v, or something was merged or dropped", text, err)
	}
	return g
}

func TestSizes(t *testing.T) {
	for text, want := range map[string][2]int{
		"att":                        {156, 392},
		"isp":                        {96, 200},
		"bintree":                    {62, 61},
		"bintree:tiers=4,roots=1":    {15, 14},
		"bintree:tiers=2,roots=3":    {9, 9},
		"kary:k=3,depth=3,full=true": {40, 39},
		"line":                       {13, 12},
		"line:nodes=2":               {2, 1},
		"ring:nodes=5":               {5, 5},
		"grid:rows=3,cols=5":         {15, 22},
		"abilene":                    {11, 14},
		"geant":                      {22, 37},
		"tiger":                      {22, 40},
		"dtelecom":                   {68, 353},
		"level3":                     {46, 268},
		"dpc13":                      {13, 14},
	} {
		if g := must(t, text, 1); [2]int{len(g.Nodes), len(g.Links)} != want {
			t.Errorf("%s has %d routers and %d links, want %v", text, len(g.Nodes), len(g.Links), want)
		}
	}
}

func TestRoles(t *testing.T) {
	for text, want := range map[string]string{
		"line":               "[n1] [] [n13]",
		"bintree:tiers=2":    "[] [n1 n2] [n3 n4 n5 n6]",
		"dpc13":              "[] [1] [8 9 10 11 12 13]",
		"grid:rows=2,cols=3": "[n1] [] [n3 n4 n5 n6]",
		"grid:rows=1,cols=3": "[n1] [] [n3]",
		"ring:nodes=3":       "[n1] [] [n2 n3]",
	} {
		g := must(t, text, 1)
		if got := fmt.Sprint(g.IDs(g.Producers), g.IDs(g.Gateways), g.IDs(g.Consumers)); got != want {
			t.Errorf("%s has the roles %s, want %s", text, got, want)
		}
	}
}

func TestOnlyRandomTopologiesFollowTheSeed(t *testing.T) {
	for _, b := range Builtins() {
		g := must(t, b.Name, 1)
		random := b.Name == "kary" || b.Name == "isp"
		repeats := slices.Equal(g.Links, must(t, g.Name, 1).Links)
		followsSeed := !slices.Equal(g.Links, must(t, b.Name, 2).Links)
		if !repeats || followsSeed != random || g.Random != random {
			t.Errorf("%s: should follow the seed: %v", g.Name, random)
		}
	}
}

func TestStandInsSaySo(t *testing.T) {
	for name := range strings.FieldsSeq("att abilene geant tiger dtelecom level3 asbranch dpc13") {
		if g := must(t, name, 1); !strings.Contains(g.Description, "stand-in") {
			t.Errorf("%s: %s", name, g.Description)
		}
	}
}

// The measured map has median degree 4, a third of its routers with degree 1 or 2, mean path 5.0 and diameter 10.
func TestATTIsShapedLikeTheMeasuredMap(t *testing.T) {
	g := must(t, "att", 1)
	var degrees []int
	for node := range g.Nodes {
		degrees = append(degrees, g.Degree(node))
	}
	slices.Sort(degrees)
	thin, _ := slices.BinarySearch(degrees, 3)
	paths := g.EstimatePaths(len(g.Nodes))
	if degrees[78] != 4 || thin < 47 || thin > 57 ||
		paths.Mean < 3.8 || paths.Mean > 5 || paths.Diameter < 8 || paths.Diameter > 10 {
		t.Errorf("median degree %d, %d routers of degree 1 or 2, %+v", degrees[78], thin, paths)
	}
	if len(g.Gateways) != 1 || g.Degree(g.Gateways[0]) != degrees[155] {
		t.Errorf("gateways: %v", g.IDs(g.Gateways))
	}
}

func TestISPHasExactlyTheSizeAskedFor(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		nodes := rapid.IntRange(4, 60).Draw(t, "nodes")
		links := rapid.IntRange(nodes-1, nodes*(nodes-1)/2).Draw(t, "links")
		g := must(t, fmt.Sprintf("isp:nodes=%d,links=%d", nodes, links), rapid.Uint64().Draw(t, "seed"))
		if len(g.Nodes) != nodes || len(g.Links) != links {
			t.Fatalf("%d routers, %d links", len(g.Nodes), len(g.Links))
		}
	})
}

func TestKaryReachesItsDepth(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		k, depth := rapid.IntRange(1, 5).Draw(t, "k"), rapid.IntRange(1, 5).Draw(t, "depth")
		g := must(t, fmt.Sprintf("kary:k=%d,depth=%d", k, depth), rapid.Uint64().Draw(t, "seed"))
		leaves := slices.DeleteFunc(g.Leaves(), func(node int) bool { return node == 0 })
		tooManyChildren := g.Degree(0) > k || g.Degree(g.BestConnected()) > k+1
		if slices.Max(g.Hops(0)) != depth || tooManyChildren || !slices.Equal(leaves, g.Consumers) {
			t.Fatalf("links %v, consumers %v", g.Links, g.Consumers)
		}
	})
}

func TestASBranchHasThreeLevels(t *testing.T) {
	for text, nodes := range map[string]int{"asbranch": 6804, "asbranch:nodes=50": 50} {
		g := must(t, text, 1)
		if depth := slices.Max(g.Hops(g.Gateways[0])); len(g.Nodes) != nodes || depth != 3 || len(g.Links) < nodes*6/5 {
			t.Errorf("%s: %d ASes, %d links, depth %d", text, len(g.Nodes), len(g.Links), depth)
		}
	}
}

func TestImpossibleSizes(t *testing.T) {
	for text, want := range map[string]string{
		"isp:nodes=300":                 "try links=750",
		"isp:nodes=5,links=11":          "from 4 to 10 links",
		"grid:rows=1,cols=1":            "raise rows",
		"kary:k=1000,depth=9,full=true": "limit of 500000 routers",
		"att:nodes=3":                   "takes no parameters",
	} {
		if _, err := generate(text, 1); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v, want %q", text, err, want)
		}
	}
}
