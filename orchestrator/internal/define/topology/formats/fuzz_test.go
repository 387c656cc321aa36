package formats

import (
	"errors"
	"maps"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/cachenet/cachenet/orchestrator/internal/define/topology/graph"
	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

// fuzz starts from the samples with part in their names. Any text must give a usable graph, or an error with a line.
func fuzz(f *testing.F, part string) {
	name := "inet"
	seeds := append(samples(f), sample{name: "inet", text: inetSample})
	texts := lookalikes(f)
	for _, path := range slices.Sorted(maps.Keys(texts)) {
		seeds = append(seeds, sample{name: path, text: texts[path]})
	}
	for _, s := range seeds {
		if path, _, _ := strings.Cut(s.name, ":"); strings.Contains(path, part) {
			name = path
			f.Add(s.text)
		}
	}
	f.Fuzz(func(t *testing.T, text string) {
		g, err := read(name, strings.NewReader(text))
		if err != nil {
			if fault, ok := errors.AsType[*input.Error](err); !ok || fault.Line < 1 || fault.Cause == "" {
				t.Fatalf("fault without a line or cause: %v", err)
			}
			return
		}
		connected := !slices.Contains(g.Hops(0), -1)
		if !connected || len(g.Consumers)+len(g.Hosts) == 0 || len(g.Producers)+len(g.Gateways) == 0 {
			t.Fatalf("unusable graph:\n%s", describe(g))
		}
		for _, l := range g.Links {
			if forth, back := l.Directions(); !usable(forth) || !usable(back) {
				t.Fatalf("unusable link %+v", l)
			}
		}
	})
}

func usable(l graph.Link) bool {
	return l.A != l.B && l.Delay >= 0 && l.Weight > 0 && l.Loss >= 0 && l.Loss <= 1 &&
		l.Bandwidth >= 0 && !math.IsInf(l.Bandwidth, 0) && l.Queue >= 0
}

func FuzzAdjacencyList(f *testing.F) { fuzz(f, ".adjlist") }
func FuzzBRITE(f *testing.F)         { fuzz(f, ".brite") }
func FuzzCAIDA(f *testing.F)         { fuzz(f, "as-rel.txt") }
func FuzzCCH(f *testing.F)           { fuzz(f, ".cch") }
func FuzzContainerlab(f *testing.F)  { fuzz(f, ".yml") }
func FuzzEdgeList(f *testing.F)      { fuzz(f, "edge") }
func FuzzGML(f *testing.F)           { fuzz(f, ".gml") }
func FuzzGraphML(f *testing.F)       { fuzz(f, ".graphml") }
func FuzzInet(f *testing.F)          { fuzz(f, "inet") }
func FuzzIntra(f *testing.F)         { fuzz(f, ".intra") }
func FuzzKathara(f *testing.F)       { fuzz(f, "lab.conf") }
func FuzzMatrix(f *testing.F)        { fuzz(f, "matrix") }
func FuzzMiniNDN(f *testing.F)       { fuzz(f, ".conf") }
func FuzzMininet(f *testing.F)       { fuzz(f, ".py") }
func FuzzMultiline(f *testing.F)     { fuzz(f, "multiline") }
func FuzzNdnSIM(f *testing.F)        { fuzz(f, "ndnsim.txt") }
func FuzzNED(f *testing.F)           { fuzz(f, ".ned") }
func FuzzNodeLink(f *testing.F)      { fuzz(f, ".json") }
func FuzzNS3(f *testing.F)           { fuzz(f, "ns3") }
func FuzzP4(f *testing.F)            { fuzz(f, "p4") }
func FuzzRepetita(f *testing.F)      { fuzz(f, ".graph") }
func FuzzSNDlib(f *testing.F)        { fuzz(f, "sndlib") }
func FuzzTable(f *testing.F)         { fuzz(f, ".csv") }
func FuzzYAML(f *testing.F)          { fuzz(f, ".yaml") }
