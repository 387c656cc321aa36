// Package limit ends a process in which a script takes too much time or memory.
//
// Nothing can stop a goroutine from outside, and one operation of an interpreter may never return. So scripts run
// only in processes that can be lost. A watcher in such a process says where the script was, and exits. Whoever
// started the process reads that with [Explain].
//
// It knows no language: an interpreter only puts [Enter] and [Leave] around each call. The limits are the whole
// process's, so one goroutine at a time may use them. Without [Enforce], nothing here has any effect.
package limit

import (
	"runtime"
	"sync/atomic"
	"time"
)

// The limits on processor time. A busy or suspended machine does not use them up.
const (
	// CallTime is the most that one call may take.
	CallTime = 3 * time.Second
	// MeanCallTime is what the calls of a run may take on average, beyond one CallTime.
	MeanCallTime = 50 * time.Millisecond
)

// The limits on memory, beyond what the host allows for its stores and tables.
const (
	// MaxBytes is the most that the scripts of a run may hold.
	MaxBytes = 1 << 30
	// A process of few routers gets less.
	baseBytes      = 192 << 20
	bytesPerRouter = 64 << 20
)

// Status is where a script is, and what it has used.
type Status struct {
	File                  string
	Line                  int
	Hook, Router, Request string
	// Cause is set if the process ends because of it.
	Cause string
	// CallTime is the processor time of the call that is running. Bytes is the memory that counts against the limit.
	CallTime time.Duration
	Bytes    int64
}

// Script is code that the limits apply to.
type Script struct {
	// Locate fills in the file, line and hook. It is called from another goroutine, while the script runs.
	Locate func(*Status)
}

// Process says how a process that runs scripts reports on them.
type Process struct {
	// Stopped gets the last status. The process then exits.
	Stopped func(Status)
	// Busy, if set, gets a status a few times a second while a script is running, or its memory changes.
	// In a browser it gets one after every few calls, and an empty one once no script can run.
	Busy func(Status)
}

// A browser has one thread, so there the calls themselves look at the memory, and the page watches the time.
const (
	hasWatcher   = runtime.GOOS != "js"
	callsPerLook = 16
)

var (
	process *Process
	current *account
	// running is the innermost script that is running, or else the last that did.
	running atomic.Pointer[Script]
	inCall  bool
)

// Enforce lets the limits end this process. It must be called before any script runs.
func Enforce(p Process) { process = &p }

// Begin opens the account of a run on so many routers, in place of any other. What the process holds by now is not
// counted. locate, if set, adds the router and the request to a status.
func Begin(routers int, locate func(*Status)) {
	if process == nil {
		return
	}
	End()
	current = openAccount(min(MaxBytes, baseBytes+bytesPerRouter*int64(routers)), locate)
}

// End closes the account that is open, if one is.
func End() {
	if current != nil {
		current.close()
		current = nil
		running.Store(nil)
	}
}

// Apply runs work, which calls a script outside any run, under the limits.
func Apply(work func()) {
	if current == nil {
		Begin(1, nil)
		defer End()
	}
	work()
}

// Allow says how many bytes the run's stores and tables may take, which are not counted.
func Allow(bytes int64) {
	if current != nil {
		current.allow(bytes)
	}
}

// Enter marks the start of a call. Calls may nest. Its result is for Leave.
func Enter(s *Script) (outer *Script) {
	if current == nil {
		return nil
	}
	last := running.Load()
	if last != s {
		running.Store(s)
	}
	if inCall {
		return last
	}
	inCall = true
	edges := current.edges.Add(1)
	if !hasWatcher && edges%(2*callsPerLook) == 1 {
		current.lookFromInside()
	}
	return nil
}

// Leave marks the end of a call.
func Leave(outer *Script) {
	switch {
	case current == nil:
	case outer != nil:
		running.Store(outer)
	default:
		inCall = false
		current.edges.Add(1)
	}
}

// Stop ends the process for a runaway that its caller has found. It does nothing where no script can run.
func Stop(cause string) {
	if current != nil {
		current.stop(cause)
	}
}
