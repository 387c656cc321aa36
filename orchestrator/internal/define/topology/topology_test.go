package topology

import (
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/cachenet/cachenet/internal/testenv"
)

const caidaFile = "20120601.as-rel.txt.gz"

func load(t testing.TB, nameOrFile string) *Graph {
	t.Helper()
	g, err := Load(nameOrFile, 1)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

func TestPublicFilesHaveTheCountsOfNetworkX(t *testing.T) {
	table, err := os.ReadFile(testenv.SharedData(t, "topologies.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	rows := strings.Split(strings.TrimSpace(string(table)), "\n")[1:]
	for _, row := range append(rows, caidaFile+":root=7018,depth=3\t6404\t7962") {
		cells := strings.Split(row, "\t")
		g := load(t, testenv.SharedData(t, "topologies", cells[0]))
		got, want := fmt.Sprint(len(g.Nodes), len(g.Links)), cells[1]+" "+cells[2]
		if got != want {
			t.Errorf("%s has %s routers and links, want %s", cells[0], got, want)
		}
	}
}

func TestPublicTracesAreRefused(t *testing.T) {
	for _, name := range []string{
		"cloudphysics.csv", "cloudphysics.oracleGeneral.bin.zst", "nasa-jul95.log",
		"page-titles.txt", "squid-synthetic.log", "webcachesim.tr",
	} {
		_, err := Load(testenv.SharedData(t, "traces", name), 1)
		if err == nil || !strings.Contains(err.Error(), name+":1: ") {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestSummaryOfTheMeasuredATTMap(t *testing.T) {
	s := Summarise(load(t, testenv.SharedData(t, "topologies", "7018.r0.cch")))
	estimated := s.PathsEstimated || s.CentralEstimated
	if s.Degree.Median != 4 || s.Degree.Max != 43 || s.Diameter != 10 || math.Abs(s.MeanPath-5) > 0.05 || estimated {
		t.Errorf("%+v", s)
	}
}

func TestExamplesLoadWhole(t *testing.T) {
	paths, _ := filepath.Glob(filepath.Join(testenv.Root(t), "topologies", "*"))
	if len(paths) == 0 {
		t.Fatal("no examples")
	}
	for _, path := range paths {
		if notes := strings.Join(load(t, path).Notes, ""); notes != "" && !strings.HasPrefix(notes, "took") {
			t.Errorf("%s: %s", path, notes)
		}
	}
}

func TestEncodingsAndCompression(t *testing.T) {
	const text = "source,target,delay\nSão Paulo,Zürich,95\n"
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)
	windows, _ := charmap.Windows1252.NewEncoder().String(text)
	var zipped bytes.Buffer
	w := gzip.NewWriter(&zipped)
	if _, err := w.Write([]byte(utf16)); err != nil || w.Close() != nil {
		t.Fatal(err)
	}
	for name, content := range map[string]string{
		"bom": "\ufeff" + text, "utf16": utf16, "windows": windows, "gzip": zipped.String(),
	} {
		path := filepath.Join(t.TempDir(), name)
		if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
		g := load(t, path)
		if strings.Contains(fmt.Sprint(g.Notes), "Windows-1252") != (name == "windows") {
			t.Errorf("%s: the notes are %q", name, g.Notes)
		}
		got := fmt.Sprint(g.IDs([]int{0, 1}), g.Links[0].Delay)
		if got != "[São Paulo Zürich] 95ms" || g.SHA256 != fmt.Sprintf("%x", sha256.Sum256([]byte(content))) {
			t.Errorf("%s: %s, hash %s", name, got, g.SHA256)
		}
	}
}

func TestNamesThatAreNeitherBuiltInNorFiles(t *testing.T) {
	for name, want := range map[string]string{
		"bintre:tiers=3":  `did you mean "bintree"`,
		"gone.gml":        "gone.gml: no such file",
		"gone.txt:root=1": "gone.txt: no such file",
	} {
		if _, err := Load(name, 1); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v, want %q", name, err, want)
		}
	}
}

func TestLayoutsKeepRoutersApart(t *testing.T) {
	for name, gap := range map[string]float64{
		"att": 0.02, "bintree": 0.03, "kary": 0.004, "level3": 0.04, "line:nodes=40": 0.06, "ring": 0.2, "grid": 0.3,
	} {
		points := load(t, name).Layout()
		if !slices.Equal(points, load(t, name).Layout()) {
			t.Errorf("%s is drawn differently each time", name)
		}
		for i, p := range points {
			tooNear := func(q Point) bool { return math.Hypot(p.X-q.X, p.Y-q.Y) < gap }
			if j := slices.IndexFunc(points[:i], tooNear); j >= 0 {
				t.Errorf("%s: %v is too near %v", name, p, points[j])
			}
		}
	}
}

func TestMapsHaveNorthWestAtTheTopLeft(t *testing.T) {
	g := load(t, "att")
	seattle, _ := g.Find("seattle-bb1")
	orlando, _ := g.Find("orlando-bb1")
	a, b := g.Layout()[seattle], g.Layout()[orlando]
	if a.X > 0.1 || b.X < 0.7 || a.Y > b.Y-0.3 {
		t.Errorf("Seattle is at %v and Orlando at %v", a, b)
	}
}

func BenchmarkCAIDA(b *testing.B) {
	path := testenv.SharedData(b, "topologies", caidaFile)
	for _, job := range []struct {
		name, options string
		then          func(*Graph)
	}{
		{"load", "", func(*Graph) {}},
		{"summary", "", func(g *Graph) { Summarise(g) }},
		{"ego-betweenness", "", func(g *Graph) { g.EgoBetweenness() }},
		{"branch-betweenness", ":root=7018,depth=3", func(g *Graph) { g.Betweenness() }},
	} {
		b.Run(job.name, func(b *testing.B) {
			for b.Loop() {
				job.then(load(b, path+job.options))
			}
		})
	}
}
