package host

import (
	"fmt"
	"runtime/debug"
	"strconv"
	"strings"

	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/internal/node/packet"
)

// fail keeps the first fault, with the router and the packet that met it.
func (h *Host) fail(fault *control.Fault) {
	if h.news.fault != nil {
		return
	}
	r, p := h.running, h.shared.Handling
	if fault.Router = r.config.Forwarder.Plan.ID; p != nil && p.Flags&packet.Message == 0 {
		fault.Request = p.Name().String()
	}
	h.news.fault = fault
	h.Events = append(h.Events, control.Event{Kind: control.News, ID: uint32(r.number), Outcome: control.Failed})
}

// enter says whose code runs next, for something other than a packet. The caller defers leave.
func (r *router) enter() { r.host.running, r.host.shared.Handling = r, nil }

// leave turns a panic into a fault.
func (r *router) leave() { r.restart(recover()) }

// restart replaces the forwarder after a panic, since it may be halfway through a change.
func (r *router) restart(cause any) {
	if cause != nil {
		r.panicked(cause)
		_ = r.boot() // it has booted before
	}
}

func (r *router) panicked(cause any) {
	fault := Blame(debug.Stack())
	fault.Cause = fmt.Sprint("panic: ", cause)
	r.host.fail(fault)
}

const module = "github.com/cachenet/cachenet/"

// Blame finds in one goroutine's stack the hook of a Go scheme that it is in, and the innermost line of that scheme.
// Outside any hook, it gives the innermost line of cachenet.
func Blame(stack []byte) *control.Fault {
	_, frames, _ := strings.Cut(string(stack), "\n")
	if _, below, found := strings.Cut(frames, "\npanic("); found {
		frames = "panic(" + below
	}
	type frame struct{ function, place string }
	var inner []frame
	fault := &control.Fault{}
	for lines := strings.Split(frames, "\n"); len(lines) > 1; lines = lines[2:] {
		f := frame{lines[0][:max(0, strings.LastIndex(lines[0], "("))], strings.TrimSpace(lines[1])}
		if last := len(inner) - 1; last >= 0 && strings.HasPrefix(f.function, module+"internal/node/forwarder.") && isScheme(inner[last].function) {
			fault.Hook = inner[last].function[strings.LastIndex(inner[last].function, ".")+1:]
			break
		}
		inner = append(inner, f)
	}
	for _, f := range inner {
		if fault.Hook != "" && isScheme(f.function) || fault.Hook == "" && strings.HasPrefix(f.function, module) {
			place, _, _ := strings.Cut(f.place, " +0x")
			if colon := strings.LastIndex(place, ":"); colon > 0 {
				fault.File = strings.TrimPrefix(place[:colon], module)
				fault.Line, _ = strconv.Atoi(place[colon+1:])
			}
			break
		}
	}
	return fault
}

// isScheme reports whether a function is neither cachenet's machinery nor, by the look of its path, Go's own.
func isScheme(function string) bool {
	root, _, _ := strings.Cut(function, "/")
	if root == function {
		root, _, _ = strings.Cut(function, ".")
	}
	const standard = " bufio bytes cmp container encoding errors fmt hash internal io iter maps math os panic reflect runtime slices sort strconv strings sync syscall time unicode "
	if receiver, ok := strings.CutPrefix(function, module+"node/strategy."); ok {
		return !strings.HasPrefix(receiver, "Params.") && !strings.HasPrefix(receiver, "(*Fields).") // they panic for their callers
	}
	return !strings.Contains(standard, " "+root+" ") && !strings.HasPrefix(function, module+"internal/") &&
		!strings.HasPrefix(function, module+"node/table.")
}
