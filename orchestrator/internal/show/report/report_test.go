package report

import (
	"bytes"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"pgregory.net/rapid"

	"github.com/cachenet/cachenet/orchestrator/internal/score/metric"
	"github.com/cachenet/cachenet/orchestrator/internal/score/results"
	"github.com/cachenet/cachenet/orchestrator/internal/show/report/chart"
)

type change func(*results.Run)

// sample is a run on a line of routers, with the origin at n0.
func sample(routers int, changes ...change) *results.Run {
	summary := metric.Summary{}.With(metric.Requests, 100).With(metric.CacheHits, 25).With(metric.HitRatio, 0.25)
	r := &results.Run{Summary: summary, Fidelity: results.Fidelity{OK: true}}
	r.Config.Strategy = "lce"
	r.Config.Policy = "lru"
	r.Config.Topo = "line"
	r.Config.Seed = 1
	r.Config.Speed = 1
	r.Config.Requests = 100
	r.Config.Resolved.Producers = []string{"n0"}
	for i := range routers {
		node := results.Node{ID: fmt.Sprint("n", i)}
		node.Interests, node.Hits = uint64(10+i), uint64(i%5)
		r.Nodes = append(r.Nodes, node)
		if i > 0 {
			r.Links = append(r.Links, results.Link{A: r.Nodes[i-1].ID, B: node.ID})
		}
	}
	for _, apply := range changes {
		apply(r)
	}
	return r
}

func strategy(name string) change { return func(r *results.Run) { r.Config.Strategy = name } }
func policy(name string) change   { return func(r *results.Run) { r.Config.Policy = name } }
func cache(size string) change    { return func(r *results.Run) { r.Config.Cache = size } }
func topo(name string) change     { return func(r *results.Run) { r.Config.Topo = name } }
func alpha(x float64) change      { return func(r *results.Run) { r.Config.Alpha = x } }

func outcome(seed int64, hitRatio float64) change {
	return func(r *results.Run) { r.Config.Seed, r.Summary = seed, r.Summary.With(metric.HitRatio, hitRatio) }
}

func folder(name string, runs ...*results.Run) Source {
	return Source{Name: name, File: &results.File{Format: results.Format, Runs: runs}}
}

// grid makes a run for each combination.
func grid(axes ...[]change) (runs []*results.Run) {
	if len(axes) == 0 {
		return []*results.Run{sample(2)}
	}
	for _, apply := range axes[0] {
		for _, r := range grid(axes[1:]...) {
			apply(r)
			runs = append(runs, r)
		}
	}
	return runs
}

func hitRatioChart(sources ...Source) *chart.Chart {
	return (&builder{styles: map[string]int{}}).metricChart(gatherStudies(sources)[0], metric.HitRatio)
}

func TestThePlotSuitsWhatVaries(t *testing.T) {
	two := []change{strategy("lce"), strategy("lcd")}
	trace := func(name string, contents int64) change {
		return func(r *results.Run) { r.Config.Trace, r.Config.Catalog = name, contents }
	}
	one := func(axes ...[]change) []Source { return []Source{folder("a", grid(axes...)...)} }
	for want, sources := range map[string][]Source{
		`bars "" [] | : lce lcd`:                    one(two),
		`bars "" [] | : lce with lru lce with fifo`: one([]change{policy("lru"), policy("fifo")}),
		`bars "" [] | : lce prl`: {
			folder("a", sample(2), sample(2, strategy("prl"), policy("own"))),
		},
		`bars "" [] | : lce (partial)`: {
			folder("a", sample(2, func(r *results.Run) { r.Partial = true })),
		},
		`dots "" [att geant] | : lce lcd`: one(two, []change{topo("att"), topo("geant")}),
		`dots "" [5 10%] | : lce`:         one([]change{cache("5"), cache("10%")}),
		`dots "" [x.csv y.csv] | : lce`:   one([]change{trace("x.csv", 5), trace("y.csv", 9)}),
		`dots "" [as1 as2] | : lce`:       one([]change{topo("as1"), topo("as2")}),
		`dots "" [a b] | : lce`:           {folder("a", sample(2)), folder("b", sample(2))},
		`dots "" [0.8 / 5 1 / 9] | : lce`: {
			folder("a", sample(2, alpha(0.8), cache("5"))), folder("b", sample(2, alpha(1), cache("9"))),
		},
		`lines "Zipf exponent" [0.8 1] | : lce`: {
			folder("a", sample(2, alpha(1))), folder("b", sample(2, alpha(0.8))),
		},
		`lines "depth of the kary topology" [kary:k=2,depth=3 kary:k=2,depth=10] | : lce`: one([]change{topo("kary:k=2,depth=10"), topo("kary:k=2,depth=3")}),
		`lines "Cache size of a router (% of the catalogue)" [5% 10% 20%] | alpha = 0.3: lce lcd | alpha = 0.9: lce lcd`: one(
			[]change{alpha(0.3), alpha(0.9)}, []change{cache("20%"), cache("5%"), cache("10%")}, two),
		// Two sweeps that differ in more than their lists must not become one line.
		`lines "Cache size of a router (items)" [1 2 3 4] | alpha = 0.5: lce | alpha = 1: lce`: {
			folder("a", grid([]change{alpha(0.5)}, []change{cache("1"), cache("2")})...),
			folder("b", grid([]change{alpha(1)}, []change{cache("3"), cache("4")})...),
		},
	} {
		c := hitRatioChart(sources...)
		ticks := distinct(c.Ticks, func(t chart.Tick) string { return t.Name })
		got := fmt.Sprintf("%s %q %v", []string{"bars", "dots", "lines"}[c.Kind], c.XTitle, ticks)
		for _, panel := range c.Panels {
			names := distinct(panel.Series, func(s chart.Series) string { return s.Name })
			got += fmt.Sprintf(" | %s: %s", panel.Title, strings.Join(names, " "))
		}
		if got != want {
			t.Errorf("got  %s\nwant %s", got, want)
		}
		if svg, err := c.Sheet().SVG(); err != nil || bytes.Contains(svg, []byte("NaN")) {
			t.Errorf("%s cannot be drawn: %v", want, err)
		}
	}
}

