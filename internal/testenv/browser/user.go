package browser

import (
	"fmt"
	"os"
	"path/filepath"
	"time"

	"github.com/chromedp/chromedp"
)

// Await waits until an expression is true. It gives up in time to say what the page shows instead.
func (tab *Tab) Await(condition string) {
	tab.t.Helper()
	poll := chromedp.Poll[bool]("!!("+condition+")",
		chromedp.WithPollingTimeout(timeout/3), chromedp.WithPollingInterval(20*time.Millisecond))
	if _, err := chromedp.Run(tab.ctx, poll); err != nil {
		text, _ := chromedp.Run(tab.ctx, chromedp.Text("body"))
		tab.t.Fatalf("waiting for %s: %v, with %q on the console and this text:\n%s",
			condition, err, tab.Problems(), text)
	}
}

// AwaitText waits until an element holds a text.
func (tab *Tab) AwaitText(selector, text string) {
	tab.t.Helper()
	tab.Await(fmt.Sprintf("document.querySelector(%q)?.textContent.includes(%q)", selector, text))
}

// Click uses the mouse, so it also finds an element that something else covers.
func (tab *Tab) Click(selector string) {
	tab.t.Helper()
	at := Get(tab, chromedp.Evaluate[[2]float64](fmt.Sprintf(`(e => {
		e.scrollIntoView({block: "nearest"});
		const box = e.getBoundingClientRect();
		return [box.x + box.width / 2, box.y + box.height / 2];
	})(document.querySelector(%q))`, selector)))
	tab.Do(chromedp.MouseClickXY(at[0], at[1]))
}

// Fill gives the field of a name its value, as typing or choosing would.
func (tab *Tab) Fill(name, value string) {
	tab.t.Helper()
	const fill = `Object.assign(document.querySelector("[name=%s]"), {value: %q})
		.dispatchEvent(new Event("input", {bubbles: true}))`
	Get(tab, chromedp.Evaluate[bool](fmt.Sprintf(fill, name, value)))
}

// Picture leaves a screenshot for people to look at, with go test -artifacts.
func (tab *Tab) Picture(name string) {
	tab.t.Helper()
	path := filepath.Join(tab.t.ArtifactDir(), name+".png")
	if err := os.WriteFile(path, Get(tab, chromedp.CaptureScreenshot()), 0o644); err != nil {
		tab.t.Fatal(err)
	}
}
