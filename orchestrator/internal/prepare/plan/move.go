package plan

import (
	"errors"
	"fmt"
	"slices"

	"github.com/cachenet/cachenet/orchestrator/internal/define/topology"
)

// parseOriginChange parses the words that follow "origin".
func parseOriginChange(g *topology.Graph, words []string) (change Change, err error) {
	change.OfOrigin = true
	switch {
	case len(words) == 2 && (words[1] == "stop" || words[1] == "start"):
		change.Down = new(words[1] == "stop")
	case len(words) == 3 && words[1] == "move":
		change.To, err = g.Find(words[2])
	default:
		err = errors.New(`write "origin ID move ID", "origin ID stop" or "origin ID start"`)
	}
	if err == nil {
		change.Index, err = g.Find(words[0])
	}
	return change, err
}

// CheckChange refuses a change to an origin that is not there.
func (o *Options) CheckChange(g *topology.Graph, change Change) error {
	homes := slices.Concat(o.Producers, o.Gateways)
	if !change.OfOrigin || slices.Contains(homes, change.Index) {
		return nil
	}
	const format = "%s has no origin; an origin goes by the producer or gateway at which it starts, here %s"
	return fmt.Errorf(format, g.Nodes[change.Index].ID, g.ListIDs(homes))
}

// OriginOf returns the origin that started at a producer or behind a gateway, or nil.
func (p *Plan) OriginOf(router int) *Origin {
	for i := range p.Origins {
		if p.Nodes[p.Origins[i].Node].Host == router {
			return &p.Origins[i]
		}
	}
	return nil
}

// move puts an origin on a router or, if that is a gateway, behind it.
func (p *Plan) move(origin *Origin, router int) {
	origin.At = router
	if resident := p.OriginOf(router); resident != nil {
		origin.At = resident.Node
	}
	if !slices.Contains(p.Sites, origin.At) {
		p.Sites = append(p.Sites, origin.At)
	}
}
