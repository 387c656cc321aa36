package lab_test

import (
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/cachenet/cachenet/internal/testenv/browser"
	"github.com/cachenet/cachenet/orchestrator/internal/lab/web"
)

func (s *shell) serveWeb() (at web.Addresses) {
	s.run("rm -f web.json; cachenet lab web --json > web.json &")
	s.expect("cat web.json", "…\n}\n")
	if err := json.Unmarshal([]byte(s.run("cat web.json")), &at); err != nil {
		s.Fatal(err)
	}
	return at
}

// oddTopology has ids that would be markup in HTML, and would end a label in the metrics.
const oddTopology = `links: [{from: '<img/src=x>', to: 'a"b\c'}]` + "\nproducers: ['<img/src=x>']\n"

func TestOnlyTheTokenAndThePageItselfAreServed(t *testing.T) {
	t.Parallel()
	s := userShell(t)
	s.save("odd.yaml", oddTopology)
	s.run(`cachenet lab up --topo odd.yaml && cachenet lab get 'a"b\c' 1 && cachenet lab get 'a"b\c' 1`)
	at := s.serveWeb()
	base, token, _ := strings.Cut(at.URL, "/#")
	saved := string(must(os.ReadFile(at.TokenFile)))
	if saved != token || !strings.HasPrefix(base, "http://127.0.0.1:") {
		t.Fatalf("the token file holds %q, and the page is at %s", saved, at.URL)
	}
	client := http.Client{Transport: &http.Transport{DisableKeepAlives: true}}
	ask := func(route, token, host, origin string) (int, string) {
		method, path, _ := strings.Cut(route, " ")
		request := must(http.NewRequest(method, base+path, strings.NewReader(`["node", "a\"b\\c", "stop"]`)))
		request.Host = host
		request.Header.Set("Authorization", "Bearer "+token)
		request.Header.Set("Origin", origin)
		response, err := client.Do(request)
		if err != nil {
			t.Fatal(err)
		}
		defer response.Body.Close()
		return response.StatusCode, string(must(io.ReadAll(response.Body)))
	}
	for _, route := range []string{
		"GET /metrics", "POST /api/network", "POST /api/layout", "POST /api/show",
		"POST /api/get", "POST /api/change", "POST /api/replay",
	} {
		for _, c := range []struct {
			token, host, origin string
			status              int
		}{
			{"", "", "", 401}, {token[1:], "", base, 401},
			{token, "", "http://other.example", 403}, {token, "", "null", 403}, {token, "", "http://127.0.0.1:1", 403},
			{token, "other.example:80", "http://other.example:80", 403},
		} {
			if status, body := ask(route, c.token, c.host, c.origin); status != c.status {
				t.Errorf("%s with %+v: %d %s", route, c, status, body)
			}
		}
	}
	if status, page := ask("GET /", "", "", ""); status != 200 || strings.Contains(page, token) {
		t.Errorf("the page has status %d, or gives the token away", status)
	}
	wantMetrics := func(lines ...string) {
		t.Helper()
		_, metrics := ask("GET /metrics", token, "localhost:9000", "")
		for _, line := range lines {
			if !strings.Contains(metrics, line+"\n") {
				t.Errorf("no %s in:\n%s", line, metrics)
			}
		}
	}
	wantMetrics(
		`cachenet_node_up{lab="default",node="a\"b\\c"} 1`,
		"# TYPE cachenet_hits_total counter",
		`cachenet_hits_total{lab="default",node="a\"b\\c"} 1`,
		`cachenet_link_packets_total{lab="default",a="<img/src=x>",b="a\"b\\c"} 2`)
	if status, body := ask("POST /api/change", token, "", base); status != 200 {
		t.Errorf("with the token: %d %s", status, body)
	}
	wantMetrics(`cachenet_node_up{lab="default",node="a\"b\\c"} 0`)
}

type page struct {
	*browser.Tab
	t *testing.T
}

func (p page) open(s *shell, settings string, nodes, links int) {
	p.t.Helper()
	p.Do(chromedp.Navigate("about:blank"))
	s.run("cachenet lab down; wait; cachenet lab up " + settings)
	p.Do(chromedp.Navigate(s.serveWeb().URL))
	p.Await(fmt.Sprintf(`document.querySelectorAll(".node [fill]").length == %d &&
		document.querySelectorAll(".link").length == %d && !location.hash`, nodes, links))
	p.Await(`(map => [...document.querySelectorAll(".node")].map(e => e.getBoundingClientRect()).every(
		b => b.width > 4 && b.left >= map.left && b.right <= map.right && b.top >= map.top && b.bottom <= map.bottom)
	)(document.getElementById("map").getBoundingClientRect())`)
}