func TestIntervalsAreStudentsOverWholeRuns(t *testing.T) {
	cutShort := sample(2, outcome(4, 0.9), func(r *results.Run) { r.Partial = true })
	source := folder("a", sample(2, outcome(1, 0.2)), sample(2, outcome(2, 0.3)), sample(2, outcome(3, 0.4)), cutShort)
	const t975 = 4.3027 // with two degrees of freedom, from a table
	want := []chart.Point{{Y: 0.3, Margin: t975 * 0.1 / math.Sqrt(3)}}
	points := hitRatioChart(source).Panels[0].Series[0].Points
	if diff := cmp.Diff(want, points, cmpopts.EquateApprox(0, 1e-4)); diff != "" {
		t.Error(diff)
	}
	row := buildPage([]Source{source}).Sections[0].Summary.Rows[0]
	if row[1].Text != "3" || row[2] != (cell{"30.0%", "24.8"}) {
		t.Errorf("the summary has %v", row)
	}
}

func TestALongTimelineIsAveragedByRequests(t *testing.T) {
	r := sample(2)
	for i := range uint64(maxSteps) {
		r.Timeline = append(r.Timeline,
			results.Point{SoFar: 4*i + 1, Summary: metric.Summary{}.With(metric.Requests, 1).With(metric.HitRatio, 1)},
			results.Point{SoFar: 4*i + 4, Summary: metric.Summary{}.With(metric.Requests, 3).With(metric.HitRatio, 0)})
	}
	course := timeline([]*results.Run{r}, metric.HitRatio, requestsSoFar)
	if len(course) != maxSteps || course[1] != (chart.Point{X: 8, Y: 0.25}) {
		t.Errorf("%d points, beginning %v", len(course), course[:2])
	}
}

func write(t *testing.T, dir string, sources ...Source) string {
	t.Helper()
	if err := Write(dir, sources...); err != nil {
		t.Fatal(err)
	}
	text, err := os.ReadFile(filepath.Join(dir, FileName))
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func TestNotices(t *testing.T) {
	plain := write(t, t.TempDir(), folder("a", sample(1)))
	doubtful := folder("a",
		sample(2, func(r *results.Run) {
			r.Config.Quick = true
			r.Config.Resolved.Description = "a stand-in for Geant"
			r.NoYardsticks = "too many contents"
			r.Fidelity = results.Fidelity{Reasons: []string{"it was late"}, SuggestedRate: 400}
		}),
		sample(2, strategy("lcd"), func(r *results.Run) {
			r.Partial, r.Error = true, "interrupted"
			r.Summary = r.Summary.With(metric.Requests, 40).With(metric.Failed, 3)
		}))
	doubtful.File.Partial = true
	page := write(t, t.TempDir(), doubtful)
	for _, want := range []string{
		"Quick run.", "Partial results.", "lcd, seed 1 ended after 40 of 100 requests: interrupted",
		"lce, seed 1: it was late; try --rate 400",
		"lcd, seed 1: 3 of 40", "line is a stand-in for Geant", "too many contents",
		"lcd (partial)", "lce (did not keep up)",
	} {
		if !strings.Contains(page, want) {
			t.Errorf("the report does not say %q", want)
		}
	}
	if strings.Contains(plain, "<aside") {
		t.Error("a sound run has a notice")
	}
}

func TestFileNamesAreSafeAndDistinct(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		names, seen := fileNames{}, map[string]bool{}
		awkward := []string{"../..", "/etc", `C:\x`, "A", "a", "a-2", "-rf", strings.Repeat("long", 99)}
		text := rapid.OneOf(rapid.String(), rapid.SampledFrom(awkward))
		for _, given := range rapid.SliceOf(text).Draw(t, "names") {
			name := names.take(given, "topology", given)
			if !plotFile.MatchString(name+".svg") || name[0] == '-' || len(name) > 120 || seen[name] {
				t.Fatalf("%q gets the name %q", given, name)
			}
			seen[name] = true
		}
	})
}

