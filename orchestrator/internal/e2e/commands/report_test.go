package commands

import (
	"bytes"
	"encoding/csv"
	"encoding/xml"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/cachenet/cachenet/internal/testenv"
	"github.com/cachenet/cachenet/internal/testenv/browser"
	"github.com/cachenet/cachenet/orchestrator/internal/e2e"
	"github.com/cachenet/cachenet/orchestrator/internal/score/metric"
)

// The yardsticks are worked out from the requests alone, so real forwarders are an outside check on them.
func TestLCEWithHugeCachesMeetsTheYardsticks(t *testing.T) {
	for _, network := range [][]string{
		{"--topo", "att"},
		{"--topo", "att", "--shift-every", "2000"},
		{"--topo", "att", "--producers", "random:5", "--routing", "delay", "--chunks", "3", "--shift-every", "2000"},
		{"--topo", "bintree", "--producers", "all", "--consumers", "all"},
		{"--topo", "kary", "--shift-every", "500", "--shift-by", "7"},
	} {
		t.Run(fmt.Sprint(network), func(t *testing.T) {
			args := append(network, "--runtime", "sim", "--replay", "lockstep", "--catalog", "500", "--cache", "100%",
				"--requests", "3000", "--warmup", "0", "--warmup", "1000")
			for _, r := range e2e.Run(t, args...) {
				y, s := r.Yardsticks, r.Summary
				if y == nil {
					t.Fatalf("%s has no yardsticks", r.Label())
				}
				// True rates give no copy to a router whose consumers all have one, though a first request
				// would hit it.
				short, maxShort := s.Value(metric.HopReduction)-y.StaticHopReduction, 0.0
				if y.ByTrueRates {
					maxShort = 0.01
				}
				hitRatio := s.Value(metric.HitRatio)
				if y.CeilingHitRatio != hitRatio || y.StaticHitRatio != hitRatio || short < 0 || short > maxShort {
					t.Errorf("%s hits %v and saves %v, and the yardsticks are %+v",
						r.Label(), hitRatio, s.Value(metric.HopReduction), y)
				}
			}
		})
	}
}

