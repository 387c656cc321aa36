package script

import (
	"errors"
	"math/rand/v2"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"github.com/cachenet/cachenet/internal/limit"
	"github.com/cachenet/cachenet/node/strategy"
)

// machine runs one script for all the routers of a host, one hook at a time.
type machine struct {
	source   Source
	kind     *kind
	hooks    []*starlark.Function // indexed as the kind's; nil where the script has none
	thread   starlark.Thread
	limited  limit.Script
	print    func(line string)
	console  Console
	failures int
	// untilMeasure is the calls that are left before the console measures the routers again.
	untilMeasure int

	// subject is every hook's first argument. It stands for whichever router is current.
	subject starlark.Value
	current *instance
	args    [3]starlark.Value
	hook    int // the innermost that is running, or else the last that did

	turns   int    // that the running call may take; 0 until its first check
	overrun *Error // why the interpreter was cancelled
	// runaway is that error with its place. No more hooks run, as each would take as long to stop.
	runaway *Error

	keys boxedKeys
}

// instance is what one router keeps between hooks.
type instance struct {
	capacity int
	bytes    int64 // of a policy's store
	random   *rand.Rand
	state    *starlark.Dict
	tables   []*table
	show     func(name string, table strategy.Table) // nil for a policy
}

func newMachine(source Source, k *kind) *machine {
	m := &machine{source: source, kind: k}
	m.thread.Print = func(_ *starlark.Thread, line string) { m.print(line) }
	m.thread.OnMaxSteps = m.checkTurns
	m.limited.Locate = m.locate
	return m
}

func (m *machine) attach(console Console) {
	m.console = console
	m.print = func(line string) { console.Print(line) }
}

func (m *machine) fail(fault *Error) {
	m.failures++
	m.console.Fail(fault)
}

// call runs a hook that the script has, with as many of a and b as it takes. It returns None if that fails.
func (m *machine) call(in *instance, hook int, a, b starlark.Value) starlark.Value {
	if m.runaway != nil {
		m.fail(m.runaway)
		return starlark.None
	}
	outermost := m.current == nil
	if outermost {
		m.current = in
		m.resetTurns()
		m.countCall()
	}
	defer limit.Leave(limit.Enter(&m.limited))
	outerHook := m.hook
	m.hook = hook
	m.args = [3]starlark.Value{m.subject, a, b}
	args := m.args[:]
	if a == nil {
		args = args[:1]
	} else if b == nil {
		args = args[:2]
	}
	result, err := starlark.Call(&m.thread, m.hooks[hook], args, nil)
	if err != nil {
		result = starlark.None
		fault := m.explainRun(err)
		if m.overrun != nil {
			m.runaway = fault
		}
		m.report(hook, fault)
	}
	if outermost {
		m.current = nil
	} else {
		m.hook = outerHook
	}
	return result
}

func (m *machine) countCall() {
	m.untilMeasure--
	if m.untilMeasure < 0 {
		m.untilMeasure = m.console.Measure()
	}
}

// locate gives the innermost line that is running or, between calls, the first of the last hook.
func (m *machine) locate(status *limit.Status) {
	status.File = m.source.File
	if m.subject != nil && m.hooks[m.hook] != nil {
		status.Hook = m.kind.hooks[m.hook].name
		status.Line = int(m.hooks[m.hook].Position().Line)
	}
	for _, frame := range m.thread.CallStack() {
		if frame.Pos.Line > 0 {
			status.Line = int(frame.Pos.Line)
		}
	}
}

func (m *machine) report(hook int, fault *Error) {
	fault.Hook = m.kind.hooks[hook].name
	m.fail(fault)
}

// reject reports a fault of a hook as a whole, such as what it returned.
func (m *machine) reject(hook int, fault *Error) {
	m.report(hook, m.at(m.hooks[hook].Position(), fault))
}

func (m *machine) at(position syntax.Position, fault *Error) *Error {
	return &Error{
		File:   m.source.File,
		Line:   int(position.Line),
		Column: int(position.Col),
		Cause:  fault.Cause,
		Cure:   fault.Cure,
	}
}

// explainRun reports an error at the innermost line of the script.
func (m *machine) explainRun(err error) *Error {
	var position syntax.Position
	if failed, ok := errors.AsType[*starlark.EvalError](err); ok {
		for _, frame := range failed.CallStack {
			if frame.Pos.Line > 0 {
				position = frame.Pos
			}
		}
	}
	if m.overrun != nil {
		return m.at(position, m.overrun)
	}
	if fault, ok := errors.AsType[*Error](err); ok {
		return m.at(position, fault)
	}
	return m.at(position, m.adviseOnRun(err.Error()))
}

// boxedKeys caches keys as Starlark integers. Otherwise each router would allocate a request's key again,
// and convert it back from a big number.
type boxedKeys struct {
	latest boxedKey
	recent [64]boxedKey
}

type boxedKey struct {
	key   uint64
	value starlark.Int
	made  bool
}

func (b *boxedKeys) box(key uint64) starlark.Value {
	if b.latest.key != key || !b.latest.made {
		boxed := &b.recent[key%uint64(len(b.recent))]
		if boxed.key != key || !boxed.made {
			*boxed = boxedKey{key, starlark.MakeUint64(key), true}
		}
		b.latest = *boxed
	}
	return b.latest.value
}

func (b *boxedKeys) unbox(whole starlark.Int) (key uint64, fits bool) {
	if b.latest.made && whole == b.latest.value {
		return b.latest.key, true
	}
	return whole.Uint64()
}
