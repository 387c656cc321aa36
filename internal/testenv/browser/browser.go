// Package browser opens pages in a headless Chromium, for tests.
package browser

import (
	"context"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"

	"github.com/cachenet/cachenet/internal/testenv"
)

// timeout is far more than any page needs, for the sake of loaded machines.
const timeout = 3 * time.Minute

// Tab is an open page, and what it has done so far.
type Tab struct {
	t   testing.TB
	ctx context.Context

	mu                 sync.Mutex
	problems, requests []string
}

// Start opens an empty tab, or skips the test where there is no Chromium. The browser can reach
// only files and this machine's loopback, and ends with the test.
func Start(t testing.TB) *Tab {
	t.Helper()
	// The defaults turn off background networking, sync and the like.
	options := append(slices.Clone(chromedp.DefaultExecAllocatorOptions[:]),
		chromedp.ExecPath(testenv.NeedProgram(t, "chromium", "chromium-browser", "google-chrome")),
		chromedp.NoSandbox, // it needs user namespaces, and refuses root; the pages are our own
		chromedp.DisableGPU, chromedp.WindowSize(1280, 900), chromedp.WSURLReadTimeout(timeout),
		chromedp.Flag("disable-component-update", true), chromedp.Flag("no-proxy-server", true),
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1"))
	ctx, cancel := context.WithTimeout(context.Background(), timeout)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewExecAllocator(ctx, options...)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewContext(ctx)
	t.Cleanup(cancel)
	tab := &Tab{t: t, ctx: ctx}
	tab.Do()
	if err := chromedp.Listen(ctx, tab.onEvent); err != nil {
		t.Fatal("in the browser:", err)
	}
	return tab
}

func (tab *Tab) onEvent(event any) {
	tab.mu.Lock()
	defer tab.mu.Unlock()
	switch e := event.(type) {
	case *network.EventRequestWillBeSent:
		tab.requests = append(tab.requests, e.Request.URL)
	case *runtime.EventExceptionThrown:
		problem := e.ExceptionDetails.Text
		if thrown := e.ExceptionDetails.Exception; thrown != nil {
			problem += " " + thrown.Description
		}
		tab.problems = append(tab.problems, problem)
	case *runtime.EventConsoleAPICalled:
		if e.Type == runtime.ConsoleAPICalledTypeError && len(e.Args) > 0 {
			problem := fmt.Sprintf("console.error: %s%s", e.Args[0].Value, e.Args[0].Description)
			tab.problems = append(tab.problems, problem)
		}
	case *log.EventEntryAdded:
		if e.Entry.Level == log.EntryLevelError {
			tab.problems = append(tab.problems, e.Entry.Text)
		}
	}
}

// Do carries out steps, and fails the test if one fails.
func (tab *Tab) Do(steps ...chromedp.Action[chromedp.Void]) {
	tab.t.Helper()
	Get(tab, chromedp.Steps(steps...))
}

// Get returns the value of an action, such as chromedp.Evaluate, and fails the test if it has none.
func Get[T any](tab *Tab, action chromedp.Action[T]) T {
	tab.t.Helper()
	value, err := chromedp.Run(tab.ctx, action)
	if err != nil {
		tab.t.Fatal("in the browser:", err)
	}
	return value
}

// OpenFile loads a page from the disk, and returns its URL.
func (tab *Tab) OpenFile(path string) string {
	tab.t.Helper()
	path, err := filepath.Abs(path)
	if err == nil {
		_, err = os.Stat(path)
	}
	if err != nil {
		tab.t.Fatal(err)
	}
	address := (&url.URL{Scheme: "file", Path: filepath.ToSlash(path)}).String()
	tab.Do(chromedp.Navigate(address))
	return address
}

// Problems lists the errors on the console and the uncaught exceptions.
func (tab *Tab) Problems() []string { return tab.read(&tab.problems) }

// Requests lists every URL that was asked for, the page's own included.
func (tab *Tab) Requests() []string { return tab.read(&tab.requests) }

func (tab *Tab) read(list *[]string) []string {
	tab.mu.Lock()
	defer tab.mu.Unlock()
	return slices.Clone(*list)
}
