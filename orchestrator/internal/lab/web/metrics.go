package web

import (
	"fmt"
	"io"
	"net/http"
	"strings"

	"github.com/cachenet/cachenet/orchestrator/internal/lab/api"
	"github.com/cachenet/cachenet/orchestrator/internal/lab/view"
)

// metric is a counter if its name ends in _total, and otherwise a gauge.
type metric[T any] struct {
	name, help string
	read       func(*T) uint64
}

func oneUnless(broken bool) uint64 {
	if broken {
		return 0
	}
	return 1
}

var nodeMetrics = []metric[view.Node]{
	{"node_up", "1 unless the router is stopped.", func(n *view.Node) uint64 { return oneUnless(n.Stopped) }},
	{"interests_total", "Interests received.", func(n *view.Node) uint64 { return n.Interests }},
	{"hits_total", "Interests answered from the store.", func(n *view.Node) uint64 { return n.Hits }},
	{"misses_total", "Look-ups that found nothing.", func(n *view.Node) uint64 { return n.Misses }},
	{"origin_hits_total", "Interests answered as the origin.", func(n *view.Node) uint64 { return n.OriginHits }},
	{"aggregated_total", "Interests that joined a pending one.", func(n *view.Node) uint64 { return n.Aggregated }},
	{"insertions_total", "Items cached.", func(n *view.Node) uint64 { return n.Insertions }},
	{"evictions_total", "Items evicted.", func(n *view.Node) uint64 { return n.Evictions }},
	{"nacks_total", "Nacks sent.", func(n *view.Node) uint64 { return n.Nacks }},
	{"malformed_total", "Packets dropped as malformed.", func(n *view.Node) uint64 { return n.Malformed }},
	{"store_items", "Items in the store.", func(n *view.Node) uint64 { return n.Stored }},
	{"store_capacity", "Items that the store can hold.", func(n *view.Node) uint64 { return uint64(n.Capacity) }},
	{"pit_entries", "Pending Interests.", func(n *view.Node) uint64 { return n.Pending }},
}

var linkMetrics = []metric[view.Link]{
	{"link_up", "1 unless the link was taken down.", func(l *view.Link) uint64 { return oneUnless(l.Down) }},
	{"link_packets_total", "Packets offered, in both directions.", func(l *view.Link) uint64 { return l.Packets }},
	{"link_bytes_total", "Bytes offered, in both directions.", func(l *view.Link) uint64 { return l.Bytes }},
	{"link_lost_total", "Packets lost, or dropped by a full queue.", func(l *view.Link) uint64 {
		return l.Lost + l.Dropped
	}},
}

var escapeLabel = strings.NewReplacer(`\`, `\\`, `"`, `\"`, "\n", `\n`).Replace

func (s *Server) metrics(w http.ResponseWriter, r *http.Request) {
	network, err := api.Network(r.Context(), s.lab, struct{}{})
	if err != nil {
		fail(w, err)
		return
	}
	w.Header().Set("Content-Type", "text/plain; version=0.0.4; charset=utf-8")
	writeMetrics(w, nodeMetrics, network.Nodes, func(n *view.Node) string {
		return fmt.Sprintf(`lab="%s",node="%s"`, network.Lab.Name, escapeLabel(n.ID))
	})
	writeMetrics(w, linkMetrics, network.Links, func(l *view.Link) string {
		return fmt.Sprintf(`lab="%s",a="%s",b="%s"`, network.Lab.Name, escapeLabel(l.A), escapeLabel(l.B))
	})
}

func writeMetrics[T any](w io.Writer, metrics []metric[T], subjects []T, labels func(*T) string) {
	for _, m := range metrics {
		kind := "gauge"
		if strings.HasSuffix(m.name, "_total") {
			kind = "counter"
		}
		fmt.Fprintf(w, "# HELP cachenet_%s %s\n# TYPE cachenet_%[1]s %[3]s\n", m.name, m.help, kind)
		for i := range subjects {
			fmt.Fprintf(w, "cachenet_%s{%s} %d\n", m.name, labels(&subjects[i]), m.read(&subjects[i]))
		}
	}
}
