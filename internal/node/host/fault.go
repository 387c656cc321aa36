package host

import (
	"fmt"
	"runtime/debug"
	"slices"
	"strconv"
	"strings"

	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/internal/node/packet"
)

// fail records a fault, with the router and the packet that met it. Only the first is kept.
func (h *Host) fail(fault *control.Fault) {
	if h.diagnostics.fault != nil {
		return
	}
	r, p := h.running, h.shared.Handling
	fault.Router = r.config.Forwarder.Plan.ID
	if p != nil && p.Flags&packet.Message == 0 {
		fault.Request = p.Name().String()
	}
	h.diagnostics.fault = fault
	h.Events = append(h.Events, control.Event{Kind: control.Diagnostics, ID: uint32(r.number), Outcome: control.Failed})
}

// enter marks r as running, for work other than handling a packet. The caller defers leave.
func (r *router) enter() { r.host.running, r.host.shared.Handling = r, nil }

// leave turns a panic into a fault.
func (r *router) leave() { r.restart(recover()) }

// restart repositions the forwarder after a panic, since it may be halfway through a change.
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

// Blame locates a fault from one goroutine's stack trace. Inside a hook of a Go strategy or policy, it gives that hook
// and the scheme's innermost line. Outside any hook, it gives the innermost line of cachenet.
func Blame(stack []byte) *control.Fault {
	_, frames, _ := strings.Cut(string(stack), "\n")
	if _, below, found := strings.Cut(frames, "\npanic("); found {
		frames = "panic(" + below
	}
	type frame struct{ function, position string }
	var inner []frame
	fault := &control.Fault{}
	for lines := strings.Split(frames, "\n"); len(lines) > 1; lines = lines[2:] {
		f := frame{lines[0][:max(0, strings.LastIndex(lines[0], "("))], strings.TrimSpace(lines[1])}
		inForwarder := strings.HasPrefix(f.function, module+"internal/node/forwarder.")
		if last := len(inner) - 1; inForwarder && last >= 0 && isScheme(inner[last].function) {
			fault.Hook = inner[last].function[strings.LastIndex(inner[last].function, ".")+1:]
			break
		}
		inner = append(inner, f)
	}
	for _, f := range inner {
		if fault.Hook != "" && isScheme(f.function) || fault.Hook == "" && strings.HasPrefix(f.function, module) {
			position, _, _ := strings.Cut(f.position, " +0x")
			if colon := strings.LastIndex(position, ":"); colon > 0 {
				fault.File = strings.TrimPrefix(position[:colon], module)
				fault.Line, _ = strconv.Atoi(position[colon+1:])
			}
			break
		}
	}
	return fault
}

// standardPackages are the roots of the standard library that may appear in a hook's stack.
var standardPackages = []string{
	"bufio", "bytes", "cmp", "container", "encoding", "errors", "fmt", "hash", "internal", "io", "iter", "maps", "math",
	"os", "panic", "reflect", "runtime", "slices", "sort", "strconv", "strings", "sync", "syscall", "time", "unicode",
}

// isScheme reports whether a function belongs to a strategy or policy, and not to cachenet's core or to Go.
func isScheme(function string) bool {
	root, _, _ := strings.Cut(function, "/")
	if root == function {
		root, _, _ = strings.Cut(function, ".")
	}
	if receiver, ok := strings.CutPrefix(function, module+"node/strategy."); ok {
		// These helpers panic for their caller's mistake.
		return !strings.HasPrefix(receiver, "Params.") && !strings.HasPrefix(receiver, "(*Fields).")
	}
	return !slices.Contains(standardPackages, root) && !strings.HasPrefix(function, module+"internal/") &&
		!strings.HasPrefix(function, module+"node/table.")
}
