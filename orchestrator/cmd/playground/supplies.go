package main

import (
	"io/fs"
	"maps"
	"path"
	"slices"

	"github.com/cachenet/cachenet/internal/node/script"
	"github.com/cachenet/cachenet/internal/node/script/starter"
	"github.com/cachenet/cachenet/node/strategy"
	"github.com/cachenet/cachenet/orchestrator/internal/define/topology"
)

// supplies is the data embedded in the page, which it can show before the WebAssembly program has started.
type supplies struct {
	Topologies []choice `json:"topologies"`
	Strategies []choice `json:"strategies"`
	Examples   []string `json:"examples"` // the files that are strategies
	Starter    string   `json:"starter"`
	// Files have the paths that they have in an archive, so that the page's commands work there.
	Files  map[string]string `json:"files"`
	Worker string            `json:"worker"` // its JavaScript
}

type choice struct {
	Name    string `json:"name"`
	Summary string `json:"summary"`
}

func gatherSupplies(root fs.FS) (s supplies, err error) {
	s.Files, err = readFiles(root, "topologies/*.*", "docs/labs/*.yaml", "docs/examples/*.star")
	if err != nil {
		return s, err
	}
	s.Starter = starter.Strategy
	for _, name := range slices.Sorted(maps.Keys(s.Files)) {
		if path.Ext(name) != ".star" {
			s.Topologies = append(s.Topologies, choice{Name: name})
		} else if !script.IsPolicy(script.Source{File: name, Text: s.Files[name]}) {
			s.Examples = append(s.Examples, name)
		}
	}
	for _, builtin := range topology.Builtins() {
		s.Topologies = append(s.Topologies, choice{builtin.Name, builtin.Summary})
	}
	for _, scheme := range strategy.All() {
		s.Strategies = append(s.Strategies, choice{scheme.Name, scheme.Summary})
	}
	return s, nil
}
