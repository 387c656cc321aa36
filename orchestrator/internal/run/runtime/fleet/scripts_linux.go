package fleet

import (
	"context"
	"errors"
	"fmt"
	goruntime "runtime"
	"sync"
	"time"

	"github.com/cachenet/cachenet/internal/limit"
	"github.com/cachenet/cachenet/internal/node/control"
)

// scriptWatch adds up what a script uses in all processes. Each has limits of its own, but a thousand that run
// away at once would take too long, and too much memory, to reach them.
type scriptWatch struct {
	mu        sync.Mutex
	run       context.Context
	files     string // of the run's scripts; empty if it has none
	latest    map[*member]limit.Status
	callTime  time.Duration
	bytes     int64
	cancelled time.Time // when the run was first seen to be
}

func (w *scriptWatch) begin(run context.Context, files string) {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.run = run
	w.files = files
	w.latest = map[*member]limit.Status{}
	w.callTime = 0
	w.bytes = 0
	w.cancelled = time.Time{}
}

// hear takes the status of one of so many processes. An error ends the run.
func (w *scriptWatch) hear(m *member, frame []byte, processes int) error {
	status, err := control.DecodeStatus(frame)
	if err != nil {
		return err
	}
	w.mu.Lock()
	defer w.mu.Unlock()
	w.callTime += status.CallTime - w.latest[m].CallTime
	w.bytes += status.Bytes - w.latest[m].Bytes
	w.latest[m] = status
	machineTime := limit.CallTime*time.Duration(goruntime.NumCPU()) + limit.MeanCallTime*time.Duration(processes)
	switch {
	case status.Cause != "":
	case w.callTime > machineTime && status.CallTime > 0:
		status.Cause = fmt.Sprintf(limit.EndlessCause, w.callTime.Round(time.Second))
	case w.bytes > limit.MaxBytes:
		status.Cause = fmt.Sprintf(limit.MemoryCause, limit.MaxBytes>>20)
	case w.run.Err() != nil && w.holdsUp(status):
		return context.Cause(w.run)
	default:
		return nil
	}
	return control.FaultOf(status)
}

// holdsUp reports whether a cancelled run would have to wait for a script, to read its last counters.
func (w *scriptWatch) holdsUp(status limit.Status) bool {
	const longCall, lastRequests = 100 * time.Millisecond, time.Second
	if w.cancelled.IsZero() {
		w.cancelled = time.Now()
	}
	return status.CallTime > longCall || time.Since(w.cancelled) > lastRequests
}

// explain reads Go's report of a crash, which only a process that has run a script sends.
func (w *scriptWatch) explain(report []byte) error {
	w.mu.Lock()
	defer w.mu.Unlock()
	status, found := limit.Explain(report, w.files)
	switch {
	case found && w.files != "":
		return control.FaultOf(status)
	case found:
		return errors.New("ran out of memory")
	case w.files != "":
		return fmt.Errorf("crashed: %s", control.OneLine(string(report), 300))
	}
	return fmt.Errorf("sent a %w", control.ErrFrame)
}

// abort fails every process, since the others may be stuck too. They exit as soon as they notice.
func (f *Fleet) abort(reason error) error {
	f.fail(reason)
	for _, m := range f.members {
		_ = m.lose(reason)
	}
	return reason
}