func TestThePage(t *testing.T) {
	t.Parallel()
	s, p := userShell(t), page{browser.Start(t), t}
	p.Do(chromedp.EmulateViewport(1440, 860))

	p.open(s, "--topo bintree --strategy lcd --catalog 300 --cache 10 --alpha 1", 64, 63)
	p.Fill("requests", "3000")
	p.Fill("rate", "3000")
	p.Click("#replay button")
	p.AwaitText("#replayed", "3,000 requests: hit ratio")
	p.Await(`new Set([...document.querySelectorAll(".body")].map(e => getComputedStyle(e).fill)).size > 5`)
	p.Await(`new Set([...document.querySelectorAll(".wire")].map(e => e.getAttribute("stroke-width"))).size > 5`)
	p.Click(`[data-id="n31"]`)
	p.AwaitText("#details", "via n15, 5 hops")
	p.Fill("content", "film")
	p.Click("#get button")
	p.Await(`document.querySelector("#packets circle.interest") && !document.querySelector("#trail .data")`)
	p.Await(`document.querySelector("#packets circle.data")`)
	p.Picture("bintree")
	p.Await(`document.getElementById("story").dataset.state == "played"`)
	p.Await(`document.querySelectorAll("#trail .interest").length > 4 &&
		document.querySelectorAll("#trail .interest").length == document.querySelectorAll("#trail .data").length`)
	p.AwaitText("#story", "From n31: origin hit at origin-n")
	p.AwaitText("#labels", "cached")
	p.Click("#toggle")
	p.Await(`document.querySelector('.stopped[data-id="n31"]')`)
	s.expect("cachenet lab show n31 | head -n1", "n31 (consumer, stopped)\n")
	p.Click(".link:has(title):nth-child(1)")
	p.AwaitText("#details", "Take down")
	p.Click("#toggle")
	p.Await(`document.querySelector(".link.down")`)
	s.expect("cachenet lab show | grep -c 'is down'", "1\n")
	p.Picture("bintree-broken")

	p.open(s, "--topo att --strategy prl --catalog 500", 157, 393)
	s.run("cachenet lab replay --requests 4000 --rate 4000; cachenet lab get seattle-ar1 film")
	p.Click(`[data-id="atlanta-bb1"]`)
	p.AwaitText("#details", "trails")
	p.Await(`document.querySelectorAll("#trail .data").length > 2`) // a request from the terminal is played too
	p.AwaitText("#whereabouts", "Content film")
	p.Await(`document.querySelectorAll("#labels .hub").length > 4`)
	p.Picture("att")

	town := must(filepath.Abs(docs + "labs/town.yaml"))
	p.open(s, "--topo "+town+" --strategy cls:threshold=0 --cache 2 --hosts library", 8, 8)
	s.run("for i in 1 2 3; do cachenet lab get school film; done")
	p.AwaitText("#whereabouts", "copies at town; trails at core, metro")
	p.Await(`document.querySelectorAll("#signposts path").length == 2 &&
		document.querySelector('.copy[data-id="town"]') && document.querySelector('.host[data-id="host-library"]')`)
	p.AwaitText(`[data-of="town"] .slot`, "film")
	p.Picture("town")

	s.save("odd.yaml", oddTopology)
	p.open(s, "--topo odd.yaml", 2, 1)
	p.Click("#get button")
	p.AwaitText("#story", "origin hit at <img/src=x>")
	p.Await(`!document.querySelector("img")`)
	// Among these shares are halves that are exact, as 1/16, and that only seem so, as 1163/2000.
	const whole = 2000
	const shares = `(import("./dom.js").then((dom) => {
		window.shares = Array.from({length: %d}, (_, i) => dom.percent(i / %[1]d))
	}), window.shares)`
	shown := browser.Get(p.Tab, chromedp.Poll[[]string](fmt.Sprintf(shares, whole)))
	for i := range whole {
		if want := fmt.Sprintf("%.1f%%", 100*(float64(i)/whole)); shown[i] != want {
			t.Errorf("the page shows %d of %d as %s, and the terminal as %s", i, whole, shown[i], want)
		}
	}
	s.run("cachenet lab reload --strategy lcd")
	p.AwaitText("#about", "lcd with lru")
	if problems := p.Problems(); len(problems) > 0 {
		t.Error("the console shows", problems)
	}
	for _, url := range p.Requests() {
		if !strings.HasPrefix(url, "http://127.0.0.1:") && !strings.HasPrefix(url, "data:") {
			t.Error("the page asked for", url)
		}
	}
	p.Fill("nodes", "nobody")
	p.Click("#get button")
	p.AwaitText("#refusal", "unknown router")
	s.run("cachenet lab down")
	p.AwaitText("#trouble", "down")
}
