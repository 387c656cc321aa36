package formats

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cachenet/cachenet/orchestrator/internal/define/topology/graph"
)

// owner is what an ignored value belongs to.
type owner int

const (
	ofLinks owner = iota
	ofRouters
	ofFile
)

var ownerNames = [...]string{ofLinks: "the links'", ofRouters: "the routers'", ofFile: "the file's"}

// maxIgnored is how many names a note lists for each owner.
const maxIgnored = 8

// ignore records that the file has values of this name, which cachenet has no use for.
func (s *source) ignore(of owner, name string) {
	names := &s.ignored[of]
	if len(*names) <= maxIgnored && !slices.Contains(*names, name) {
		*names = append(*names, strings.Clone(name))
	}
}

// ignoredNotes names all that was ignored, in one note or none.
func (s *source) ignoredNotes() []string {
	var parts []string
	for of, names := range s.ignored {
		var shown []string
		for _, name := range names[:min(len(names), maxIgnored)] {
			shown = append(shown, fmt.Sprintf("%.40s", graph.OneLine(name)))
		}
		if len(names) > maxIgnored {
			shown = append(shown, "…")
		}
		if len(shown) > 0 {
			parts = append(parts, ownerNames[of]+" "+strings.Join(shown, ", "))
		}
	}
	if parts == nil {
		return nil
	}
	return []string{"ignored " + strings.Join(parts, "; ")}
}
