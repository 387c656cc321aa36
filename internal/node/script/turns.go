package script

import "go.starlark.net/starlark"

// The interpreter counts its steps, so a plain endless loop or recursion is an ordinary error: it comes at once, at
// the same point on every machine, and costs no process. The package limit catches every other runaway.
//
// A turn is one iteration of a loop, or one function call.
const (
	maxTurns     = 1_000_000
	turnsPerItem = 20 // more for each slot of the store and each entry of a table
	maxCallDepth = 1000

	stepsPerTurn  = 10
	stepsPerCheck = 1000 * stepsPerTurn
)

func (m *machine) resetTurns() {
	m.thread.Steps = 0
	m.thread.SetMaxExecutionSteps(stepsPerCheck)
	m.turns = 0
}

// checkTurns runs every stepsPerCheck steps, and cancels a call that is over a limit.
func (m *machine) checkTurns(thread *starlark.Thread) {
	if m.turns == 0 {
		m.turns = maxTurns + turnsPerItem*m.current.items()
	}
	switch {
	case thread.CallStackDepth() > maxCallDepth:
		m.overrun = mistake("give the recursion a case that ends it",
			"endless recursion: calls are nested more than %d deep", maxCallDepth)
	case thread.Steps/stepsPerTurn >= uint64(m.turns):
		m.overrun = mistake("see that the loop ends, and does not go through more than it must",
			"endless loop: stopped after %d turns", m.turns)
	default:
		thread.SetMaxExecutionSteps(thread.Steps + stepsPerCheck)
		return
	}
	thread.Cancel(m.overrun.Cause)
}

// items counts the store's slots and the tables' entries. The top level, which has no instance, has none.
func (in *instance) items() int {
	if in == nil {
		return 0
	}
	items := in.capacity
	for _, t := range in.tables {
		items += t.entries.Len()
	}
	return items
}
