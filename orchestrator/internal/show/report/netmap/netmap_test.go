package netmap

import (
	"image/color"
	"slices"
	"testing"

	"github.com/cachenet/cachenet/orchestrator/internal/score/results"
)

func TestShadesDarkenSteadilyInGrey(t *testing.T) {
	last := 256
	for step := range 21 {
		grey := int(color.GrayModel.Convert(shade(float64(step) / 20)).(color.Gray).Y)
		if grey > last-5 {
			t.Fatalf("step %d has the grey %d, after %d", step, grey, last)
		}
		last = grey
	}
}

func TestANetworkIsRecoveredFromItsRun(t *testing.T) {
	run := &results.Run{
		Nodes: []results.Node{{ID: "a"}, {ID: "b"}, {ID: "c"}, {ID: "d"}},
		Links: []results.Link{{A: "a", B: "b"}, {A: "b", B: "c"}, {A: "c", B: "d"}, {A: "a", B: "origin-a"}},
	}
	run.Config.Resolved = results.Resolved{Gateways: []string{"a"}, Producers: []string{"d"}, Consumers: []string{"a"}}
	run.Links[0].Bytes = 3000
	run.Links[1].Bytes = 100
	run.Links[3].Bytes = 1e9
	run.Nodes[1].Interests, run.Nodes[1].Hits = 100, 37
	var atlas Atlas
	n := atlas.Network(run)
	if !slices.Equal(n.Distance, []int{1, 2, 1, 0}) || n.Roles[0].String() != "gateway, consumer" || !n.Drawable() ||
		atlas.Network(run).Graph != n.Graph {
		t.Errorf("distances %v, roles %v", n.Distance, n.Roles)
	}
	if got := middle(n.Graph); !slices.Equal(got, []int{1, 2}) {
		t.Errorf("the middle of four in a line is %v", got)
	}
	// The link to the origin is not drawn, so it must not set the scale.
	scale := NewScale([]*Network{n})
	var classes []int
	for _, load := range n.loads {
		classes = append(classes, scale.loadClass(load))
	}
	if scale.hitRatio != 0.4 || scale.steps != [3]float64{100, 500, 1000} || !slices.Equal(classes, []int{4, 2, 0}) {
		t.Errorf("scale %+v, classes %v", scale, classes)
	}
}
