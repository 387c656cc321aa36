package plan

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/internal/node/forwarder"
	"github.com/cachenet/cachenet/internal/node/link"
	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/node/strategy"
	"github.com/cachenet/cachenet/orchestrator/internal/define/topology"
	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

// LinkOverride overrides properties of a link. A nil field leaves that property as it is.
type LinkOverride struct {
	Delay           *time.Duration
	Loss, Bandwidth *float64
	Queue           *int
}

// LinkChanges are the words that may follow "link A B".
var LinkChanges = []string{"down", "up", "delay=", "loss=", "bandwidth=", "queue=", "one-way"}

// Set parses the value of "delay", "loss", "bandwidth" or "queue".
func (r *LinkOverride) Set(property, text string) (err error) {
	if err := input.RefuseAmbiguousComma(text); err != nil {
		return err
	}
	switch property {
	case "delay":
		r.Delay = new(time.Duration)
		*r.Delay, err = input.ParseDuration(text, time.Millisecond)
	case "loss":
		r.Loss = new(float64)
		*r.Loss, err = input.ParseFraction(text)
	case "bandwidth":
		r.Bandwidth = new(float64)
		*r.Bandwidth, err = input.ParseBandwidth(text)
	case "queue":
		r.Queue = new(int)
		*r.Queue, err = input.ParseQueue(text)
	default:
		err = spec.Unknown("link change", property, LinkChanges)
	}
	return err
}

func (r LinkOverride) apply(shape link.Shape) link.Shape {
	if r.Delay != nil {
		shape.Delay = *r.Delay
	}
	if r.Loss != nil {
		shape.Loss = *r.Loss
	}
	if r.Bandwidth != nil {
		shape.Bandwidth = *r.Bandwidth
	}
	if r.Queue != nil {
		shape.Queue = *r.Queue
	}
	return shape
}

// Change is something that happens to one link, router or origin.
type Change struct {
	OfLink   bool
	OfOrigin bool
	Index    int   // of the link or router; for an origin, of the producer or gateway at which it started
	To       int   // the router that an origin moves to, unless Down is set
	Down     *bool // down or stopped; nil leaves it as it is
	Override LinkOverride
	From     *int // if set, Override changes only the direction that leaves this router
	// Follow says that the change was made earlier, and that routes follow it now.
	Follow bool
}

// ParseChange parses "link A B down|up|delay=…|loss=…|bandwidth=…|queue=…|one-way", "node ID stop|start"
// or "origin ID stop|start|move ID". Options.CheckChange knows which routers have origins.
func ParseChange(g *topology.Graph, words []string) (change Change, err error) {
	switch {
	case len(words) == 3 && words[0] == "node" && (words[2] == "stop" || words[2] == "start"):
		change.Down = new(words[2] == "stop")
		change.Index, err = g.Find(words[1])
		return change, err
	case len(words) > 0 && words[0] == "origin":
		return parseOriginChange(g, words[1:])
	case len(words) < 4 || words[0] != "link":
		return change, errors.New(`write "link A B down", "link A B up", "link A B delay=20ms loss=1%", ` +
			`"node ID stop", "node ID start" or "origin ID move ID"`)
	}
	change.OfLink = true
	change.Index, err = FindLink(g, words[1], words[2])
	if err != nil {
		return change, err
	}
	for i, word := range words[3:] {
		switch property, text, _ := strings.Cut(word, "="); {
		case word == "down" || word == "up":
			change.Down = new(word == "down")
		case word == "one-way":
			from, _ := g.Find(words[1]) // FindLink has found it
			change.From = &from
		case text == "" && exampleValues[property] != "":
			return change, detachedValueError(property, words[3+i+1:])
		default:
			if err := change.Override.Set(property, text); err != nil {
				return change, err
			}
		}
	}
	if change.From != nil && (change.Down != nil || change.Override == LinkOverride{}) {
		return change, errors.New("one-way goes with a delay, loss, bandwidth or queue, and not with down or up; " +
			"to cut one direction, write one-way loss=100%")
	}
	return change, nil
}

var exampleValues = map[string]string{"delay": "20ms", "loss": "1%", "bandwidth": "10Mbps", "queue": "20"}

