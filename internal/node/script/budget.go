package script

import (
	"fmt"
	"time"

	"go.starlark.net/starlark"
)

// Limits on one call of a hook. A turn is one iteration of a loop, or one function call.
const (
	maxTurns     = 1_000_000
	maxAllocated = 32 << 20
	maxCallDepth = 1000
	// Turns are counted, so that a script stops at the same point on every machine. Only one whose
	// single turns are slow, such as searches of an ever longer list, is stopped by the clock.
	maxTime = 3 * time.Second
)

// Limits on the bytes that scripts keep between hooks.
const (
	maxKeptPerRouter  = 32 << 20
	maxKeptPerProcess = 1 << 30
)

// Each slot of the store and each entry of a table raises the limits by this much.
const (
	turnsPerItem = 20
	bytesPerItem = 256
)

const (
	stepsPerTurn  = 10 // as the interpreter counts
	stepsPerCheck = 1000 * stepsPerTurn
	// bytesPerTurn is about the most that a turn allocates without passing a guard.
	bytesPerTurn = 128
	// A router's memory is not measured again until it may have grown by this much.
	minUnmeasured = 128 << 10
)

// budget tracks the turns, memory and time that the running hook has used.
type budget struct {
	items     int
	allocated int
	checkedAt time.Time // zero until the first check, which few hooks run long enough to meet
	taken     time.Duration
	overrun   *Error
}

func (b *budget) reset(thread *starlark.Thread, items int) {
	if b.overrun != nil {
		thread.Uncancel()
	}
	*b = budget{items: items}
	thread.Steps = 0
	thread.SetMaxExecutionSteps(stepsPerCheck)
}

func (b *budget) turns() int     { return maxTurns + turnsPerItem*b.items }
func (b *budget) remaining() int { return maxAllocated + bytesPerItem*b.items - b.allocated }

// check runs every stepsPerCheck steps, and cancels a hook that is over a limit.
func (b *budget) check(thread *starlark.Thread) {
	now := time.Now()
	if !b.checkedAt.IsZero() {
		b.taken += min(now.Sub(b.checkedAt), maxTime/3) // the process may have been suspended
	}
	b.checkedAt = now
	const cure = "see that the loop ends, and does not go through more than it must"
	switch {
	case thread.CallStackDepth() > maxCallDepth:
		b.overrun = mistake("give the recursion a case that ends it",
			"endless recursion: calls are nested more than %d deep", maxCallDepth)
	case thread.Steps/stepsPerTurn >= uint64(b.turns()):
		b.overrun = mistake(cure, "endless loop: stopped after %d turns", b.turns())
	case b.taken >= maxTime:
		b.overrun = mistake(cure, "endless loop: stopped after %v", maxTime)
	default:
		thread.SetMaxExecutionSteps(thread.Steps + stepsPerCheck)
		return
	}
	thread.Cancel(b.overrun.Cause)
}

// spend accounts for bytes that the hook has allocated, or is about to.
func (b *budget) spend(bytes int) error {
	if bytes > b.remaining() {
		b.overrun = mistake("look for a huge range or repetition, or a loop that does not end",
			"runaway memory: this builds more than %d MiB in one call", (b.remaining()+b.allocated)>>20)
		return b.overrun
	}
	b.allocated += bytes
	return nil
}

func (b *budget) maxGrowth(thread *starlark.Thread) int {
	return b.allocated + int(thread.Steps)/stepsPerTurn*bytesPerTurn
}

// measureKept measures the memory that a router keeps, and checks it against the limits.
// It is called ever more rarely as that grows, so its average cost for a hook stays constant.
func (m *machine) measureKept(in *instance) *Error {
	allowance := bytesPerItem * in.items()
	s := sizer{limit: maxKeptPerRouter + allowance, seen: map[starlark.Value]bool{}}
	var heaviest string
	var heaviestSize int
	note := func(what string, before int) {
		if s.bytes-before > heaviestSize {
			heaviest, heaviestSize = what, s.bytes-before
		}
	}
	if in.state != nil {
		for key, value := range in.state.Entries() {
			before := s.bytes
			s.add(key, 0)
			s.add(value, 0)
			note(fmt.Sprintf("%s.state[%s]", m.subject.Type(), brief(key)), before)
		}
		s.bytes += in.state.Len() * entryBytes
		if heaviestSize < s.bytes/4 {
			heaviest = m.subject.Type() + ".state"
		}
	}
	for _, t := range in.tables {
		before := s.bytes
		t.addTo(&s)
		note(fmt.Sprintf("the table %q", t.name), before)
	}
	excess := max(0, s.bytes-allowance)
	m.kept += excess - in.excess
	in.size = s.bytes
	in.excess = excess
	in.unmeasured = 0
	cure := "drop what is old, or keep one small value for each item in " +
		m.subject.Type() + ".table(NAME), which forgets by itself"
	switch {
	case s.bytes > s.limit:
		return mistake(cure,
			"runaway memory: the router keeps more than %d MiB, most of it in %s", s.limit>>20, heaviest)
	case m.kept > maxKeptPerProcess:
		return mistake(cure,
			"runaway memory: the routers together keep more than %d MiB, this one most in %s",
			maxKeptPerProcess>>20, heaviest)
	}
	return nil
}
