package scenario

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/cachenet/cachenet/internal/node/content"
	"github.com/cachenet/cachenet/internal/node/packet"
	"github.com/cachenet/cachenet/node/strategy"
	"github.com/cachenet/cachenet/orchestrator/internal/define/experiment"
	"github.com/cachenet/cachenet/orchestrator/internal/define/placement"
	"github.com/cachenet/cachenet/orchestrator/internal/define/workload"
	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
	"github.com/cachenet/cachenet/orchestrator/internal/files/output"
	"github.com/cachenet/cachenet/orchestrator/internal/run/nodeprogram"
)

// place tells each router what the user's table lists for it.
func (s *Scenario) place(in *Inputs) (err error) {
	isStatic := s.Options.Strategy.Name == "static"
	switch {
	case s.Placement == "" && isStatic:
		return errors.New("the strategy static needs a table of router and content; `cachenet placement` writes one to start from")
	case s.Placement == "":
		return nil
	case !isStatic && s.StrategyScript == "":
		if !nodeprogram.UsesSelf() { // a program's own schemes may read it
			s.markIdle("only the strategy static, and schemes of your own, read it", "placement")
		}
		s.note("--placement is for the strategy static, and for schemes of your own; the others ignore it")
	}
	if in.placements[s.Placement] == nil {
		if in.placements == nil {
			in.placements = map[string]*placement.Table{}
		}
		if in.placements[s.Placement], err = placement.Read(s.Placement); err != nil {
			return err
		}
	}
	table := in.placements[s.Placement]
	s.PlacementSHA256 = table.SHA256
	s.Notes = append(s.Notes, table.Notes...)
	tracedSizes, err := s.tracedSizes(table)
	if err != nil {
		return err
	}
	p := placementBuilder{
		Scenario: s,
		describe: s.Workload.Describer(),
		filled:   make([]int64, len(s.Graph.Nodes)),
		listed:   map[placedItem]bool{},
		strict:   isStatic,
		sizes:    tracedSizes,
	}
	for _, origin := range s.routes().Origins {
		p.prefixes = append(p.prefixes, origin.Prefix)
	}
	s.Options.Placed = make([][]strategy.Key, len(s.Graph.Nodes))
	for _, row := range table.Copies {
		if err := p.add(row); err != nil {
			return &input.Error{File: s.Placement, Line: row.Line, Cause: err.Error()}
		}
	}
	for _, keys := range s.Options.Placed {
		slices.Sort(keys)
	}
	if isStatic {
		s.noteCopiesOffRoutes(table)
	}
	return s.noteUnrequestedCopies(table)
}

// noteCopiesOffRoutes tells of copies at routers that the requests for them never pass, such as their producer.
func (s *Scenario) noteCopiesOffRoutes(table *placement.Table) {
	routes := s.routes()
	describe := s.Workload.Describer()
	passed := map[int][]bool{} // by origin
	var idle []placement.Copy
	for _, row := range table.Copies {
		router, _ := s.Graph.Find(row.Router) // add has checked it
		item, _ := s.contentOf(row.Content)
		origin, _ := describe([]byte(item))
		origins := routes.Origins[origin:][:1]
		if t := s.Workload.Trace; t != nil && len(t.Producers) > 0 {
			origin, origins = -1, routes.Origins
		}
		if passed[origin] == nil {
			passed[origin] = routes.OnRoutes(origins)
		}
		if !passed[origin][router] {
			idle = append(idle, row)
		}
	}
	s.noteIdleCopies(table, idle, "the router is the content's origin, or lies on no route to it")
}

// noteUnrequestedCopies tells of copies of contents that the trace never requests.
func (s *Scenario) noteUnrequestedCopies(table *placement.Table) error {
	if s.Workload.Trace == nil {
		return nil
	}
	contents := make([]string, len(table.Copies))
	for i, row := range table.Copies {
		contents[i] = workload.ContentName(row.Content)
	}
	asked, err := s.Workload.Trace.Contains(contents...)
	if err != nil {
		return err
	}
	var idle []placement.Copy
	for i, row := range table.Copies {
		if !asked[i] {
			idle = append(idle, row)
		}
	}
	s.noteIdleCopies(table, idle, "no request of the trace is for the content")
	return nil
}