// detachedValueError is the error for a property that is not joined to its value, as in "delay 20ms".
func detachedValueError(property string, following []string) error {
	value, _, _ := strings.Cut(strings.TrimLeft(strings.Join(following, " "), "= "), " ")
	if new(LinkOverride).Set(property, value) != nil {
		value = exampleValues[property]
	}
	return fmt.Errorf("write %s and its value as one word, as in %[1]s=%[2]s", property, value)
}

// FindLink returns the index of the link between two routers.
func FindLink(g *topology.Graph, a, b string) (int, error) {
	from, errA := g.Find(a)
	to, errB := g.Find(b)
	if err := errors.Join(errA, errB); err != nil {
		return 0, err
	}
	var linked []int
	for _, n := range g.Neighbours(from) {
		if n.Node == to {
			return n.Link, nil
		}
		linked = append(linked, n.Node)
	}
	return 0, fmt.Errorf("there is no link between %s and %s; %s has links to %s", a, b, a, g.ListIDs(linked))
}

// Apply makes a change, and returns the commands that update the routers. Routes follow at once, unless there is
// a Convergence. Then the caller applies the change a second time, with Follow set.
func (p *Plan) Apply(change Change) (commands []control.Command) {
	before := p.allRoutes()
	if p.Convergence > 0 && p.known == nil {
		p.known = p.clone()
	}
	if change.Follow {
		p.known.alter(change)
		p.known.reroute()
	} else {
		commands = p.alter(change)
	}
	p.reroute()
	return append(commands, p.routesChangedSince(before)...)
}

// clone returns a plan that changes apart from p, and whose routes follow at once.
func (p *Plan) clone() *Plan {
	c := *p
	c.Convergence = 0
	c.Nodes = slices.Clone(p.Nodes)
	c.Links = slices.Clone(p.Links)
	c.Origins = slices.Clone(p.Origins)
	c.Sites = slices.Clone(p.Sites)
	c.announced = nil
	return &c
}

// alter makes a change, and leaves the routes as they are.
func (p *Plan) alter(change Change) (commands []control.Command) {
	if change.OfOrigin {
		origin := p.OriginOf(change.Index)
		if change.Down == nil {
			p.move(origin, change.To)
			return nil
		}
		change.Index = origin.At
	}
	var touched []int
	if change.OfLink {
		l := &p.Links[change.Index]
		if change.From != nil {
			l.reshapeFrom(*change.From, change.Override)
		} else {
			l.Reshape(change.Override)
		}
		touched = []int{change.Index}
		if change.Down != nil {
			l.Down = *change.Down
		}
	} else {
		node := &p.Nodes[change.Index]
		node.Off = *change.Down
		op := control.OpPowerOn
		if node.Off {
			op = control.OpPowerOff
		}
		commands = append(commands, control.Command{Op: op, Router: change.Index})
		for _, port := range node.Ports {
			touched = append(touched, port.Link)
		}
	}
	for _, at := range touched {
		l := p.Links[at]
		down := !p.isUp(Port{Link: at})
		update := func(router int, face strategy.Face) control.Command {
			out, in := l.ShapesAt(router)
			state := &control.LinkChange{Face: face, Down: down, Shape: out, Skew: in.Delay - out.Delay}
			return control.Command{Op: control.OpLink, Router: router, Link: state}
		}
		commands = append(commands, update(l.A, l.FaceA), update(l.B, l.FaceB))
	}
	return commands
}

func (p *Plan) allRoutes() []control.Routes {
	all := make([]control.Routes, len(p.Nodes))
	for node := range all {
		all[node] = p.routesOf(node)
	}
	return all
}

func (p *Plan) routesChangedSince(before []control.Routes) (commands []control.Command) {
	sameRoute := func(a, b forwarder.Route) bool { return a.Route == b.Route && slices.Equal(a.Prefix, b.Prefix) }
	for node, old := range before {
		now := p.routesOf(node)
		sameNextHops := slices.EqualFunc(old.NextHops, now.NextHops, slices.Equal)
		if !slices.EqualFunc(old.FIB, now.FIB, sameRoute) || !sameNextHops || !slices.Equal(old.Toward, now.Toward) {
			commands = append(commands, control.Command{Op: control.OpRoutes, Router: node, Routes: &now})
		}
	}
	return commands
}
