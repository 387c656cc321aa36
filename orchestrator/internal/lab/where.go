package lab

import (
	"context"
	"slices"

	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/internal/node/forwarder"
	"github.com/cachenet/cachenet/internal/node/packet"
	"github.com/cachenet/cachenet/orchestrator/internal/lab/view"
	"github.com/cachenet/cachenet/orchestrator/internal/prepare/plan"
)

// Where finds the copies of a content, and its entries in the routers' tables. It sends no packet.
func (l *Lab) Where(ctx context.Context, content string) (view.Locations, error) {
	return runShared(l, func() (found view.Locations, err error) {
		name, err := l.parseName(content)
		if err != nil {
			return found, err
		}
		found = view.Locations{
			Name:    name.String(),
			Copies:  []string{},
			Pending: []string{},
			Entries: []view.TableEntry{},
		}
		if origin := l.originOf(name); origin != nil {
			found.Origin = l.plan.Nodes[origin.At].ID
		}
		// OpInspect lists only part of a large store, so the stores are searched by key.
		key := name.Key()
		routers := l.plan.Routers()
		commands := make([]control.Command, 0, 2*routers)
		for router := range routers {
			commands = append(commands,
				control.Command{Op: control.OpSample, Router: router, KeyLimit: key},
				control.Command{Op: control.OpInspect, Router: router})
		}
		replies, err := l.ask(ctx, commands...)
		if err != nil {
			return found, err
		}
		for router := range routers {
			id := l.plan.Nodes[router].ID
			if slices.Contains(replies[2*router].Samples[0].Keys, key) {
				found.Copies = append(found.Copies, id)
			}
			searchTables(&found, id, replies[2*router+1].State)
		}
		return found, nil
	})
}

func searchTables(found *view.Locations, node string, state *forwarder.State) {
	if slices.ContainsFunc(state.PIT, func(row forwarder.PendingRow) bool { return row.Name == found.Name }) {
		found.Pending = append(found.Pending, node)
	}
	matches := func(row forwarder.Row) bool { return row.Name == found.Name }
	for _, table := range state.Tables {
		if at := slices.IndexFunc(table.Rows, matches); at >= 0 {
			entry := view.TableEntry{Node: node, Table: table.Name, Value: table.Rows[at].Value}
			found.Entries = append(found.Entries, entry)
		} else if table.Entries > len(table.Rows) {
			found.Partial = true
		}
	}
}

// originOf returns the origin that serves a name, or nil if none of the lab's does.
func (l *Lab) originOf(name packet.Name) *plan.Origin {
	for i, origin := range l.plan.Origins {
		if name.HasPrefix(origin.Prefix) {
			return &l.plan.Origins[i]
		}
	}
	return nil
}
