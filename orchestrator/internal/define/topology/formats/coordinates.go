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

// setPosition puts a node at x and y. geographic says that the file calls them longitude and latitude,
// which resolveCoordinates may overrule later.
func (s *source) setPosition(node int, xText, yText string, geographic bool) error {
	x, errX := input.ParseNumber(xText)
	y, errY := input.ParseNumber(yText)
	if err := cmp.Or(errX, errY); err != nil {
		return fmt.Errorf("the coordinate %w; write it as in -87.63", err)
	}
	if max(math.Abs(x), math.Abs(y)) > 1e15 {
		return errors.New("a coordinate is over the limit of 1e15; scale it down")
	}
	n := &s.Nodes[node]
	n.X, n.Y = x, y
	n.Located = true
	n.Geographic = geographic
	if s.options.coordinates == degrees && offEarth(*n) {
		return fmt.Errorf("longitude %g and latitude %g are not on Earth; fix them, or drop coordinates=degrees", x, y)
	}
	return nil
}

func offEarth(n graph.Node) bool { return math.Abs(n.X) > 180 || math.Abs(n.Y) > 90 }

// resolveCoordinates decides whether the positions are in degrees or on a plane. It looks at all of them,
// because FNSS, SNDlib and TopoHub say longitude and latitude even for positions on a plane.
func (s *source) resolveCoordinates() {
	if s.options.coordinates != "" {
		for i, n := range s.Nodes {
			s.Nodes[i].Geographic = n.Located && s.options.coordinates == degrees
		}
		return
	}
	places := slices.DeleteFunc(slices.Clone(s.Nodes), func(n graph.Node) bool { return !n.Geographic })
	if len(places) == 0 || s.ambiguities.knownDegrees {
		return
	}
	delaysNeeded := slices.ContainsFunc(s.Links, func(l graph.Link) bool { return l.Delay == graph.NoDelay })
	remark := ""
	if reason := s.reasonForPlane(places, delaysNeeded); reason != "" {
		for i := range s.Nodes {
			s.Nodes[i].Geographic = false
		}
		remark = "took the coordinates for places on a plane, as " + reason
	} else if s.ambiguities.unnamedAxes && !s.lengthsMatch(graph.Kilometres) {
		remark = "took the positions for longitude and latitude (if they are not, add " + s.suffix("coordinates=plane") + ")"
	}
	if delaysNeeded && remark != "" { // otherwise only the picture depends on it
		s.Remarks = append(s.Remarks, remark)
	}
}

// reasonForPlane says why the positions cannot be in degrees, or returns "" if they can.
func (s *source) reasonForPlane(places []graph.Node, delaysNeeded bool) string {
	all := func(holds func(v float64) bool) bool {
		return !slices.ContainsFunc(places, func(n graph.Node) bool { return !holds(n.X) || !holds(n.Y) })
	}
	override := " (if they are degrees, add " + s.suffix("coordinates=degrees") + ")"
	switch at := slices.IndexFunc(places, offEarth); {
	case at >= 0:
		n := places[at]
		return fmt.Sprintf("router %s at %g, %g is not on Earth", input.Quote(n.ID), n.X, n.Y)
	case s.lengthsMatch(graph.Kilometres):
		return ""
	case s.lengthsMatch(func(a, b graph.Node) float64 { return math.Hypot(a.X-b.X, a.Y-b.Y) }):
		return "the links' lengths are those on one" + override
	case (delaysNeeded || s.ambiguities.unnamedAxes) && all(func(v float64) bool { return math.Abs(v) <= 1 }):
		return "none is beyond 1" + override
	case s.ambiguities.unnamedAxes && all(func(v float64) bool { return v == math.Trunc(v) }):
		return "all are whole numbers" + override
	}
	return ""
}

// lengthsMatch reports whether at least 80% of the link lengths in the file are within 5% of the given distance.
func (s *source) lengthsMatch(distance func(a, b graph.Node) float64) bool {
	var compared, agreeing int
	for link, length := range s.ambiguities.lengths {
		a, b := s.Nodes[s.Links[link].A], s.Nodes[s.Links[link].B]
		if a.Geographic && b.Geographic && length > 0 {
			compared++
			if math.Abs(distance(a, b)-length) <= 0.05*length {
				agreeing++
			}
		}
	}
	return compared > 0 && agreeing*5 >= compared*4 // rounded coordinates spoil the short links
}
