package main

import (
	"bytes"
	"compress/gzip"
	"encoding/base64"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"github.com/kballard/go-shellquote"

	"github.com/cachenet/cachenet/internal/testenv"
	"github.com/cachenet/cachenet/internal/testenv/browser"
	"github.com/cachenet/cachenet/orchestrator/internal/score/metric"
	"github.com/cachenet/cachenet/orchestrator/internal/score/results"
)

func TestMain(m *testing.M) { testenv.Main(m) }

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

type student struct {
	*browser.Tab
	t       *testing.T
	address string
}

// One build and one browser serve for all, since they are most of the cost.
func TestAStudentsHour(t *testing.T) {
	testenv.NeedProgram(t, "chromium", "chromium-browser", "google-chrome")
	testenv.Programs(t)
	t.Chdir(testenv.Root(t))
	page := filepath.Join(t.TempDir(), "playground.html")
	if err := write(page, "test"); err != nil {
		t.Fatal(err)
	}
	if size := must(os.Stat(page)).Size(); size >= 8e6 {
		t.Errorf("the page has %d bytes", size)
	}
	s := student{Tab: browser.Start(t), t: t}
	s.Do(chromedp.EmulateViewport(1366, 768))
	s.address = s.OpenFile(page)
	s.doHandoutOne()
	s.writeAScript()
	s.compareWithTheCommandLine()
	s.shareOddNames()
	if problems := s.Problems(); len(problems) > 0 {
		t.Error("the console shows", problems)
	}
	for _, url := range s.Requests() {
		if !strings.HasPrefix(url, s.address) && !strings.HasPrefix(url, "data:") && !strings.HasPrefix(url, "blob:") {
			t.Error("the page asked for", url)
		}
	}
}

func (s student) read(expression string) string {
	s.t.Helper()
	return browser.Get(s.Tab, chromedp.Poll[string](expression))
}

func (s student) ask(nodes, content string) {
	s.Fill("nodes", nodes)
	s.Fill("content", content)
	s.Click("#get button")
}

// skipToTheEnd spares the wait for a request to be played.
func (s student) skipToTheEnd(outcomes ...string) {
	s.t.Helper()
	s.Await(`!document.getElementById("story").hidden`)
	for _, outcome := range outcomes {
		s.AwaitText("#outcomes", outcome)
	}
	s.Await(`document.querySelector("#steps tr:last-child").click() ?? true`)
}

func (s student) get(nodes, content string, outcomes ...string) {
	s.t.Helper()
	s.ask(nodes, content)
	s.skipToTheEnd(outcomes...)
}

func (s student) reshape(link int, title, delay, loss, want string) {
	s.t.Helper()
	s.Click(fmt.Sprintf(".link:nth-child(%d)", link))
	s.AwaitText("#details h2", title)
	s.Fill("delay", delay)
	s.Fill("loss", loss)
	s.Click("#details form button")
	s.AwaitText("#details h2", want)
}

