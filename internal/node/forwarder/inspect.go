package forwarder

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/cachenet/cachenet/internal/node/packet"
	"github.com/cachenet/cachenet/node/strategy"
)

const (
	mostNames = 1 << 13 // in each of two generations
	mostSteps = 1 << 12
	// MostRows is the most rows that Inspect lists of one table.
	MostRows = 1000
)

// Action is something that a router did because of a traced request.
type Action string

// The actions.
const (
	Asked     Action = "asked"
	Hit       Action = "hit"
	Produced  Action = "produced"
	Joined    Action = "joined"
	Forwarded Action = "forwarded"
	Refused   Action = "refused"
	Received  Action = "received"
	Cached    Action = "cached"
	Evicted   Action = "evicted"
	Removed   Action = "removed"
	Pushed    Action = "pushed"
	Fetched   Action = "fetched"
	Messaged  Action = "messaged"
)

// Step records one action. Routers on one machine share the clock, so their steps sort into a story.
type Step struct {
	At     time.Duration
	Action Action
	Face   Face
	Name   string
	Cause  string // the name of the packet that was being handled
}

// State is a router's tables, for people to read.
type State struct {
	Store  []string
	PIT    []PendingRow
	FIB    []Route
	Tables []Table
}

// PendingRow is one PIT entry.
type PendingRow struct {
	Name      string
	From      []Face
	Upstream  Face
	ExpiresIn time.Duration
}

// Table is one of a strategy's tables. Entries may exceed len(Rows).
type Table struct {
	Name           string
	Entries, Limit int
	Rows           []Row
}

// Row is what a table holds about one content.
type Row struct{ Name, Value string }

type shownTable struct {
	name  string
	table strategy.Table
}

type inspector struct {
	tables            []shownTable
	steps             []Step
	names, olderNames map[uint64]string
}

func (f *Forwarder) trace(action Action, face Face, about *packet.Body) {
	if f.traced {
		f.record(action, face, about)
	}
}

func (f *Forwarder) record(action Action, face Face, about *packet.Body) {
	if len(f.inspector.steps) < mostSteps {
		f.inspector.steps = append(f.inspector.steps, Step{f.now, action, face, about.Name().String(), f.shared.Handling.Name().String()})
	}
}

// Traced reports whether the latest packet was, so that there may be steps to take.
func (f *Forwarder) Traced() bool { return f.traced }

// TakeSteps returns the steps recorded since it was last called.
func (f *Forwarder) TakeSteps() []Step {
	steps := f.inspector.steps
	f.inspector.steps = nil
	return steps
}

func (f *Forwarder) remember(p *packet.Packet) {
	if f.keepNames {
		f.inspector.remember(p)
	}
}

func (i *inspector) remember(p *packet.Packet) {
	const longestShown = 300
	if _, known := i.names[p.Key]; known || len(p.Name()) > longestShown {
		return
	}
	if i.names == nil || len(i.names) == mostNames {
		i.names, i.olderNames = map[uint64]string{}, i.names
	}
	i.names[p.Key] = p.Name().String()
}

func (i *inspector) nameOf(key uint64) string {
	return cmp.Or(i.names[key], i.olderNames[key], fmt.Sprintf("#%016x", key))
}

// Inspect lists the tables.
func (f *Forwarder) Inspect(now time.Duration) State {
	state := State{FIB: f.fib.routes}
	for i := range f.store.items {
		if it := &f.store.items[i]; it.used && len(state.Store) < MostRows {
			state.Store = append(state.Store, it.Name().String())
		}
	}
	slices.Sort(state.Store)
	for i := range f.pit.entries.items {
		if e := &f.pit.entries.items[i]; e.used && e.expires > now && len(state.PIT) < MostRows {
			row := PendingRow{Name: f.inspector.nameOf(e.key), Upstream: e.upstream, ExpiresIn: e.expires - now}
			for w := &e.asker; w != nil; w = f.pit.after(w) {
				row.From = append(row.From, w.face)
			}
			state.PIT = append(state.PIT, row)
		}
	}
	for _, shown := range f.inspector.tables {
		table := Table{Name: shown.name, Entries: shown.table.Len(), Limit: shown.table.Limit()}
		for key, value := range shown.table.Rows() {
			if table.Rows = append(table.Rows, Row{f.inspector.nameOf(uint64(key)), value}); len(table.Rows) == MostRows {
				break
			}
		}
		state.Tables = append(state.Tables, table)
	}
	return state
}