func (s *Scenario) noteIdleCopies(table *placement.Table, idle []placement.Copy, why string) {
	if len(idle) > 0 {
		s.note("%s: %d of its %s can give no hit, the first on line %d: %s",
			s.Placement, len(idle), output.Counted(len(table.Copies), "row"), idle[0].Line, why)
	}
}

// placementBuilder turns rows into keys.
type placementBuilder struct {
	*Scenario
	describe func(content []byte) (origin, size int)
	prefixes []packet.Name // by origin
	filled   []int64       // by router, in the unit of its store
	listed   map[placedItem]bool
	sizes    map[string]int // from the trace, where segments depend on them
	strict   bool           // a router may not be given more than it holds
}

type placedItem struct {
	router, chunk int
	content       string
}

func (p *placementBuilder) add(row placement.Copy) error {
	router, err := p.Graph.Find(row.Router)
	if err != nil {
		return err
	}
	item, err := p.contentOf(row.Content)
	if err != nil {
		return err
	}
	origin, size := p.describe([]byte(item))
	size = cmp.Or(p.sizes[item], size)
	chunks := p.Chunks
	if t := p.Options.Transfer; t != nil {
		chunks = int64(t.Segments(uint32(cmp.Or(int64(size), p.Payload))))
	}
	if int64(row.Chunk) >= chunks {
		return fmt.Errorf("there is no chunk %d; the content has %d, numbered from 0", row.Chunk, chunks)
	}
	prefixes := p.prefixes[origin:][:1]
	if t := p.Workload.Trace; t != nil && len(t.Producers) > 0 {
		prefixes = p.prefixes // any may be the one that the trace names
	}
	for chunk, bytes := range p.itemsOfContent(size) {
		listed := placedItem{router, chunk, item}
		if row.Chunk != placement.AllChunks && row.Chunk != max(0, chunk) || p.listed[listed] {
			continue
		}
		p.listed[listed] = true
		for _, prefix := range prefixes {
			key := content.AppendName(nil, prefix, p.Workload.Namer()([]byte(item)), chunk).Key()
			p.Options.Placed[router] = append(p.Options.Placed[router], strategy.Key(key))
		}
		if err := p.fill(router, int64(bytes)); err != nil && p.strict {
			return err
		}
	}
	return nil
}

// contentOf returns a content's name as requests spell it.
func (s *Scenario) contentOf(text string) (string, error) {
	if s.Workload.Trace != nil {
		return workload.ContentName(text), nil
	}
	number, err := experiment.ParseWhole(text, 1, s.lastContent())
	if err != nil {
		return "", fmt.Errorf("generated contents are named by number, and %w", err)
	}
	return strconv.FormatInt(number, 10), nil
}

func (p *placementBuilder) fill(router int, size int64) error {
	const cure = "list less for it, or give it a larger cache"
	o, id := &p.Options, p.Graph.Nodes[router].ID
	switch t := p.Workload.Trace; {
	case o.Bytes == nil || o.Bytes[router] == 0:
		p.filled[router]++
		if p.filled[router] > int64(o.Capacities[router]) {
			capacity := output.Counted(o.Capacities[router], "item")
			return fmt.Errorf("%s holds %s, and this is one more; %s", id, capacity, cure)
		}
	case t == nil || t.Sized == 0: // a trace's sizes are known only as they pass
		p.filled[router] += size
		if p.filled[router] > o.Bytes[router] {
			capacity, filled := input.FormatBytes(o.Bytes[router]), input.FormatBytes(p.filled[router])
			return fmt.Errorf("%s holds %s, and this makes %s; %s", id, capacity, filled, cure)
		}
	}
	return nil
}
