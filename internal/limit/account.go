package limit

import (
	"fmt"
	"os"
	"runtime"
	"runtime/metrics"
	"sync/atomic"
	"time"
)

const (
	// The watcher looks often while the process is busy, and ever more rarely while it is not.
	busyTick = 20 * time.Millisecond
	idleTick = time.Second
	// Process.Busy hears of a running script this often, and of memory in steps of this size.
	reportInterval = 250 * time.Millisecond
	reportBytes    = 4 << 20
)

// The causes that more than one watcher may find.
const (
	EndlessCause = "endless loop: stopped after %v of processor time in one call; " +
		"see that its loops end, and that no value is huge or deeply nested"
	MemoryCause = "runaway memory: the script holds more than %d MiB; " + memoryCure
	memoryCure  = "look for a huge value, for messages that multiply, or for a state or table that only grows"
)

// account is what the scripts of one run have used.
type account struct {
	// edges counts the starts and ends of calls, so it is odd during one.
	edges    atomic.Uint64
	allowed  atomic.Int64
	maxBytes int64
	before   int64 // the memory in use as the account was opened
	backstop backstop
	locate   func(*Status)
	closing  chan struct{}

	lookedInside time.Time
}

func openAccount(maxBytes int64, locate func(*Status)) *account {
	const muchGarbage = 64 << 20
	a := &account{maxBytes: maxBytes, locate: locate, closing: make(chan struct{}), before: bytesInUse()}
	if a.before > muchGarbage {
		runtime.GC()
		a.before = bytesInUse()
	}
	a.backstop = newBackstop()
	a.allow(0)
	if hasWatcher {
		go a.watch()
	}
	return a
}

func (a *account) allow(bytes int64) {
	const slack = 256 << 20
	a.allowed.Store(bytes)
	a.backstop.set(a.before + 3*(a.maxBytes+bytes) + slack) // garbage takes room too
}

func (a *account) close() {
	if hasWatcher {
		a.closing <- struct{}{}
	} else if process.Busy != nil {
		process.Busy(Status{})
	}
	a.backstop.lift()
}

// watch samples the process until the account is closed. The time between two looks goes to the call that the
// second finds running, so calls read no clock.
func (a *account) watch() {
	var used usage
	var reported Status
	var reportedAt time.Time
	lookedAt, processorAt := time.Now(), processorTime()
	for tick := busyTick; ; {
		select {
		case <-a.closing:
			return
		case <-time.After(tick):
		}
		now, processor, edges := time.Now(), processorTime(), a.edges.Load()
		elapsed := now.Sub(lookedAt)
		spent := min(processor-processorAt, elapsed) // the collector's other threads do not count
		lookedAt = now
		processorAt = processor
		if cause := used.add(edges, spent); cause != "" {
			a.stop(cause)
		}
		bytes := a.checkMemory()
		calling := edges%2 == 1
		tick = min(2*tick, idleTick)
		if calling || spent > elapsed/4 {
			tick = busyTick
		}
		due := (calling || reported.CallTime > 0) && now.Sub(reportedAt) > reportInterval
		if process.Busy != nil && (due || bytes/reportBytes != reported.Bytes/reportBytes) {
			reportedAt = now
			reported = a.status()
			reported.CallTime = used.call
			reported.Bytes = bytes
			process.Busy(reported)
		}
	}
}

// usage is the processor time of a run's calls.
type usage struct {
	edges     uint64
	call, all time.Duration
}

// add takes the time that was spent since the last look, and says which limit has been passed, if any.
func (u *usage) add(edges uint64, spent time.Duration) (cause string) {
	sameCall := edges == u.edges
	u.edges = edges
	if !sameCall {
		u.call = 0
	}
	if edges%2 == 0 {
		return ""
	}
	if sameCall {
		u.call += spent
	}
	u.all += spent
	calls := time.Duration(edges/2 + 1)
	switch {
	case u.call >= CallTime:
		return fmt.Sprintf(EndlessCause, CallTime)
	case u.call < u.all/2 && (u.all-CallTime)/calls > MeanCallTime: // one long call is judged by itself
		const format = "too slow: its calls take %v of processor time on average, and %v is the limit; " +
			"do not go through a large table or list for each packet"
		return fmt.Sprintf(format, (u.all / calls).Round(time.Millisecond), MeanCallTime)
	}
	return ""
}

// checkMemory returns the bytes that count against the limit, and stops the process if they are over it.
func (a *account) checkMemory() int64 {
	uncounted := a.before + a.allowed.Load()
	bytes := bytesInUse() - uncounted
	// Garbage makes the heap at most twice what it holds. Beyond that, collecting it would only take time.
	if bytes > a.maxBytes && bytes+uncounted < 3*(a.maxBytes+uncounted) {
		runtime.GC()
		bytes = readBytes(liveHeap, stacks) - uncounted
	}
	if bytes > a.maxBytes {
		a.stop(fmt.Sprintf(MemoryCause, a.maxBytes>>20))
	}
	return max(0, min(bytes, readBytes(liveHeap, stacks)-uncounted))
}

// lookFromInside takes the watcher's place where there is none.
func (a *account) lookFromInside() {
	if time.Since(a.lookedInside) < busyTick {
		return
	}
	a.lookedInside = time.Now()
	a.checkMemory()
	if process.Busy != nil {
		process.Busy(a.status())
	}
}

func (a *account) stop(cause string) {
	status := a.status()
	status.Cause = cause
	process.Stopped(status)
	os.Exit(1)
}

// status reads what the script is changing, so it may be incomplete.
func (a *account) status() (status Status) {
	defer func() { _ = recover() }()
	if script := running.Load(); script != nil {
		script.Locate(&status)
	}
	if a.locate != nil {
		a.locate(&status)
	}
	return status
}

const (
	wholeHeap = "/memory/classes/heap/objects:bytes"
	liveHeap  = "/gc/heap/live:bytes" // as of the last collection
	stacks    = "/memory/classes/heap/stacks:bytes"
)

func bytesInUse() int64 { return readBytes(wholeHeap, stacks) }

func readBytes(first, second string) int64 {
	samples := []metrics.Sample{{Name: first}, {Name: second}}
	metrics.Read(samples)
	return int64(samples[0].Value.Uint64() + samples[1].Value.Uint64())
}
