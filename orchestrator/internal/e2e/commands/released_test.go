package commands

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/cachenet/cachenet/internal/testenv"
	"github.com/cachenet/cachenet/orchestrator/internal/e2e"
	"github.com/cachenet/cachenet/orchestrator/internal/score/results"
)

// Each folder of testdata/released has an experiment, and the results that a release saved for it.
const (
	released     = "testdata/released"
	latestSample = "format-1-9c86f89"
	// The release gave the producer of this experiment in its sample a share of the budget.
	correctedExperiment = "traced"
)

var resultTables = []string{"runs.csv", "nodes.csv", "links.csv", "timeline.csv", "ranking.csv", "shares.csv"}

var addedSince = cmpopts.IgnoreFields(results.Node{}, "Served", "ServedBytes")

// sample is a copy of one of those folders, in which commands run.
type sample struct {
	t             *testing.T
	original, dir string
}

func copySample(t *testing.T, name string) sample {
	s := sample{t: t, original: filepath.Join(released, name), dir: t.TempDir()}
	e2e.OrFatal(t, os.CopyFS(s.dir, os.DirFS(s.original)))
	return s
}

func (s sample) cachenet(args ...string) string {
	s.t.Helper()
	cmd := testenv.Cachenet(s.t, args...)
	cmd.Dir = s.dir
	said, err := cmd.CombinedOutput()
	if err != nil {
		s.t.Fatalf("%s: %v\n%s", cmd, err, said)
	}
	return string(said)
}

func TestEveryFormatHasASample(t *testing.T) {
	for format := 1; format <= results.Format; format++ {
		if _, err := os.Stat(filepath.Join(released, fmt.Sprint("format-", format))); err != nil {
			t.Error(err)
		}
	}
}

func TestReleasedFilesStillOpen(t *testing.T) {
	folders, err := os.ReadDir(released)
	e2e.OrFatal(t, err)
	for _, folder := range folders {
		t.Run(folder.Name(), func(t *testing.T) {
			s := copySample(t, folder.Name())
			s.cachenet("report", ".")
			s.cachenet("run", "experiment.yaml", "--out", "again")
			then, now := e2e.Load(t, s.dir).Runs, e2e.Load(t, filepath.Join(s.dir, "again")).Runs
			corrected := 0
			for i := range then {
				if folder.Name() == latestSample && then[i].Experiment == correctedExperiment {
					corrected++
				} else if diff := cmp.Diff(then[i].Nodes, now[i].Nodes, addedSince); diff != "" {
					t.Errorf("%s means something else now:\n%s", then[i].Label(), diff)
				}
			}
			s.cachenet("report", ".", "--unpack")
			saved, _ := os.ReadFile(filepath.Join(s.original, "results.json"))
			rewritten, _ := os.ReadFile(filepath.Join(s.dir, "results.json"))
			if lost := missingFrom(rewritten, saved); lost != "" {
				t.Errorf("saving it again lost or changed %s", lost)
			}
			for _, name := range resultTables {
				if was := readCSV(t, s.original, name); was != nil {
					checkHeader(t, name, was[0], readCSV(t, s.dir, name)[0])
				}
			}
			said := s.cachenet("run", "experiment.yaml", "--out", ".", "--resume")
			if !strings.Contains(said, fmt.Sprintf("%d of %d runs are already", len(then)-corrected, len(then))) {
				t.Errorf("the saved runs were not recognised:\n%s", said)
			}
			if resumed := e2e.Load(t, s.dir); len(resumed.Superseded) != corrected || len(resumed.Runs) != len(then) {
				t.Errorf("%d runs and %d superseded ones:\n%s", len(resumed.Runs), len(resumed.Superseded), said)
			}
		})
	}
}

// A program that reads a column by its number must find the same cells there.
func TestReleasedTablesKeepEveryCell(t *testing.T) {
	s := copySample(t, latestSample)
	s.cachenet("report", ".", "--unpack")
	for _, name := range resultTables {
		was, is := readCSV(t, s.original, name), readCSV(t, s.dir, name)
		for i := range is {
			is[i] = is[i][:min(len(is[i]), len(was[0]))]
		}
		if diff := cmp.Diff(was, is); diff != "" {
			t.Errorf("%s has changed:\n%s", name, diff)
		}
	}
}

func TestReleasedHeadersOfWrittenInputs(t *testing.T) {
	for header, command := range map[string]string{
		"router,content":       "placement --topo line:nodes=2 --catalog 5",
		"router,content,chunk": "placement --topo line:nodes=2 --catalog 5 --chunks 2 --cache 3",
		"time,content":         "trace --requests 5",
		"time,content,size":    "trace --requests 5 --sizes 2kB",
	} {
		s := sample{t: t, dir: t.TempDir()}
		s.cachenet(append(strings.Fields(command), "--write", "written.csv")...)
		checkHeader(t, command, strings.Split(header, ","), readCSV(t, s.dir, "written.csv")[0])
	}
}

func checkHeader(t *testing.T, name string, was, is []string) {
	t.Helper()
	if len(is) < len(was) || !slices.Equal(is[:len(was)], was) {
		t.Errorf("columns of %s have moved; new ones go at the end:\n%s\n%s", name, was, is)
	}
	if distinct := slices.Compact(slices.Sorted(slices.Values(is))); len(distinct) < len(is) {
		t.Errorf("%s has a column twice: %s", name, is)
	}
}

// readCSV returns nil for a file that is not there.
func readCSV(t *testing.T, dir, name string) [][]string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(dir, name))
	if os.IsNotExist(err) {
		return nil
	}
	e2e.OrFatal(t, err)
	rows, err := csv.NewReader(bytes.NewReader(text)).ReadAll()
	e2e.OrFatal(t, err)
	return rows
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
	case json.Unmarshal(old, &oldItems) == nil && json.Unmarshal(now, &nowItems) == nil &&
		len(oldItems) == len(nowItems):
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
