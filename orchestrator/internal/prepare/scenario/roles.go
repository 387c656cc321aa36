package scenario

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/cachenet/cachenet/internal/node/forwarder"
	"github.com/cachenet/cachenet/orchestrator/internal/define/experiment"
	"github.com/cachenet/cachenet/orchestrator/internal/define/workload"
	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

// assignRoles chooses the origins and consumers: the user's, else the trace's, else the topology's.
func (s *Scenario) assignRoles() (err error) {
	o, g := &s.Options, s.Graph
	var namedProducers, namedConsumers []workload.NamedAt
	if t := s.Workload.Trace; t != nil {
		namedProducers, namedConsumers = t.Producers, t.Consumers
	}
	if o.Producers, err = s.pick("producers", s.Producers, nil); err != nil {
		return err
	}
	if o.Gateways, err = s.pick("gateways", s.Gateways, o.Producers); err != nil {
		return err
	}
	if len(o.Producers)+len(o.Gateways) == 0 {
		if o.Producers, err = s.namedInTrace("producer", namedProducers, "--producers or --gateways"); err != nil {
			return err
		}
		if len(o.Producers) == 0 {
			o.Producers, o.Gateways = g.Producers, g.Gateways
		}
	}
	if err := s.assignConsumers(namedConsumers); err != nil {
		return err
	}
	s.Workload.Origins = s.spell("producers", slices.Concat(o.Producers, o.Gateways), namedProducers)
	s.Workload.Consumers = s.spell("consumers", o.Consumers, namedConsumers)
	return nil
}

// assignConsumers gives a router one consumer at most: on it, or a host behind it.
func (s *Scenario) assignConsumers(inTrace []workload.NamedAt) error {
	own, err := s.pick("consumers", s.Consumers, s.Options.Producers)
	if err != nil {
		return err
	}
	hosts, err := s.pick("hosts", s.Hosts, s.Options.Producers)
	if err != nil {
		return err
	}
	if both := among(own, hosts); len(both) > 0 {
		s.note("--consumers and --hosts both name %s; there the host alone sends requests", s.Graph.ListIDs(both))
	}
	if len(own)+len(hosts) == 0 {
		if own, err = s.namedInTrace("consumer", inTrace, "--consumers"); err != nil {
			return err
		}
		hosts = among(own, s.Graph.Hosts)
		if len(own) == 0 {
			own, hosts = s.Graph.Consumers, s.Graph.Hosts
		}
	}
	s.Options.Consumers, s.Options.Hosts = own, hosts
	if len(hosts) > 0 {
		s.Options.Consumers = slices.Compact(slices.Sorted(slices.Values(slices.Concat(own, hosts))))
	}
	return nil
}

// among returns the nodes that are also in others.
func among(nodes, others []int) []int {
	wanted := make(map[int]bool, len(others))
	for _, node := range others {
		wanted[node] = true
	}
	return slices.DeleteFunc(slices.Clone(nodes), func(node int) bool { return !wanted[node] })
}

// pick reads ids, or all, leaves or random:N. A random choice avoids the taken routers while it can.
func (s *Scenario) pick(setting string, items []string, taken []int) (nodes []int, err error) {
	g := s.Graph
	everyone := make([]int, len(g.Nodes))
	for node := range everyone {
		everyone[node] = node
	}
	for _, item := range items {
		var found []int
		switch count, random := strings.CutPrefix(item, "random:"); {
		case item == "all":
			found = everyone
		case item == "leaves":
			found = g.Leaves()
		case random:
			found, err = s.draw(setting, count, everyone, taken)
		default:
			found, err = s.findAll(item)
		}
		if err != nil {
			return nil, s.SettingError(setting, err)
		}
		nodes = append(nodes, found...)
	}
	// The order in which they were named must not change the requests.
	slices.Sort(nodes)
	return slices.Compact(nodes), nil
}

func (s *Scenario) draw(setting, count string, from, taken []int) ([]int, error) {
	n, err := experiment.ParseWhole(count, 1, float64(len(from)))
	if err != nil {
		return nil, fmt.Errorf("random:N: %w", err)
	}
	from = slices.Clone(from)
	if int(n) <= len(from)-len(taken) {
		from = slices.DeleteFunc(from, func(node int) bool { return slices.Contains(taken, node) })
	}
	random := forwarder.Stream(uint64(s.Seed), "roles", setting)
	random.Shuffle(len(from), func(a, b int) { from[a], from[b] = from[b], from[a] })
	return from[:n], nil
}

// findAll reads ids separated by commas. An id may hold commas itself, as "San+Jose,+CA471" does.
func (s *Scenario) findAll(list string) (nodes []int, err error) {
	const maxCommasInAnID = 4
	for parts := strings.Split(list, ","); len(parts) > 0; {
		var node int
		used := min(len(parts), maxCommasInAnID+1)
		for ; used > 0; used-- {
			if node, err = s.Graph.Find(strings.TrimSpace(strings.Join(parts[:used], ","))); err == nil {
				break
			}
		}
		if err != nil {
			return nil, err
		}
		nodes = append(nodes, node)
		parts = parts[used:]
	}
	return nodes, nil
}

// namedInTrace returns the routers that a column names. If it names none at all, it holds the
// names of outside machines; if only some, one of the others is more likely a mistake.
func (s *Scenario) namedInTrace(column string, names []workload.NamedAt, flags string) (nodes []int, err error) {
	for _, named := range names {
		if node, findErr := s.Graph.Find(named.Name); findErr == nil {
			nodes = append(nodes, node)
		} else if err == nil {
			err = &input.Error{
				File: s.Trace, Line: named.Line, Cause: fmt.Sprintf("%s: %v", column, findErr),
				Cure: "correct it, or give " + flags + " to spread unknown names over those routers",
			}
		}
	}
	if len(nodes) == 0 {
		return nil, nil
	}
	slices.Sort(nodes)
	return slices.Compact(nodes), err
}

// spell names routers as the trace does, which may be by their labels.
func (s *Scenario) spell(setting string, nodes []int, inTrace []workload.NamedAt) []string {
	spelling := map[int]string{}
	for _, named := range inTrace {
		if node, err := s.Graph.Find(named.Name); err == nil {
			spelling[node] = cmp.Or(spelling[node], named.Name)
		}
	}
	names, matched := s.Graph.IDs(nodes), 0
	for i, node := range nodes {
		if name, named := spelling[node]; named {
			names[i] = name
			matched++
		}
	}
	if matched < len(inTrace) {
		s.note("%d of the %d %s that %s names are not among the run's; they are spread over those by a hash", len(inTrace)-matched, len(inTrace), setting, s.Trace)
	}
	return names
}

// assignment is ID=VALUE, or a VALUE for everyone.
type assignment struct {
	node  int // -1 for everyone
	value string
}

func (s *Scenario) assignments(items []string) (all []assignment, err error) {
	for _, rest := range items {
		for rest != "" {
			id, after, named := strings.Cut(rest, "=")
			if !named {
				all = append(all, assignment{-1, strings.TrimSpace(rest)})
				rest = ""
				continue
			}
			var a assignment
			if a.node, err = s.Graph.Find(strings.TrimSpace(id)); err != nil {
				return nil, err
			}
			a.value, rest, _ = strings.Cut(after, ",")
			if rest != "" && !strings.Contains(rest, "=") {
				return nil, errors.New(input.Quote(rest) + " is not ID=VALUE; write decimals with a point")
			}
			all = append(all, a)
		}
	}
	return all, nil
}
