package lab

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/internal/node/forwarder"
	"github.com/cachenet/cachenet/internal/node/host"
	"github.com/cachenet/cachenet/internal/node/packet"
	"github.com/cachenet/cachenet/node/strategy"
	"github.com/cachenet/cachenet/orchestrator/internal/lab/view"
)

// clockSlack covers the difference between two processes' readings of the clock.
const clockSlack = 200 * time.Microsecond

var outcomes = [...]string{
	control.CacheHit:   view.CacheHit,
	control.OriginHit:  "origin_hit",
	control.Aggregated: "aggregated",
	control.Failed:     view.Failed,
}

var phrases = map[forwarder.Action]string{
	forwarder.Asked:     "gets the Interest from PEER",
	forwarder.Hit:       "finds it in the store, and answers PEER",
	forwarder.Produced:  "is the origin, and answers PEER",
	forwarder.Joined:    "adds PEER to a pending Interest",
	forwarder.Forwarded: "forwards it to PEER",
	forwarder.Refused:   "sends a Nack to PEER",
	forwarder.Received:  "gets the Data from PEER",
	forwarder.Cached:    "caches NAME",
	forwarder.Evicted:   "evicts NAME",
	forwarder.Removed:   "gives up its copy of NAME",
	forwarder.Pushed:    "pushes NAME to PEER",
	forwarder.Fetched:   "asks PEER for NAME",
	forwarder.Messaged:  "sends a message to PEER",
	host.Printed:        "prints: NAME",
}

// stageOf orders the steps of one instant, such as those of a gateway and the origin in its process:
// 0 for what the Interest causes, and 1 for what the Data does.
func stageOf(step control.Step) int {
	switch step.Action {
	case forwarder.Asked, forwarder.Forwarded, forwarder.Hit, forwarder.Produced, forwarder.Joined:
		return 0
	}
	return 1
}

// stepsAbout returns, in order, the steps since began that a name caused, directly or through control packets.
func stepsAbout(name string, began time.Duration, all []control.Step) (steps []control.Step) {
	all = slices.Clone(all)
	slices.SortStableFunc(all, func(a, b control.Step) int {
		return cmp.Or(cmp.Compare(a.At, b.At), stageOf(a)-stageOf(b))
	})
	causes := map[string]bool{name: true}
	for _, step := range all {
		if step.At < began-clockSlack || !causes[step.Cause] {
			continue
		}
		if a := step.Action; a == forwarder.Pushed || a == forwarder.Fetched || a == forwarder.Messaged {
			causes[step.Name] = true
		}
		steps = append(steps, step)
	}
	return steps
}

func (l *Lab) buildStory(requested packet.Name, routers []int, ends []ending, steps []control.Step) view.Story {
	name := requested.String()
	story := view.Story{Name: name, CachedAt: []string{}, Evicted: []view.Eviction{}, Steps: []view.Step{}}
	earlier := map[int]int{} // requests, by router
	for i, end := range ends {
		router := routers[i]
		r := view.Request{
			Node:            l.plan.Nodes[router].ID,
			Outcome:         outcomes[end.Outcome],
			Hops:            int(end.Hops),
			Time:            view.Milliseconds(end.Time),
			Retransmissions: int(end.Retransmissions),
			Download:        end.download,
		}
		// An attempt that only joined a lost Interest is not the one that was answered.
		for attempt := range 1 + r.Retransmissions {
			var joined bool
			r.Path, joined = l.interestPath(name, router, earlier[router]+attempt, steps)
			if !joined || end.Outcome == control.Aggregated {
				break
			}
		}
		earlier[router]++
		if l.plan.Nodes[router].Access {
			r.Host = l.peerName(router, strategy.Consumer, nil)
			r.Path = slices.Insert(r.Path, 0, r.Host)
		}
		if end.Outcome == control.Failed {
			r.Reason = l.failureReason(requested, router, end.Event, steps)
		} else {
			r.AnsweredBy = r.Path[len(r.Path)-1]
		}
		story.Requests = append(story.Requests, r)
	}
	for _, step := range steps {
		node := l.plan.Nodes[step.Router].ID
		peer := l.peerName(step.Router, step.Face, l.appFaces.byRouter[step.Router])
		story.Steps = append(story.Steps, view.Step{
			At: view.Milliseconds(step.At - steps[0].At), Node: node, Action: step.Action, Peer: peer, Name: step.Name,
			Text: strings.NewReplacer("PEER", peer, "NAME", step.Name).Replace(phrases[step.Action]),
		})
		if step.Action == forwarder.Cached && step.Name == name {
			story.CachedAt = append(story.CachedAt, node)
		} else if step.Action == forwarder.Evicted {
			story.Evicted = append(story.Evicted, view.Eviction{Node: node, Name: step.Name})
		}
	}
	return story
}

// interestPath returns the nodes that the Interest of a router's consumer passed, going back with each Nack.
// It skips the first `earlier` Interests of that consumer, which belong to other requests or attempts.
func (l *Lab) interestPath(name string, router, earlier int, steps []control.Step) (path []string, joined bool) {
	at, from := router, strategy.Consumer
	arrived := false // whether the node has received the Interest
	path = []string{l.plan.Nodes[at].ID}
	type visit struct {
		node int
		from strategy.Face
	}
	var before []visit
	for _, step := range steps {
		if step.Router != at || step.Name != name {
			continue
		}
		switch ports := l.plan.Nodes[at].Ports; {
		case !arrived:
			arrived = step.Action == forwarder.Asked && step.Face == from
			if arrived && earlier > 0 {
				arrived = false
				earlier--
			}
		case step.Action == forwarder.Forwarded && int(step.Face) >= len(ports):
			return append(path, l.peerName(at, step.Face, l.appFaces.byRouter[at])), false
		case step.Action == forwarder.Forwarded:
			before = append(before, visit{at, from})
			at, from = ports[step.Face].Peer, ports[step.Face].PeerFace
			arrived = false
			path = append(path, l.plan.Nodes[at].ID)
		case step.Face != from:
		case step.Action == forwarder.Refused && len(before) > 0:
			last := len(before) - 1
			at, from = before[last].node, before[last].from
			before = before[:last]
			path = append(path, l.plan.Nodes[at].ID)
		case step.Action == forwarder.Hit || step.Action == forwarder.Produced || step.Action == forwarder.Joined:
			return path, step.Action == forwarder.Joined
		}
	}
	return path, false
}