var awkwardNames = []string{"<script>", "=1+1", `São Paulo, "BR"`, "</svg><b>&amp;", `$\alpha$ (Łódź\`}

const awkwardTitle = `</title><script>document.title = "run"</script>`

// awkwardResults makes a small sweep whose routers, title, experiment and claim have awkward names.
func awkwardResults(t *testing.T) (out string) {
	t.Helper()
	dir := t.TempDir()
	rows := [][]string{{"source", "target"}}
	for i, name := range awkwardNames[1:] {
		rows = append(rows, []string{awkwardNames[i], name})
	}
	var edges bytes.Buffer
	experiment := fmt.Sprintf(`{title: %[1]q, topo: %[2]q, runtime: sim, producers: "<script>", consumers: all,
		strategy: [lce, lcd], cache: [2, 20],
		catalog: 100, requests: 3000, repetitions: 2,
		claims: [{says: %[1]q, metric: hit_ratio, strategy: lce, above: 0}]}`,
		awkwardTitle, filepath.Join(dir, "net.csv"))
	if err := errors.Join(csv.NewWriter(&edges).WriteAll(rows),
		os.WriteFile(filepath.Join(dir, "net.csv"), edges.Bytes(), 0o600),
		os.WriteFile(filepath.Join(dir, "awkward.yaml"), []byte(experiment), 0o600)); err != nil {
		t.Fatal(err)
	}
	out = filepath.Join(dir, "out #1")
	cmd := testenv.Cachenet(t, "run", filepath.Join(dir, "awkward.yaml"), "--out", out)
	if said, err := cmd.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, said)
	}
	return out
}

func TestReportInABrowser(t *testing.T) {
	tab := browser.Start(t)
	address := tab.OpenFile(filepath.Join(awkwardResults(t), "report.html"))
	texts := func(selector string) []string {
		return browser.Get(tab, chromedp.Evaluate[[]string](fmt.Sprintf(`Array.from(document.querySelectorAll(%q), e => e.textContent.trim())`, selector)))
	}
	const shown = ".view:not([hidden]) "
	wantNames(t, "the table of routers", texts(shown+".routers td:first-child"))
	wantNames(t, "the picture", texts(shown+"svg text"))
	if title := browser.Get(tab, chromedp.Title()); title != awkwardTitle || len(texts("script")) != 1 {
		t.Errorf("the title became %q, and there are %d scripts", title, len(texts("script")))
	}
	claim := texts(".claims td")
	if len(claim) != 4 || !strings.HasPrefix(claim[0], awkwardTitle) ||
		!strings.Contains(claim[2], "±") || claim[3] != "reproduced" {
		t.Errorf("the claim is %q", claim)
	}

	// The Interests run from hundreds to thousands, which sort differently as text.
	interests := func() (numbers []int) {
		tab.Do(chromedp.Click(chromedp.CSS(shown + ".routers th:nth-child(6) button")))
		for _, text := range texts(shown + ".routers td:nth-child(6)") {
			number, _ := strconv.Atoi(strings.ReplaceAll(text, ",", ""))
			numbers = append(numbers, number)
		}
		return numbers
	}
	falling, rising := interests(), interests()
	slices.Reverse(falling)
	if !slices.IsSorted(rising) || !slices.Equal(falling, rising) || rising[0] >= 1000 || slices.Max(rising) < 1000 {
		t.Errorf("sorted, the Interests are %v and %v", falling, rising)
	}
	tab.Do(chromedp.Click(chromedp.CSS(".summary th:first-child button")))
	if got := texts(".summary td:first-child"); !slices.Equal(got, []string{"lcd", "lcd", "lce", "lce"}) {
		t.Errorf("sorted, the strategies are %v", got)
	}
	tab.Do(chromedp.Click(chromedp.CSS(".tabs button:last-child")))
	if got := texts(shown + "svg text:first-of-type"); len(got) != 1 || !strings.HasPrefix(got[0], "lcd") {
		t.Errorf("the second tab shows %q", got)
	}

	problems, requests := tab.Problems(), tab.Requests()
	if len(problems) > 0 || !slices.Equal(requests, []string{address}) {
		t.Errorf("the console has %q, and the page asked for %q", problems, requests)
	}
	// The page's own policy blocks this, which shows that an error would have been heard.
	tab.Do(chromedp.Evaluate[chromedp.Void](`fetch("data:,").catch(() => console.error("blocked"))`,
		chromedp.EvalAwaitPromise))
	if len(tab.Problems()) == 0 {
		t.Error("errors on the console go unheard")
	}
}

func TestLabelsKeepTheirPlacesInAWiderFont(t *testing.T) {
	tab, out := browser.Start(t), filepath.Join(t.TempDir(), "out")
	args := append([]string{"run", "--out", out, "--strategy", "lce,lcd"}, shortRun...)
	if said, err := testenv.Cachenet(t, args...).CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, said)
	}
	const maxGrowth = `(() => {
		const texts = [...document.querySelectorAll("svg text")].filter(text => text.getBBox().width > 0);
		const before = texts.map(text => text.getBBox().width);
		texts.forEach(text => { text.style.fontFamily = "monospace"; text.style.fontWeight = "bold"; });
		if (texts.length < 20) throw new Error("the plots have too few labels");
		return Math.max(...texts.map((text, i) => text.getBBox().width - before[i]));
	})()`
	tab.OpenFile(filepath.Join(out, "report.html"))
	if points := browser.Get(tab, chromedp.Evaluate[float64](maxGrowth)); points > 2 {
		t.Errorf("a label grows by %.1f points", points)
	}
}

func wantNames(t *testing.T, where string, texts []string) {
	t.Helper()
	for _, name := range awkwardNames {
		if !slices.Contains(texts, name) {
			t.Errorf("%s lacks %s among %q", where, name, texts)
		}
	}
}

func TestNamesStayTextInTheFiles(t *testing.T) {
	out := awkwardResults(t)
	read := func(name string) []byte {
		content, err := os.ReadFile(filepath.Join(out, name))
		if err != nil {
			t.Fatal(err)
		}
		return content
	}
	var picture struct {
		Texts []string `xml:"g>text"`
	}
	if err := xml.Unmarshal(read("plots/topology-lce.svg"), &picture); err != nil {
		t.Fatal(err)
	}
	wantNames(t, "the SVG file", picture.Texts)
	for _, name := range []string{"nodes.csv", "links.csv", "timeline.csv"} {
		rows, err := csv.NewReader(bytes.NewReader(read(name))).ReadAll()
		cells := slices.Concat(rows...)
		if err != nil || slices.Contains(cells, "=1+1") || !slices.Contains(cells, "'=1+1") {
			t.Errorf("%s is broken (%v), or has a formula", name, err)
		}
		wantNames(t, name, append(cells, "=1+1"))
	}
	t.Run("PDF", func(t *testing.T) {
		pdf := filepath.Join(out, "plots", "topology-lce.pdf")
		text, err := exec.Command(testenv.NeedProgram(t, "pdftotext"), pdf, "-").CombinedOutput()
		for _, name := range awkwardNames {
			if err != nil || !strings.Contains(string(text), name) || strings.Contains(string(text), "Error") {
				t.Errorf("%s is not in the PDF (%v):\n%s", name, err, text)
			}
		}
	})
}