// The texts are those of docs/labs/1-first-hit.md.
func (s student) doHandoutOne() {
	s.AwaitText("#about", "5 routers, 4 links")
	s.Click(`[data-id="right"]`)
	s.AwaitText("#details", "via left, 2 hops")
	s.get("alice", "film", "origin hit at server, 3 hops", "Cached at left, right, alice.")

	s.Click("#back")
	s.AwaitText("#whereabouts", "copies at left, right")
	s.Await(`!document.querySelector('.copy[data-id="alice"]')`)
	s.Click("#steps tr:nth-child(4)")
	s.AwaitText("#whereabouts", "no copy; pending at alice, right")
	s.AwaitText("#details", "from alicesent to left")
	s.Await(`[...document.querySelectorAll("#details h3")].slice(0, 3)
		.every((heading) => heading.nextSibling.getBoundingClientRect().bottom < 600)`)
	s.Click("#next")
	s.AwaitText("#steps .current", "left gets the Interest from right")

	s.get("alice", "film", "cache hit at alice, 0 hops", "No new copy")
	s.get("bob", "film", "cache hit at right, 1 hop", "Cached at bob.")
	s.AwaitText("#whereabouts", "copies at left, right, alice, bob")
	s.get("alice", "news", "origin hit")
	s.get("alice", "film", "cache hit at alice")
	s.get("alice", "song", "Evicted film at left, film at right, news at alice.")
	s.AwaitText(`[data-of="alice"]`, "filmsong")
	s.Picture("stores")

	s.reshape(2, "left – right", "20ms", "100%", "loss 100")
	s.Click(`[data-id="right"]`) // before the request, which moves the map
	s.AwaitText("#details h2", "right")
	s.ask("alice", "map")
	s.AwaitText("#details", "/cachenet/server/mapfrom alicesent to left")
	s.reshape(2, "left – right", "600ms", "0", "600.0 ms")
	s.skipToTheEnd("origin hit at server, 3 hops", "retransmission")

	s.reshape(4, "right – bob", "400ms", "0", "400.0 ms")
	s.get("alice,bob", "match",
		"alice: origin hit at server", "bob: aggregated at right", "Cached at left, right, alice, bob.")
}

const coin = "def on_data(router, data):\n    if data.hops == 2 or router.random() < 0.3:\n        router.cache(data)\n"

// hoard takes memory from the first request on.
const hoard = `def on_interest(router, interest):
    router.wake_at(router.now())
def on_timer(router):
    router.state[len(router.state)] = "x" * 5000000
    router.wake_at(router.now() + 0.0002)
`

func (s student) run(script string) {
	s.t.Helper()
	s.Fill("script", script)
	// The last script's mistake may still be moving the button, so a click by position could miss it.
	s.Await(`(document.getElementById("run").click(), true)`)
	s.Await(`!document.getElementById("status").textContent`)
}

func (s student) writeAScript() {
	s.Click("#show-script")
	s.run(strings.Replace(coin, "cache(data)", "cache(dat)", 1))
	s.AwaitText("#mistake", "Line 3: unknown name dat")
	s.AwaitText("#lines .wrong", "cache(dat)")
	s.run("def on_data(router, data):\n    while True:\n        pass\n")
	s.AwaitText("#about", "mine.star")
	s.ask("alice", "film")
	s.AwaitText("#mistake", "endless loop")
	s.run("def on_data(router, data):\n    max(range(2000000000), key=str)\n")
	s.ask("alice", "film")
	s.AwaitText("#mistake", "stopped after 10 seconds")
	s.run(hoard)
	s.ask("alice", "film")
	s.AwaitText("#mistake", "runaway memory")

	s.Fill("script", strings.Replace(coin, "0.3", "0", 1))
	s.Do(chromedp.Navigate(s.address))
	s.AwaitText("#about", "mine.star")
	s.get("alice", "film", "Cached at right.")
}

// saved returns the file that a button hands to the browser.
func (s student) saved(button string) string {
	s.t.Helper()
	s.Await(`(window.saved = null,
		URL.createObjectURL = (blob) => blob.text().then((text) => window.saved = text),
		HTMLAnchorElement.prototype.click = () => {})`)
	s.Click(button)
	return s.read("window.saved")
}

