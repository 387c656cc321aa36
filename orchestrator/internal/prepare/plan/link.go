package plan

import (
	"time"

	"github.com/cachenet/cachenet/internal/node/link"
	"github.com/cachenet/cachenet/node/strategy"
)

// InterestBytes is about the size of an Interest's frame.
const InterestBytes = 90

// Link is a link of the topology or, after those, one from a gateway to its origin.
type Link struct {
	A, B         int
	FaceA, FaceB strategy.Face
	Shape        link.Shape  // from A to B
	Back         *link.Shape // from B to A, if that differs. Plans share it, so it is replaced and never changed
	Weight       float64
	Down         bool
}

// ShapesAt returns the direction that leaves one of the link's two nodes, and the one that arrives there.
func (l *Link) ShapesAt(node int) (out, in link.Shape) {
	switch {
	case l.Back == nil:
		return l.Shape, l.Shape
	case node == l.A:
		return l.Shape, *l.Back
	}
	return *l.Back, l.Shape
}

// RoundTrip adds the delays of the two directions.
func (l *Link) RoundTrip() time.Duration {
	out, in := l.ShapesAt(l.A)
	return out.Delay + in.Delay
}

// Reshape overrides both directions.
func (l *Link) Reshape(override LinkOverride) {
	forth, back := l.ShapesAt(l.A)
	l.SetShapes(override.apply(forth), override.apply(back))
}

// reshapeFrom overrides the direction that leaves a node.
func (l *Link) reshapeFrom(node int, override LinkOverride) {
	forth, back := l.ShapesAt(l.A)
	if node == l.A {
		l.SetShapes(override.apply(forth), back)
	} else {
		l.SetShapes(forth, override.apply(back))
	}
}

// SetShapes sets the direction from A to B, and that from B to A.
func (l *Link) SetShapes(forth, back link.Shape) {
	l.Shape = forth
	l.Back = nil
	if back != forth {
		l.Back = new(back)
	}
}

// exchangeTime is how long an Interest from a node, and its Data, take over the idle link.
func (l *Link) exchangeTime(node, payload int) time.Duration {
	out, in := l.ShapesAt(node)
	trip := l.RoundTrip() + in.SendingTime(payload)
	if out.Bandwidth != in.Bandwidth { // otherwise the Interest's time is slight beside the Data's
		trip += out.SendingTime(InterestBytes)
	}
	return trip
}
