package host

import (
	"errors"
	"slices"
	"testing"

	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/internal/node/link"
	"github.com/cachenet/cachenet/node/strategy"
)

// panicky caches everything, but panics at the Data of item 13.
type panicky struct {
	strategy.Base
	router strategy.Router
}

func (s panicky) OnData(data *strategy.Data) {
	if data.Key == strategy.Key(itemName(13).Key()) {
		panic("unlucky")
	}
	s.router.Cache(data)
}

func lineOf(routers int, newStrategy func(strategy.Router, strategy.Params) strategy.Strategy) *control.Setup {
	setup := line(routers, "", link.Shape{})
	for i := range setup.Routers {
		setup.Routers[i].Forwarder.LoadedStrategy = &strategy.Choice{Definition: strategy.Definition{New: newStrategy}}
	}
	return setup
}

func TestAPanicRestartsOnlyItsRouter(t *testing.T) {
	newPanicky := func(r strategy.Router, _ strategy.Params) strategy.Strategy { return panicky{router: r} }
	r := newRig(t, lineOf(3, newPanicky))
	r.get(2, 1)
	r.wantGet(2, 13, control.Failed, 0)
	wantEqual(t, "events", r.Events, []control.Event{{Kind: control.Diagnostics, ID: 1, Outcome: control.Failed}})
	fault := r.takeDiagnostics().Fault
	if fault == nil || fault.Router != "n1" || fault.Request != "/cachenet/n0/13" || fault.Cause != "panic: unlucky" {
		t.Errorf("the fault is %+v", fault)
	}
	r.wantGet(2, 1, control.CacheHit, 0)
	r.wantGet(1, 1, control.OriginHit, 1)
}

func TestAPanicAtBootIsAFault(t *testing.T) {
	_, err := New(lineOf(2, func(strategy.Router, strategy.Params) strategy.Strategy { panic("early") }), nil)
	if fault, ok := errors.AsType[*control.Fault](err); !ok || fault.Router != "n0" || fault.Request != "" {
		t.Errorf("got %#v", err)
	}
}

func TestTheFirstScriptErrorIsKeptUntilAReplyCarriesIt(t *testing.T) {
	r := newRig(t, scriptedLine(3, "def on_data(router, data):\n    fail('no')\n"))
	r.wantGet(2, 7, control.OriginHit, 2)
	wantEqual(t, "with a ping", r.do(control.Command{Op: control.OpPing}).Fault, nil)
	wantEqual(t, "fault", r.takeDiagnostics().Fault, &control.Fault{
		File: "mine.star", Line: 2, Cause: "fail: no", Hook: "on_data", Router: "n1", Request: "/cachenet/n0/7",
	})
	wantEqual(t, "with the next reply", r.takeDiagnostics().Fault, nil)
}

func TestPrintingIsLimitedForTheWholeRun(t *testing.T) {
	r := newRig(t, scriptedLine(2, "def on_data(router, data):\n    print('a\\nb')\n"))
	for item := range 2 * control.MaxPrinted {
		r.get(1, item)
	}
	wantEqual(t, "events", r.Events, []control.Event{{Kind: control.Diagnostics, ID: 1}})
	wantEqual(t, "printed", r.takeDiagnostics().Printed, slices.Repeat([]string{"n1: a b"}, control.MaxPrinted+1))
	r.Print("more", false)
	wantEqual(t, "printed later", r.takeDiagnostics().Printed, nil)
}

func TestBlameFindsTheSchemesLine(t *testing.T) {
	frame := func(function, position string) string { return function + "(0x1)\n\t" + position + " +0x1d\n" }
	own := func(function, position string) string { return frame(module+function, module+position) }
	recovering := own("internal/node/host.(*router).panicked", "internal/node/host/fault.go:1") +
		frame("panic", "runtime/panic.go:2")
	hook := own("node/strategy.(*mine).OnData", "node/strategy/mine.go:30")
	pipeline := own("internal/node/forwarder.(*Forwarder).satisfy", "internal/node/forwarder/data.go:40")
	inHook := control.Fault{File: "node/strategy/mine.go", Line: 30, Hook: "OnData"}
	for name, c := range map[string]struct {
		frames string
		want   control.Fault
	}{
		"in the hook":        {hook, inHook},
		"in Go's library":    {frame("slices.Max[...]", "slices/sort.go:3") + hook, inHook},
		"in a table":         {own("node/table.(*Table[...]).Use", "node/table/table.go:4") + hook, inHook},
		"in a parameter":     {own("node/strategy.Params.Float", "node/strategy/registry.go:5") + hook, inHook},
		"outside every hook": {"", control.Fault{File: "internal/node/forwarder/data.go", Line: 40}},
		"in the scheme's helper": {
			frame("example.com/mine.score", "example.com/mine/score.go:6") + hook,
			control.Fault{File: "example.com/mine/score.go", Line: 6, Hook: "OnData"},
		},
	} {
		stack := "goroutine 1 [running]:\n" + recovering + c.frames + pipeline
		wantEqual(t, name, *Blame([]byte(stack)), c.want)
	}
}
