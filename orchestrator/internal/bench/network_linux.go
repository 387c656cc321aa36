package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"github.com/cachenet/cachenet/orchestrator/internal/define/topology"
)

// network is the graph that all contenders run on, as a file of links.
type network struct{ edges, gateway string }

// commonNetwork is the baseline's own graph, since its driver takes no other, or else att. Both
// have 156 routers and 392 links.
func (b *bench) commonNetwork() (n *network, err error) {
	n = &network{edges: filepath.Join(b.scratch, "graph.edges")}
	var links []byte
	if b.peers.baseline != "" {
		n.gateway = "155"
		links, err = exec.Command(filepath.Join(b.peers.baseline, "drive"), "-", "edges", "0", "0").Output()
	} else {
		links, n.gateway, err = linksOf(b.topo)
	}
	if err != nil {
		return nil, err
	}
	return n, os.WriteFile(n.edges, links, 0o600)
}

func linksOf(topo string) (links []byte, gateway string, err error) {
	g, err := topology.Load(topo, 1)
	if err != nil {
		return nil, "", err
	}
	for _, l := range g.Links {
		links = fmt.Appendln(links, g.Nodes[l.A].ID, g.Nodes[l.B].ID)
	}
	return links, g.IDs(g.Gateways)[0], nil
}

// flags describes the work that every contender does.
func (n *network) flags() []string {
	workload := strings.Fields("--consumers all --cache 20 --catalog 10000 --alpha 0.8 --payload 1024")
	return append(workload, "--topo", n.edges, "--gateways", n.gateway)
}
