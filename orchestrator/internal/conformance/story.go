package conformance

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/cachenet/cachenet/internal/node/content"
	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/internal/node/forwarder"
	"github.com/cachenet/cachenet/internal/node/host"
	"github.com/cachenet/cachenet/node/strategy"
	"github.com/cachenet/cachenet/orchestrator/internal/files/output"
	"github.com/cachenet/cachenet/orchestrator/internal/prepare/plan"
)

// The search for a shorter story ends after this long, with the best so far.
const searchTime = 5 * time.Second

// smallNetworks are tried before the one that a problem was found on. Each has its origin at a.
var smallNetworks = []string{"a b", "a b\nb c", "a b\nb c\nb d", "a b\nb c\nc a", "a b\nb c\nc d", "a b\nb c\nc d\nd e\ne a"}

var smallSettings = []string{
	"--replay=lockstep --cache=2", "--replay=lockstep --cache=1", "--replay=lockstep --cache=0", "--replay=window:4 --cache=2",
}

// same reports whether another trial met the same problem.
func (f *finding) same(other *finding) bool {
	if f.fault != nil && other.fault != nil {
		return f.fault.File == other.fault.File && f.fault.Line == other.fault.Line
	}
	return f.rule == other.rule
}

// shorten looks for the same problem on a smaller network, and then with ever fewer requests.
func (e *examiner) shorten(ctx context.Context, t trial, found finding) (trial, finding) {
	search, cancel := context.WithTimeout(ctx, searchTime)
	defer cancel()
	try := func(shorter trial) bool {
		again := shorter.run(search, false)
		if search.Err() != nil || !found.same(&again) {
			return false
		}
		t, found = shorter, again
		t.requests = t.requests[:again.sent]
		return true
	}
	t.requests = t.requests[:found.sent]
	for i := 0; i < len(smallNetworks)*len(smallSettings) && search.Err() == nil; i++ {
		links, settings := smallNetworks[i/len(smallSettings)], smallSettings[i%len(smallSettings)]
		small, err := e.prepare(links, false, suiteRequests, strings.Fields("--producers=a --consumers=all --catalog=8 "+settings))
		if err == nil && try(small) {
			break
		}
	}
	for size := len(t.requests) / 2; size > 0 && search.Err() == nil; size /= 2 {
		for end := len(t.requests); end >= size && size < len(t.requests) && search.Err() == nil; end = min(end-size, len(t.requests)) {
			shorter := t
			shorter.requests = slices.Concat(t.requests[:end-size], t.requests[end:])
			try(shorter)
		}
	}
	if timedOut := found.rule == noFault && found.fault == nil; !timedOut {
		if traced := t.run(ctx, true); found.same(&traced) {
			found = traced
		}
	}
	return t, found
}

// tell puts a trial into words.
func (t trial) tell(found finding) string {
	const mostRequests, mostSteps = 12, 24
	p := t.Plan()
	var links, origins, stores, lines []string
	for _, l := range p.Links {
		links = append(links, p.Nodes[l.A].ID+" - "+p.Nodes[l.B].ID)
	}
	for _, origin := range p.Origins {
		origins = append(origins, p.Nodes[origin.Node].ID)
	}
	for router := range p.Routers() {
		size := cmp.Or(output.When(p.CapacityBytes(router) > 0, "%dB", p.CapacityBytes(router)), fmt.Sprint(p.Capacity(router)))
		stores = append(stores, p.Nodes[router].ID+"="+size)
	}
	lines = append(lines, "links: "+strings.Join(links, ", "), "origins: "+strings.Join(origins, " "), "caches: "+strings.Join(stores, " "))
	if t.Replay != "lockstep" {
		lines = append(lines, strings.TrimSpace("requests overlap: "+t.Replay+" "+output.When(t.Loss != "", "with a loss of %s", t.Loss)))
	}
	for i, change := range t.Changes {
		if len(t.requests) > 0 && change.At <= t.requests[len(t.requests)-1].Time && i < len(t.Events) {
			lines = append(lines, "at "+t.Events[i])
		}
	}
	if len(t.requests) == 0 {
		lines = append(lines, "the routers start")
	}
	skipped := max(0, len(t.requests)-mostRequests)
	if skipped > 0 {
		lines = append(lines, fmt.Sprintf("after %d other requests:", skipped))
	}
	for _, r := range t.requests[skipped:] {
		name := content.AppendName(nil, p.Origins[r.Origin].Prefix, r.Content, r.Chunk)
		lines = append(lines, fmt.Sprintf("at %.3fs %s asks for %s", r.Time.Seconds(), p.Nodes[p.Consumers[r.Consumer]].ID, name)+output.When(r.Size > 0, ", of %dB", r.Size))
	}
	for _, step := range found.steps[:min(len(found.steps), mostSteps)] {
		lines = append(lines, "  "+tellStep(p, step))
	}
	if len(found.steps) > mostSteps {
		lines = append(lines, "  and so on")
	}
	return strings.Join(lines, "\n")
}

func tellStep(p *plan.Plan, step control.Step) string {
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
