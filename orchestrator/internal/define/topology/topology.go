// Package topology turns what the user gave as --topo into a graph.
package topology

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/orchestrator/internal/define/topology/formats"
	"github.com/cachenet/cachenet/orchestrator/internal/define/topology/generate"
	"github.com/cachenet/cachenet/orchestrator/internal/define/topology/graph"
	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

// These aliases let the users of a topology import this package alone.

type (
	// Graph is a connected network with default roles.
	Graph = graph.Graph
	// Node is a router.
	Node = graph.Node
	// Link joins two routers.
	Link = graph.Link
	// Neighbour is the far end of a link.
	Neighbour = graph.Neighbour
	// Point is a place in a drawing.
	Point = graph.Point
	// Builtin is a topology that needs no file.
	Builtin = generate.Builtin
)

// Builtins lists the topologies that need no file.
func Builtins() []Builtin { return generate.Builtins() }

// Load builds NAME[:key=value,…] or reads FILE[:key=value,…]. Only random generators use the seed.
// Every error is a fault in the input.
func Load(nameOrFile string, seed uint64) (*Graph, error) {
	name, args := spec.Split(nameOrFile)
	var known []string
	for _, builtin := range Builtins() {
		if builtin.Name == name {
			return builtin.Generate(args, seed)
		}
		known = append(known, builtin.Name)
	}
	path, args := SplitFile(nameOrFile)
	if _, err := os.Stat(path); err != nil && !strings.ContainsAny(name, `./\`) && filepath.VolumeName(path) == "" {
		return nil, fmt.Errorf("%w (there is no file of that name either)", spec.Unknown("topology", name, known))
	}
	g, err := loadFile(path, args)
	if err != nil {
		return nil, err
	}
	g.Name = nameOrFile
	return g, nil
}

// SplitFile separates FILE:key=value,… into its path and its options. If a file has the whole text as its name,
// that is the path.
func SplitFile(text string) (path, options string) {
	colon := strings.LastIndexByte(text, ':')
	if colon < 0 || !strings.Contains(text[colon:], "=") || strings.ContainsAny(text[colon:], `/\`) {
		return text, ""
	}
	if _, err := os.Stat(text); err == nil {
		return text, ""
	}
	return text[:colon], text[colon+1:]
}

func loadFile(path, options string) (*Graph, error) {
	file, err := input.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	g, err := formats.Read(path, options, file.Text())
	if err != nil {
		return nil, err
	}
	g.Notes = append(g.Notes, file.Notes()...)
	// A pipe cannot be read a second time.
	if info, statErr := os.Stat(path); statErr == nil && info.Mode().IsRegular() {
		g.SHA256, err = input.SHA256(path)
	}
	return g, err
}
