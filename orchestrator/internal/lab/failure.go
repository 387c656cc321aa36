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

// failureReason says why the request of a router's consumer failed.
func (l *Lab) failureReason(name packet.Name, router int, end control.Event, steps []control.Step) string {
	p, origin := l.plan, l.originOf(name)
	switch id := p.Nodes[router].ID; {
	case p.Nodes[router].Off:
		return id + " was stopped"
	case origin == nil && !l.isAnnounced(name):
		const format = "nobody serves this name; give a content without a slash, or a name under %s"
		return fmt.Sprintf(format, p.Origins[0].Prefix)
	case origin != nil && origin.Routes[router].Face == strategy.NoFace:
		return fmt.Sprintf("%s has no route to %s%s", id, origin.Prefix, formatCauses(l.outages()))
	}
	nackSender := ""
	uri := name.String()
	var causes []string
	if p.Nodes[router].Access && p.Override.Loss != nil && *p.Override.Loss > 0 {
		causes = append(causes, "the link to the host loses packets")
	}
	for _, step := range steps {
		switch {
		case step.Name != uri:
		case step.Action == forwarder.Refused && nackSender == "": // the others only pass its Nack on
			nackSender = p.Nodes[step.Router].ID
		case step.Action == forwarder.Forwarded:
			nackSender = ""
			if cause := l.timeoutCause(step.Router, step.Face); cause != "" && !slices.Contains(causes, cause) {
				causes = append(causes, cause)
			}
		}
	}
	if nackSender != "" {
		return nackSender + " sent a Nack: its strategy refused the Interest, or it had no way on or no room in its PIT"
	}
	interests := output.Counted(1+int(end.Retransmissions), "Interest")
	return fmt.Sprintf("no Data came for %s, with a timeout of %s%s", interests, p.Timeout, formatCauses(causes))
}

func formatCauses(causes []string) string {
	const maxNamed = 4
	switch {
	case len(causes) == 0:
		return ""
	case len(causes) > maxNamed:
		causes = append(causes[:maxNamed], fmt.Sprintf("and %d more", len(causes)-maxNamed))
	}
	return ": " + strings.Join(causes, ", ")
}

// isAnnounced reports whether other NDN software has registered a prefix of the name.
func (l *Lab) isAnnounced(name packet.Name) bool {
	serves := func(face control.AppFace) bool { return slices.ContainsFunc(face.Prefixes, name.HasPrefix) }
	for _, faces := range l.appFaces.byRouter {
		if slices.ContainsFunc(faces, serves) {
			return true
		}
	}
	return false
}

// outages lists the routers that are stopped and the links that are down.
func (l *Lab) outages() (all []string) {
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

// timeoutCause says why an Interest that leaves by a face may time out, or returns "".
func (l *Lab) timeoutCause(node int, face strategy.Face) string {
	ports := l.plan.Nodes[node].Ports
	if int(face) >= len(ports) {
		peer := l.peerName(node, face, l.appFaces.byRouter[node])
		return fmt.Sprintf("%s at %s did not answer", peer, l.plan.Nodes[node].ID)
	}
	link := ports[face].Link
	out, in := l.plan.Links[link].ShapesAt(node)
	switch {
	case out.Loss != in.Loss:
		return fmt.Sprintf("%s loses %.4g%% of the Interests and %.4g%% of the Data",
			l.linkName(link), 100*out.Loss, 100*in.Loss)
	case out.Loss > 0:
		return fmt.Sprintf("%s loses %.4g%% of its packets", l.linkName(link), 100*out.Loss)
	case out.Delay+in.Delay < l.plan.Timeout:
		return ""
	case out.Delay != in.Delay:
		roundTrip := (out.Delay + in.Delay).Round(time.Microsecond)
		return fmt.Sprintf("%s takes %s there and back", l.linkName(link), roundTrip)
	}
	return fmt.Sprintf("%s takes %s each way", l.linkName(link), out.Delay.Round(time.Microsecond))
}

func (l *Lab) linkName(link int) string {
	return fmt.Sprintf("link %s %s", l.plan.Nodes[l.plan.Links[link].A].ID, l.plan.Nodes[l.plan.Links[link].B].ID)
}
