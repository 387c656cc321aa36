package conformance

import (
	"fmt"
	"strings"

	"github.com/cachenet/cachenet/internal/node/content"
	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/internal/node/forwarder"
	"github.com/cachenet/cachenet/internal/node/host"
	"github.com/cachenet/cachenet/node/strategy"
	"github.com/cachenet/cachenet/orchestrator/internal/files/output"
	"github.com/cachenet/cachenet/orchestrator/internal/prepare/plan"
)

// describeNetwork lists the links, origins and cache sizes, a line for each.
func describeNetwork(p *plan.Plan) []string {
	var links, origins, stores []string
	for _, l := range p.Links {
		links = append(links, p.Nodes[l.A].ID+" - "+p.Nodes[l.B].ID)
	}
	for _, origin := range p.Origins {
		origins = append(origins, p.Nodes[origin.Node].ID)
	}
	for router := range p.Routers() {
		size := fmt.Sprint(p.Capacity(router))
		if bytes := p.CapacityBytes(router); bytes > 0 {
			size = fmt.Sprint(bytes, "B")
		}
		stores = append(stores, p.Nodes[router].ID+"="+size)
	}
	return []string{
		"links: " + strings.Join(links, ", "),
		"origins: " + strings.Join(origins, " "),
		"caches: " + strings.Join(stores, " "),
	}
}

// describe puts a trial into words: its network, its events, its last requests and the steps of the very last.
func (t trial) describe(found finding) string {
	const maxRequests, maxSteps = 12, 24
	p := t.Plan()
	lines := describeNetwork(p)
	if t.Replay != "lockstep" {
		loss := output.When(t.Loss != "", "with a loss of %s", t.Loss)
		lines = append(lines, strings.TrimSpace("requests overlap: "+t.Replay+" "+loss))
	}
	for i, change := range t.Changes {
		if len(t.requests) > 0 && change.At <= t.requests[len(t.requests)-1].Time && i < len(t.Events) {
			lines = append(lines, "at "+t.Events[i])
		}
	}
	if len(t.requests) == 0 {
		lines = append(lines, "the routers start")
	}
	skipped := max(0, len(t.requests)-maxRequests)
	if skipped > 0 {
		lines = append(lines, fmt.Sprintf("after %d other requests:", skipped))
	}
	for _, r := range t.requests[skipped:] {
		name := content.AppendName(nil, p.Origins[r.Origin].Prefix, r.Content, r.Chunk)
		consumer := p.Nodes[p.Consumers[r.Consumer]].ID
		size := output.When(r.Size > 0, ", of %dB", r.Size)
		lines = append(lines, fmt.Sprintf("at %.3fs %s asks for %s%s", r.Time.Seconds(), consumer, name, size))
	}
	for _, step := range found.steps[:min(len(found.steps), maxSteps)] {
		lines = append(lines, "  "+describeStep(p, step))
	}
	if len(found.steps) > maxSteps {
		lines = append(lines, "  and so on")
	}
	return strings.Join(lines, "\n")
}

func describeStep(p *plan.Plan, step control.Step) string {
	node, peer := &p.Nodes[step.Router], "its consumer"
	if step.Face > strategy.NoFace && int(step.Face) < len(node.Ports) {
		peer = p.Nodes[node.Ports[step.Face].Peer].ID
	}
	switch step.Action {
	case forwarder.Asked:
		return node.ID + " is asked by " + peer
	case forwarder.Received:
		return node.ID + " gets the Data from " + peer
	case forwarder.Hit, forwarder.Produced:
		return node.ID + " answers " + peer
	case forwarder.Forwarded:
		return node.ID + " asks " + peer
	case forwarder.Refused, forwarder.Messaged, forwarder.Joined:
		return fmt.Sprint(node.ID, " has ", step.Action, " ", peer)
	case forwarder.Pushed, forwarder.Fetched:
		return fmt.Sprintf("%s has %s %s, by its link with %s", node.ID, step.Action, step.Name, peer)
	case host.Printed:
		return node.ID + " prints: " + step.Name
	}
	return fmt.Sprint(node.ID, " has ", step.Action, " ", step.Name)
}