func (s student) compareWithTheCommandLine() {
	s.Click("#show-comparison")
	for name, value := range map[string]string{
		"script": coin, "seed": "7", "counted": "600", "warmup": "100", "repetitions": "2", "replay": "paced",
	} {
		s.Fill(name, value)
	}
	s.Click(`#rivals [value="prl"]`)
	s.Click("#compare")
	s.Await(`document.querySelectorAll("#plot .bar").length == 4`)
	s.Picture("comparison")
	inPage := must(results.Parse("the page", []byte(s.saved("#save-json"))))
	if rows := strings.Count(s.saved("#save-csv"), "\n"); rows != 1+8 || len(inPage.Runs) != 8 {
		s.t.Fatalf("runs.csv has %d lines, and results.json %d runs", rows, len(inPage.Runs))
	}
	words := must(shellquote.Split(s.read(`document.getElementById("run-command").textContent`)))
	s.Click("#show-script")

	command := testenv.Cachenet(s.t, append(words[1:], "--out", "out")...)
	command.Dir = s.t.TempDir()
	if err := os.CopyFS(filepath.Join(command.Dir, "topologies"), os.DirFS("topologies")); err != nil {
		s.t.Fatal(err)
	}
	script := s.saved("#save-script")
	if err := os.WriteFile(filepath.Join(command.Dir, "mine.star"), []byte(script), 0o600); err != nil {
		s.t.Fatal(err)
	}
	if said, err := command.CombinedOutput(); err != nil {
		s.t.Fatalf("%v: %v\n%s", words, err, said)
	}
	native := must(results.Load(filepath.Join(command.Dir, "out")))
	options := cmp.Options{
		cmpopts.SortSlices(func(a, b *results.Run) bool { return a.ID < b.ID }),
		cmpopts.EquateApprox(1e-9, 0),
		cmpopts.IgnoreFields(results.Run{}, "Config", "Timing", "Fidelity"),
	}
	if difference := cmp.Diff(native.Runs, inPage.Runs, options); difference != "" {
		s.t.Errorf("the command line (-) and the page (+) differ:\n%s", difference)
	}
	if first := inPage.Runs[0]; first.Config.Seed != 7 || first.Summary.Count(metric.CacheHits) == 0 {
		s.t.Errorf("with seed %d, the first run counted %+v", first.Config.Seed, first.Summary)
	}
}

func (s student) drop(name, text string) {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	must(w.Write([]byte(text)))
	_ = w.Close() // writing to a buffer cannot fail
	s.Await(fmt.Sprintf(`((dataTransfer) => {
		dataTransfer.items.add(new File([Uint8Array.from(atob(%q), (c) => c.charCodeAt(0))], %q));
		return !dispatchEvent(new DragEvent("drop", {dataTransfer, cancelable: true}));
	})(new DataTransfer())`, base64.StdEncoding.EncodeToString(packed.Bytes()), name))
}

func (s student) shareOddNames() {
	const (
		file     = "<img src=x onerror=alert(1)>.yaml"
		origin   = "<script>alert(2)</script>"
		consumer = "<img/src=x>"
	)
	staysText := func() {
		s.t.Helper()
		s.AwaitText("#about", file)
		s.get(consumer, "<b>", "origin hit at "+origin)
		s.AwaitText("#labels", origin)
		s.Await(`!document.querySelector("img") && document.scripts.length == 4`)
	}
	s.Do(chromedp.Navigate(s.address))
	s.AwaitText("#about", "dumbbell")
	s.drop(file, "links:\n  - a b\nlnks: []\n")
	s.AwaitText("#setup-refusal", file+":3:")
	const topology = "description: %q\nlinks: [{from: %[1]q, to: %q}]\nproducers: [%[1]q]\n"
	s.drop(file, fmt.Sprintf(topology, origin, consumer))
	staysText()
	s.Fill("script", coin+"# "+origin)
	s.Click("#share")
	link := s.read(`document.querySelector("[name=link]").value`)

	// A classmate opens the link, and can go back to their own work.
	s.Click("#afresh")
	s.Fill("script", "# my own")
	s.Do(chromedp.Navigate("about:blank"), chromedp.Navigate(link))
	staysText()
	s.AwaitText("#lines", "# "+origin)
	s.Click("#undo")
	s.AwaitText("#lines", "# my own")
	s.Do(chromedp.Navigate("about:blank"), chromedp.Navigate(link[:len(link)-9]))
	s.AwaitText("#setup-refusal", "cut short")
}
