package experiment

import (
	"crypto/sha256"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/cachenet/cachenet/orchestrator/internal/define/topology"
	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

// headings names the file's experiments, each with the digest of its settings and of the files that they name.
func (f *file) headings() (all []Heading) {
	hashes := map[string]string{}
	for _, s := range f.experiments {
		axes, digest := maps.Clone(f.axes), sha256.New()
		maps.Copy(axes, s.axes)
		delete(axes, "out")
		delete(axes, "rank-by")
		for _, key := range slices.Sorted(maps.Keys(axes)) {
			fmt.Fprintf(digest, "%s %q\n", key, axes[key].values)
			for _, path := range f.inputsOf(key, axes[key].values) {
				if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() && hashes[path] == "" {
					hashes[path], _ = input.SHA256(path) // a run that needs the file reports the error
				}
				fmt.Fprintln(digest, hashes[path])
			}
		}
		fmt.Fprint(digest, s.Tuned)
		s.Digest = fmt.Sprintf("%.8x", digest.Sum(nil))
		all = append(all, s.Heading)
	}
	return all
}

// inputsOf lists the files that a setting's values may name.
func (f *file) inputsOf(setting string, values []value) (paths []string) {
	for _, v := range values {
		if o := FindOption(setting); o != nil && (o.Kind == File || o.NamesFile(v.String())) {
			paths = append(paths, v.String())
		}
		switch setting {
		case "topo":
			path, _ := topology.SplitFile(v.String())
			paths = append(paths, path)
		case "strategy", "policy", "rivals":
			for _, choice := range splitNames(v.String()) {
				MapScripts(choice, func(path string) string {
					paths = append(paths, path, filepath.Join(filepath.Dir(f.path), path))
					return path
				})
			}
		}
	}
	return paths
}
