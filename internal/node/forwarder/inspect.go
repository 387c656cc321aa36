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
	maxNames = 1 << 13 // in each of inspector.names and inspector.olderNames
	maxSteps = 1 << 12
	// maxRows is the most rows that Inspect lists of one table.
	maxRows = 1000
)

// State is a router's tables, for people to read.
type State struct {
	Store    []string
	PIT      []PendingRow
	FIB      []Route
	NextHops NextHops `json:",omitempty"` // by FIB entry
	Tables   []Table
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

// inspector holds what a router keeps only for people to look at.
type inspector struct {
	tables            []shownTable
	steps             []Step
	names, olderNames map[uint64]string
}

func (f *Forwarder) rememberName(p *packet.Packet) {
	if f.keepNames {
		f.inspector.rememberName(p)
	}
}

func (i *inspector) rememberName(p *packet.Packet) {
	const maxNameSize = 300
	if _, known := i.names[p.Key]; known || len(p.Name()) > maxNameSize {
		return
	}
	if i.names == nil || len(i.names) == maxNames {
		i.olderNames = i.names
		i.names = map[uint64]string{}
	}
	i.names[p.Key] = p.Name().String()
}

func (i *inspector) nameOf(key uint64) string {
	return cmp.Or(i.names[key], i.olderNames[key], fmt.Sprintf("#%016x", key))
}

// Inspect lists the tables.
func (f *Forwarder) Inspect(now time.Duration) State {
	state := State{FIB: f.fib.routes}
	for entry := range f.fib.routes {
		state.NextHops = append(state.NextHops, f.nextHops(entry))
	}
	for i := range f.store.items {
		if it := &f.store.items[i]; it.used && len(state.Store) < maxRows {
			state.Store = append(state.Store, it.Name().String())
		}
	}
	slices.Sort(state.Store)
	for i := range f.pit.entries.items {
		if e := &f.pit.entries.items[i]; e.used && e.expires > now && len(state.PIT) < maxRows {
			row := PendingRow{Name: f.inspector.nameOf(e.key), Upstream: e.out.face, ExpiresIn: e.expires - now}
			for record := &e.first; record != nil; record = f.pit.next(record) {
				row.From = append(row.From, record.face)
			}
			state.PIT = append(state.PIT, row)
		}
	}
	for _, shown := range f.inspector.tables {
		table := Table{Name: shown.name, Entries: shown.table.Len(), Limit: shown.table.Limit()}
		for key, value := range shown.table.Rows() {
			table.Rows = append(table.Rows, Row{f.inspector.nameOf(uint64(key)), value})
			if len(table.Rows) == maxRows {
				break
			}
		}
		state.Tables = append(state.Tables, table)
	}
	return state
}
