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

// Where finds the copies of a content, and what the routers' tables say of it. It sends no packet.
func (l *Lab) Where(ctx context.Context, content string) (view.Whereabouts, error) {
	return use(l, func() (found view.Whereabouts, err error) {
		name, err := l.parseName(content)
		if err != nil {
			return found, err
		}
		found = view.Whereabouts{Name: name.String(), Copies: []string{}, Pending: []string{}, Mentions: []view.Mention{}}
		if origin := l.originOf(name); origin != nil {
			found.Origin = l.plan.Nodes[origin.Node].ID
		}
		// A listing is cut short, so the stores are searched by key.
		key, routers := name.Key(), l.plan.Routers()
		commands := make([]control.Command, 0, 2*routers)
		for router := range routers {
			commands = append(commands, control.Command{Op: control.OpSample, Router: router, KeyLimit: key}, control.Command{Op: control.OpInspect, Router: router})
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

func searchTables(found *view.Whereabouts, node string, state *forwarder.State) {
	if slices.ContainsFunc(state.PIT, func(row forwarder.PendingRow) bool { return row.Name == found.Name }) {
		found.Pending = append(found.Pending, node)
	}
	for _, table := range state.Tables {
		if at := slices.IndexFunc(table.Rows, func(row forwarder.Row) bool { return row.Name == found.Name }); at >= 0 {
			found.Mentions = append(found.Mentions, view.Mention{Node: node, Table: table.Name, Value: table.Rows[at].Value})
		} else if table.Entries > len(table.Rows) {
			found.Partial = true
		}
	}
}

// originOf returns nil for a name that is no content of the lab's.
func (l *Lab) originOf(name packet.Name) *plan.Origin {
	for i, origin := range l.plan.Origins {
		if name.HasPrefix(origin.Prefix) {
			return &l.plan.Origins[i]
		}
	}
	return nil
}
