package plan

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"gonum.org/v1/gonum/graph/path"
	"gonum.org/v1/gonum/graph/simple"

	"github.com/cachenet/cachenet/internal/node/forwarder"
	"github.com/cachenet/cachenet/node/strategy"
	"github.com/cachenet/cachenet/orchestrator/internal/define/topology"
)

func graphOf(t *testing.T, topo string, seed uint64) *topology.Graph {
	g, err := topology.Load(topo, seed)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

// planOf plans an edge list with its origin on router "o".
func planOf(t *testing.T, edges string) *Plan {
	file := filepath.Join(t.TempDir(), "net.edges")
	if err := os.WriteFile(file, []byte(edges), 0o600); err != nil {
		t.Fatal(err)
	}
	g := graphOf(t, file, 1)
	origin, _ := g.Find("o")
	return New(g, Options{Producers: []int{origin}, Capacities: make([]int, len(g.Nodes))})
}

func routeFrom(p *Plan, id string) string {
	node, _ := p.Graph.Find(id)
	for routes := p.Origins[0].Routes; routes[node].Face >= 0; id += " " + p.Nodes[node].ID {
		node = p.Nodes[node].Ports[routes[node].Face].Peer
	}
	return id
}

func TestEqualNextHopsGoToTheFirstIDAsBytes(t *testing.T) {
	if got := routeFrom(planOf(t, "c n9\nc n10\nc z\nn9 o\nn10 o\nz o\n"), "c"); got != "c n10 o" {
		t.Errorf("route %s", got)
	}
}

func TestRoutesFollowChanges(t *testing.T) {
	p := planOf(t, "c a\na o\nc b\nb d\nd o\n")
	for _, step := range []struct{ change, want string }{
		{"link a o down", "c b d o"},
		{"node d stop", "c"},
		{"link o a up", "c a o"},
		{"node a stop", "c"},
		{"node d start", "c b d o"},
	} {
		change, err := ParseChange(p.Graph, strings.Fields(step.change))
		if err != nil {
			t.Fatal(err)
		}
		p.Apply(change)
		if routeFrom(p, "c") != step.want {
			t.Errorf("after %s the route is %s, not %s", step.change, routeFrom(p, "c"), step.want)
		}
	}
}

func TestRoutesAreAsShortAsGonumFinds(t *testing.T) {
	for seed := range uint64(10) {
		g := graphOf(t, "isp:nodes=60,links=130", seed)
		weighted := simple.NewWeightedUndirectedGraph(0, 0)
		for _, l := range g.Links {
			weighted.SetWeightedEdge(simple.WeightedEdge{F: simple.Node(l.A), T: simple.Node(l.B), W: float64(l.Delay)})
		}
		shortest := path.DijkstraFrom(simple.Node(0), weighted)
		p := New(g, Options{Producers: []int{0}, Routing: ByDelay})
		for from := range g.Nodes {
			var delay time.Duration
			node, hops := from, 0
			routes := p.Origins[0].Routes
			for ; routes[node].Face != strategy.Origin; hops++ {
				port := p.Nodes[node].Ports[routes[node].Face]
				delay, node = delay+p.Links[port.Link].Shape.Delay, port.Peer
			}
			if want := shortest.WeightTo(int64(from)); float64(delay) != want || hops != routes[from].Hops {
				t.Errorf("seed %d, node %d: %s in %d hops; want %s in %d",
					seed, from, delay, routes[from].Hops, time.Duration(want), hops)
			}
		}
	}
}

func FuzzParseChange(f *testing.F) {
	g, err := topology.Load("ring:nodes=4", 1)
	if err != nil {
		f.Fatal(err)
	}
	f.Add(fmt.Sprintf("link %s %s down delay=3ms loss=1%% bandwidth=1Mbps", g.Nodes[0].ID, g.Nodes[1].ID))
	f.Add("node " + g.Nodes[2].ID + " stop")
	f.Add("origin " + g.Nodes[0].ID + " move " + g.Nodes[2].ID)
	f.Fuzz(func(t *testing.T, text string) {
		p := New(g, Options{Producers: []int{0}})
		change, err := ParseChange(g, strings.Fields(text))
		if err != nil || p.CheckChange(g, change) != nil {
			return
		}
		staysPut := change.OfOrigin && change.Down == nil && change.To == 0
		if len(p.Apply(change)) == 0 && !staysPut {
			t.Error("a change that no router is told of")
		}
	})
}

// BenchmarkNextHops plans 6,400 routers with ten origins. In a grid, most routers have two next hops to each.
func BenchmarkNextHops(b *testing.B) {
	g, err := topology.Load("grid:rows=80,cols=80", 1)
	if err != nil {
		b.Fatal(err)
	}
	options := Options{Forwarding: forwarder.BestRoute}
	for i := range 10 {
		options.Producers = append(options.Producers, 641*i)
	}
	b.ReportAllocs()
	for b.Loop() {
		New(g, options).SimulatedSetup()
	}
}