func TestARebuildRemovesOnlyItsOwnStalePlots(t *testing.T) {
	dir := t.TempDir()
	plots := filepath.Join(dir, plotsName)
	write(t, dir, folder("a", sample(2, strategy("old"))))
	ledger, _ := os.ReadFile(filepath.Join(plots, ledgerName))
	for name, content := range map[string]string{
		"topology-old.svg": "edited by the user", "mine.svg": "", "../outside.svg": "",
		ledgerName: string(ledger) + ledgerLine("../outside.svg", nil),
	} {
		if err := os.WriteFile(filepath.Join(plots, name), []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	page := write(t, dir, folder("a", sample(2, strategy("new"))))
	for name, want := range map[string]bool{
		"topology-old.pdf": false,
		"topology-old.svg": true,
		"mine.svg":         true,
		"../outside.svg":   true,
		"topology-new.pdf": true,
	} {
		if _, err := os.Stat(filepath.Join(plots, name)); (err == nil) != want {
			t.Errorf("%s exists: %v", name, !want)
		}
	}
	for _, link := range regexp.MustCompile(`href="(plots/[^"]*)"`).FindAllStringSubmatch(page, -1) {
		if _, err := os.Stat(filepath.Join(dir, link[1])); err != nil {
			t.Error(err)
		}
	}
}

func thousandRuns() Source {
	var strategies, sizes, exponents []change
	for i := range 20 {
		sizes = append(sizes, cache(fmt.Sprint(i+1)))
		exponents = append(exponents, alpha(float64(i)/10))
	}
	for _, name := range []string{"lce", "lcd", "betw"} {
		strategies = append(strategies, strategy(name))
	}
	return folder("a", grid(exponents, sizes, strategies)...)
}

func TestLargeResultsStaySmallAndSayWhatIsLeftOut(t *testing.T) {
	page := write(t, t.TempDir(), thousandRuns())
	if len(page) > 2<<20 || !strings.Contains(page, "12 of 20 panels") {
		t.Errorf("1,200 runs take %d bytes, or lose panels without a word", len(page))
	}
	page = write(t, t.TempDir(), folder("a", sample(41_000)))
	listsBusiest := strings.Contains(page, "The 200 busiest of 41,000 routers")
	if len(page) > 200<<10 || !listsBusiest || !strings.Contains(page, ">n40999<") {
		t.Errorf("41,000 routers take %d bytes, or the busiest is not listed", len(page))
	}
}

func TestRingsHoldEveryRouter(t *testing.T) {
	view := buildPage([]Source{folder("a", sample(800))}).Sections[0].Networks[0]
	// n0 to n49 got 10 to 59 Interests, and hit 0, 1, 2, 3 and 4 times in turn.
	want := words("0 to 49", "50", "50", "1,725", "5.8%")
	if view.Picture != nil || len(view.Rings.Rows) != 16 || !slices.Equal(view.Rings.Rows[0][:len(want)], want) {
		t.Errorf("the rings are %v", view.Rings)
	}
}

// Whatever results.Parse lets through must give a report, since results may have been edited or cut.
func FuzzReport(f *testing.F) {
	var whole bytes.Buffer
	if err := folder("a", sample(3), sample(3, cache("5"))).File.Encode(&whole); err != nil {
		f.Fatal(err)
	}
	f.Add(whole.String())
	for _, run := range []string{
		`{}`,
		`{"nodes":[{"id":"a"},{"id":"b"}]}`,
		`{"nodes":[{"id":"a","hits":9},{"id":"a"}],"links":[{"a":"a","b":"a"},{"a":"a","b":"?"}]}`,
		`{"summary":{"hit_ratio":1e308,"hop_reduction":-1e308},"yardsticks":{},"timeline":[{"summary":{"requests":1}},{"summary":{"requests":1}}]}`,
	} {
		f.Add(`{"format":1,"claims":[{"metric":"?"}],"runs":[` + run + `]}`)
	}
	f.Fuzz(func(t *testing.T, text string) {
		file, err := results.Parse("results.json", []byte(text))
		if err != nil || len(file.Runs) == 0 {
			return
		}
		for _, figure := range buildPage([]Source{{Name: "a", File: file}}).figures {
			if _, err := figure.lay().SVG(); err != nil {
				t.Error(err)
			}
		}
	})
}

func BenchmarkWrite(b *testing.B) {
	for name, source := range map[string]Source{
		"1200 runs": thousandRuns(), "41000 routers": folder("a", sample(41_000)),
	} {
		b.Run(name, func(b *testing.B) {
			dir := b.TempDir()
			for b.Loop() {
				if err := Write(dir, source); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
