package commands

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/cachenet/cachenet/internal/testenv"
	"github.com/cachenet/cachenet/orchestrator/internal/e2e"
	"github.com/cachenet/cachenet/orchestrator/internal/score/results"
)

var shortRun = []string{"--runtime", "sim", "--topo", "line:nodes=3", "--requests", "200", "--samples", "0"}

func TestAClosedPipeLosesNothing(t *testing.T) {
	reader, writer, err := os.Pipe()
	if err != nil || reader.Close() != nil {
		t.Fatal(err)
	}
	defer writer.Close()
	out := t.TempDir()
	cmd := testenv.Cachenet(t, append([]string{"run", "--out", out, "--alpha", "0,8"}, shortRun...)...)
	cmd.Stdout, cmd.Stderr = writer, writer
	if err := cmd.Run(); err != nil {
		t.Error(err)
	}
	if _, err := os.Stat(filepath.Join(out, "report.html")); err != nil || len(e2e.Load(t, out).Runs) != 1 {
		t.Error(err)
	}
}

// The first release left runs on an old topology among those on the new one.
func TestAReportNeverAveragesOverInputs(t *testing.T) {
	mixed, topo := results.File{Format: 1}, e2e.Save(t, "net.edges", "")
	for _, links := range []string{"a b\n", "a b\nb c\n"} {
		if err := os.WriteFile(topo, []byte(links), 0o600); err != nil {
			t.Fatal(err)
		}
		runs := e2e.Run(t, "--runtime", "sim", "--topo", topo, "--requests", "50", "--repetitions", "2")
		mixed.Runs = append(mixed.Runs, runs...)
	}
	var text strings.Builder
	if err := mixed.Encode(&text); err != nil {
		t.Fatal(err)
	}
	path := e2e.Save(t, "results.json", text.String())
	if said, err := testenv.Cachenet(t, "report", path).CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, said)
	}
	page, _ := os.ReadFile(filepath.Join(filepath.Dir(path), "report.html"))
	for _, r := range mixed.Runs {
		if row := `topo-sha256=` + r.Config.TopoSHA256[:12] + `<td>2<`; !strings.Contains(string(page), row) {
			t.Errorf("no row has %s", row)
		}
	}
}

func TestSupersededRunsStayApartAfterACrash(t *testing.T) {
	dir := t.TempDir()
	for _, id := range []string{"old", "new"} {
		folder, err := results.OpenFolder(dir, results.File{}, results.Resume)
		if err != nil {
			t.Fatal(err)
		}
		if folder.Earlier != nil {
			folder.File.Superseded = folder.Earlier.Runs
		}
		if err := folder.Save(&results.Run{ID: id}); err != nil {
			t.Fatal(err)
		}
		folder.Close()
	}
	if file := e2e.Load(t, dir); len(file.Runs) != 1 || file.Runs[0].ID != "new" || len(file.Superseded) != 1 {
		t.Errorf("%+v", file)
	}
}
