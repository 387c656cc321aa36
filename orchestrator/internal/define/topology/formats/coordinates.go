package formats

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/cachenet/cachenet/orchestrator/internal/define/topology/graph"
	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

// The values of the coordinates option.
const (
	degrees = "degrees"
	plane   = "plane"
)

// place puts a node at x and y. If the file calls them longitude and latitude, settleCoordinates has the last word.
func (s *source) place(node int, xText, yText string, geographic bool) error {
	x, errX := input.ParseNumber(xText)
	y, errY := input.ParseNumber(yText)
	if err := cmp.Or(errX, errY); err != nil {
		return fmt.Errorf("the coordinate %w; write it as in -87.63", err)
	}
	if max(math.Abs(x), math.Abs(y)) > 1e15 {
		return errors.New("a coordinate is over the limit of 1e15; scale it down")
	}
	n := &s.Nodes[node]
	n.Located, n.X, n.Y, n.Geographic = true, x, y, geographic
	if s.chosen.coordinates == degrees && offEarth(*n) {
		return fmt.Errorf("longitude %g and latitude %g are not on Earth; mend them, or drop coordinates=degrees", x, y)
	}
	return nil
}

func offEarth(n graph.Node) bool { return math.Abs(n.X) > 180 || math.Abs(n.Y) > 90 }

// settleCoordinates judges the whole file, because FNSS, SNDlib and TopoHub all call places on a plane longitude and latitude.
func (s *source) settleCoordinates() {
	if s.chosen.coordinates != "" {
		for i, n := range s.Nodes {
			s.Nodes[i].Geographic = n.Located && s.chosen.coordinates == degrees
		}
		return
	}
	places := slices.DeleteFunc(slices.Clone(s.Nodes), func(n graph.Node) bool { return !n.Geographic })
	if len(places) == 0 || s.doubts.surelyDegrees {
		return
	}
	measured := slices.ContainsFunc(s.Links, func(l graph.Link) bool { return l.Delay == graph.NoDelay })
	remark := ""
	if reason := s.whyPlane(places, measured); reason != "" {
		for i := range s.Nodes {
			s.Nodes[i].Geographic = false
		}
		remark = "took the coordinates for places on a plane, as " + reason
	} else if s.doubts.unnamedAxes && !s.lengthsMatch(graph.Kilometres) {
		remark = "took the positions for longitude and latitude (if they are not, add :coordinates=plane)"
	}
	if measured && remark != "" { // otherwise only the picture depends on it
		s.Remarks = append(s.Remarks, remark)
	}
}

// whyPlane gives the reason that places are not in degrees, if there is one.
func (s *source) whyPlane(places []graph.Node, measured bool) string {
	all := func(holds func(v float64) bool) bool {
		return !slices.ContainsFunc(places, func(n graph.Node) bool { return !holds(n.X) || !holds(n.Y) })
	}
	const override = " (if they are degrees, add :coordinates=degrees)"
	switch at := slices.IndexFunc(places, offEarth); {
	case at >= 0:
		return fmt.Sprintf("router %s at %g, %g is not on Earth", input.Quote(places[at].ID), places[at].X, places[at].Y)
	case s.lengthsMatch(graph.Kilometres):
		return ""
	case s.lengthsMatch(func(a, b graph.Node) float64 { return math.Hypot(a.X-b.X, a.Y-b.Y) }):
		return "the links' lengths are those on one" + override
	case (measured || s.doubts.unnamedAxes) && all(func(v float64) bool { return math.Abs(v) <= 1 }):
		return "none is beyond 1" + override
	case s.doubts.unnamedAxes && all(func(v float64) bool { return v == math.Trunc(v) }):
		return "all are whole numbers" + override
	}
	return ""
}

// lengthsMatch reports whether nearly all the lengths that the file gives its links are these distances.
func (s *source) lengthsMatch(distance func(a, b graph.Node) float64) bool {
	var compared, agreeing int
	for link, length := range s.doubts.lengths {
		if a, b := s.Nodes[s.Links[link].A], s.Nodes[s.Links[link].B]; a.Geographic && b.Geographic && length > 0 {
			compared++
			if math.Abs(distance(a, b)-length) <= 0.05*length {
				agreeing++
			}
		}
	}
	return compared > 0 && agreeing*5 >= compared*4 // rounded coordinates spoil the short links
}
