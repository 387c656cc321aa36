package lab

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/internal/node/forwarder"
	"github.com/cachenet/cachenet/internal/node/packet"
	"github.com/cachenet/cachenet/node/strategy"
	"github.com/cachenet/cachenet/orchestrator/internal/files/output"
)

// explain says why the request of a router's consumer failed.
func (l *Lab) explain(name packet.Name, router int, end control.Event, steps []control.Step) string {
	p, origin := l.plan, l.originOf(name)
	switch id := p.Nodes[router].ID; {
	case p.Nodes[router].Off:
		return id + " was stopped"
	case origin == nil && !l.isAnnounced(name):
		return fmt.Sprintf("nobody serves this name; give a content without a slash, or a name under %s", p.Origins[0].Prefix)
	case origin != nil && origin.Routes[router].Face == strategy.NoFace:
		return fmt.Sprintf("%s has no route to %s%s", id, origin.Prefix, clauses(l.breaks()))
	}
	refuser, uri := "", name.String()
	var causes []string
	if p.Nodes[router].Access && p.Reshape.Loss != nil && *p.Reshape.Loss > 0 {
		causes = append(causes, "the link to the host loses packets")
	}
	for _, step := range steps {
		switch {
		case step.Name != uri:
		case step.Action == forwarder.Refused && refuser == "": // the others only pass its Nack on
			refuser = p.Nodes[step.Router].ID
		case step.Action == forwarder.Forwarded:
			refuser = ""
			if cause := l.hazard(step.Router, step.Face); cause != "" && !slices.Contains(causes, cause) {
				causes = append(causes, cause)
			}
		}
	}
	if refuser != "" {
		return refuser + " sent a Nack: its strategy refused the Interest, or it had no way on or no room in its PIT"
	}
	return fmt.Sprintf("no Data came for %s, with a timeout of %s%s", output.Counted(1+int(end.Retransmissions), "Interest"), p.Timeout, clauses(causes))
}

func clauses(causes []string) string {
	const mostNamed = 4
	switch {
	case len(causes) == 0:
		return ""
	case len(causes) > mostNamed:
		causes = append(causes[:mostNamed], fmt.Sprintf("and %d more", len(causes)-mostNamed))
	}
	return ": " + strings.Join(causes, ", ")
}

func (l *Lab) isAnnounced(name packet.Name) bool {
	for _, guests := range l.guests.known {
		if slices.ContainsFunc(guests, func(g control.Guest) bool { return slices.ContainsFunc(g.Prefixes, name.HasPrefix) }) {
			return true
		}
	}
	return false
}

// breaks lists the routers and links that do not work.
func (l *Lab) breaks() (all []string) {
	for _, node := range l.plan.Nodes {
		if node.Off {
			all = append(all, node.ID+" is stopped")
		}
	}
	for i, link := range l.plan.Links {
		if link.Down {
			all = append(all, l.linkName(i)+" is down")
		}
	}
	return all
}

// hazard says what may keep an Interest that leaves by a face from being answered in time.
func (l *Lab) hazard(node int, face strategy.Face) string {
	ports := l.plan.Nodes[node].Ports
	if int(face) >= len(ports) {
		return fmt.Sprintf("%s at %s did not answer", l.peerName(node, face, l.guests.known[node]), l.plan.Nodes[node].ID)
	}
	switch link := ports[face].Link; {
	case l.plan.Links[link].Shape.Loss > 0:
		return fmt.Sprintf("%s loses %.4g%% of its packets", l.linkName(link), 100*l.plan.Links[link].Shape.Loss)
	case 2*l.plan.Links[link].Shape.Delay >= l.plan.Timeout:
		return fmt.Sprintf("%s takes %s each way", l.linkName(link), l.plan.Links[link].Shape.Delay.Round(time.Microsecond))
	}
	return ""
}

func (l *Lab) linkName(link int) string {
	return fmt.Sprintf("link %s %s", l.plan.Nodes[l.plan.Links[link].A].ID, l.plan.Nodes[l.plan.Links[link].B].ID)
}
