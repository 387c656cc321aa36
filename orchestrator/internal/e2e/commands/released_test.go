package commands

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/cachenet/cachenet/internal/testenv"
	"github.com/cachenet/cachenet/orchestrator/internal/e2e"
	"github.com/cachenet/cachenet/orchestrator/internal/results"
)

var addedSince = cmpopts.IgnoreFields(results.Node{}, "Served", "ServedBytes")

// Each folder of testdata/released has an experiment, and the results that a release saved for it.
func TestReleasedFilesStillOpen(t *testing.T) {
	for format := 1; format <= results.Format; format++ {
		sample := os.DirFS(filepath.Join("testdata", "released", fmt.Sprint("format-", format)))
		dir := t.TempDir()
		if err := os.CopyFS(dir, sample); err != nil {
			t.Fatal(err)
		}
		saved, err := os.ReadFile(filepath.Join(dir, "results.json"))
		if err != nil {
			t.Fatal(err)
		}
		cachenet := func(args ...string) string {
			cmd := testenv.Cachenet(t, args...)
			cmd.Dir = dir
			said, err := cmd.CombinedOutput()
			if err != nil {
				t.Fatalf("format %d: %s: %v\n%s", format, cmd, err, said)
			}
			return string(said)
		}
		cachenet("report", ".")
		cachenet("run", "experiment.yaml", "--out", "again")
		then, now := e2e.Load(t, dir).Runs, e2e.Load(t, filepath.Join(dir, "again")).Runs
		for i := range then {
			if diff := cmp.Diff(then[i].Nodes, now[i].Nodes, addedSince); diff != "" {
				t.Errorf("format %d: %s means something else now:\n%s", format, then[i].Label(), diff)
			}
		}
		if said := cachenet("run", "experiment.yaml", "--out", ".", "--resume"); !strings.Contains(said, fmt.Sprintf("%d of %[1]d runs are already", len(then))) {
			t.Errorf("format %d: the saved runs were not recognised:\n%s", format, said)
		}
		rewritten, _ := os.ReadFile(filepath.Join(dir, "results.json"))
		if lost := missingFrom(rewritten, saved); lost != "" {
			t.Errorf("format %d: saving it again lost or changed %s", format, lost)
		}
		for _, name := range []string{"runs.csv", "nodes.csv", "links.csv", "timeline.csv"} {
			if was, is := header(t, sample, name), header(t, os.DirFS(dir), name); !strings.HasPrefix(is+",", was+",") {
				t.Errorf("format %d: columns of %s have moved:\n%s\n%s", format, name, was, is)
			}
		}
	}
}

func header(t *testing.T, dir fs.FS, name string) string {
	text, err := fs.ReadFile(dir, name)
	e2e.OrFatal(t, err)
	line, _, _ := strings.Cut(string(text), "\n")
	return line
}

// missingFrom returns the path of some value of the JSON old that now lacks, or "". Fields may be added.
func missingFrom(now, old json.RawMessage) string {
	var oldFields, nowFields map[string]json.RawMessage
	var oldItems, nowItems []json.RawMessage
	switch {
	case json.Unmarshal(old, &oldFields) == nil && json.Unmarshal(now, &nowFields) == nil:
		for name := range oldFields {
			if lost := missingFrom(nowFields[name], oldFields[name]); lost != "" && name != "format" {
				return "." + name + lost
			}
		}
	case json.Unmarshal(old, &oldItems) == nil && json.Unmarshal(now, &nowItems) == nil && len(oldItems) == len(nowItems):
		for i := range oldItems {
			if lost := missingFrom(nowItems[i], oldItems[i]); lost != "" {
				return fmt.Sprintf("[%d]%s", i, lost)
			}
		}
	case !bytes.Equal(old, now):
		return " = " + string(old)
	}
	return ""
}
