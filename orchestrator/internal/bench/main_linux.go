// Command bench measures the built programs as a user runs them, beside the peers that it is
// pointed at, and prints the tables of docs/performance.md and docs/scale.md. `make bench` runs it.
package main

import (
	"flag"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/cachenet/cachenet/internal/spec"
)

type bench struct {
	cachenet string
	examples string // the folder of the example scripts
	ndnget   string // the table of its download times
	scratch  string
	rounds   int
	// shrink divides the size of every job, so that a test can run all the parts.
	shrink int
	topo   string // the usual network
	caida  string
	peers  peers
}

const ndngetTimes = "orchestrator/internal/score/measure/testdata/downloads.tsv"

type part struct {
	name string
	run  func(*bench) (*table, error)
}

var parts = []part{
	{"emulate", (*bench).emulate},
	{"simulate", (*bench).simulate},
	{"scripts", (*bench).scripts},
	{"fidelity", (*bench).fidelity},
	{"downloads", (*bench).downloads},
	{"segments", (*bench).segments},
	{"packed", (*bench).packed},
	{"growth", (*bench).growth},
	{"large", (*bench).large},
}

func main() {
	b := &bench{shrink: 1, topo: "att", examples: "docs/examples", ndnget: ndngetTimes}
	flag.StringVar(&b.cachenet, "cachenet", "bin/cachenet", "the program to measure")
	flag.IntVar(&b.rounds, "rounds", 5, "how often each contender runs, in turn; the median counts")
	flag.StringVar(&b.caida, "caida", "", "CAIDA's 20120601.as-rel.txt (default: generated graphs of its size)")
	flag.StringVar(&b.peers.baseline, "baseline", "", "the folder of the programs drive and relay")
	flag.StringVar(&b.peers.ndnd, "ndnd", "", "the NDNd program, which needs -baseline")
	flag.StringVar(&b.peers.nfd, "nfd", "", "the NFD program, with nfdc beside it, which needs -baseline")
	flag.StringVar(&b.peers.icarus, "icarus", "", "a Python that can import icarus")
	flag.StringVar(&b.peers.mininet, "mininet", "", "a Python that can import mininet")
	flag.Parse()
	if err := b.runParts(flag.Args()); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func (b *bench) runParts(wanted []string) (err error) {
	var names []string
	for _, p := range parts {
		names = append(names, p.name)
	}
	for _, name := range wanted {
		if !slices.Contains(names, name) {
			return spec.Unknown("part", name, names)
		}
	}
	if err := b.peers.check(); err != nil {
		return err
	}
	b.scratch, err = os.MkdirTemp("", "cachenet-bench-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(b.scratch)
	for _, p := range parts {
		if len(wanted) > 0 && !slices.Contains(wanted, p.name) {
			continue
		}
		fmt.Printf("## %s\n\n", p.name)
		t, err := p.run(b)
		if err != nil {
			return fmt.Errorf("%s: %w", p.name, err)
		}
		fmt.Println(t)
	}
	return nil
}

// table prints as Markdown.
type table struct{ rows [][]string }

func newTable(headings ...string) *table {
	return &table{[][]string{headings, slices.Repeat([]string{"---"}, len(headings))}}
}

func (t *table) add(cells ...string) { t.rows = append(t.rows, cells) }

func (t *table) String() string {
	var text strings.Builder
	for _, row := range t.rows {
		fmt.Fprintf(&text, "| %s |\n", strings.Join(row, " | "))
	}
	return text.String()
}
