// Package export writes a topology for other tools.
package export

import (
	"bytes"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/orchestrator/internal/define/topology/graph"
)

// Format is a way to write a topology.
type Format struct {
	Name       string
	extensions []string
	write      func(*document)
}

var formats = []Format{
	{"yaml", []string{".yaml", ".yml"}, writeYAML},
	{"graphml", []string{".graphml"}, writeGraphML},
	{"dot", []string{".dot", ".gv"}, writeDOT},
	{"minindn", []string{".conf"}, writeMiniNDN},
	{"svg", []string{".svg"}, writeSVG},
}

// Names lists the formats.
func Names() []string {
	var names []string
	for _, f := range formats {
		names = append(names, f.Name)
	}
	return names
}

// Choose finds the format with this name or, without a name, the one for the path's extension.
func Choose(name, path string) (Format, error) {
	key := strings.ReplaceAll(strings.ToLower(name), "-", "")
	extension := strings.ToLower(filepath.Ext(path))
	for _, f := range formats {
		if f.Name == key || name == "" && slices.Contains(f.extensions, extension) {
			return f, nil
		}
	}
	if name == "" {
		return Format{}, fmt.Errorf("the name %q does not tell the format; add --format with one of %s",
			path, strings.Join(Names(), ", "))
	}
	return Format{}, spec.Unknown("format", name, Names())
}

// Render returns the file's content, and notes on what the format could not hold.
func (f Format) Render(g *graph.Graph) (content []byte, notes []string) {
	d := &document{Graph: g, roles: make([][]string, len(g.Nodes))}
	for i, nodes := range [][]int{g.Producers, g.Gateways, g.Consumers, g.Hosts} {
		for _, node := range nodes {
			d.roles[node] = append(d.roles[node], roleNames[i])
		}
	}
	f.write(d)
	return d.out.Bytes(), d.notes
}

var roleNames = []string{"producer", "gateway", "consumer", "host"}

type document struct {
	*graph.Graph
	roles [][]string // of each node
	notes []string
	out   bytes.Buffer
}

func (d *document) printf(format string, args ...any) { fmt.Fprintf(&d.out, format, args...) }

// listedLinks returns each link once, and then again from its other end if its directions differ or all is set.
func (d *document) listedLinks(all bool) (links []graph.Link) {
	for _, link := range d.Links {
		forth, back := link.Directions()
		links = append(links, forth)
		if all || link.Asymmetric() {
			links = append(links, back)
		}
	}
	return links
}

func number(value float64) string { return strconv.FormatFloat(value, 'f', -1, 64) }

func milliseconds(delay time.Duration) string {
	return number(float64(delay) / float64(time.Millisecond))
}

// bitRate uses the largest unit that keeps the value exact.
func bitRate(bits float64) string {
	for i, scale := range []float64{1e9, 1e6, 1e3} {
		if bits >= scale && bits/scale*scale == bits {
			return number(bits/scale) + []string{"Gbps", "Mbps", "kbps"}[i]
		}
	}
	return number(bits) + "bps"
}
