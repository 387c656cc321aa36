package limit

import (
	"strings"
	"testing"
	"time"
)

// firstCause plays calls of one length, which a watcher looks at every 20 ms, and returns when it stops them.
func firstCause(call time.Duration, calls int) (at time.Duration, cause string) {
	var used usage
	for at = busyTick; at < call*time.Duration(calls); at += busyTick {
		cause = used.add(2*uint64(at/call)+1, busyTick)
		if cause != "" {
			return at, cause
		}
	}
	return 0, ""
}

func TestTimeLimits(t *testing.T) {
	for _, c := range []struct {
		call  time.Duration
		calls int
		cause string
		by    time.Duration
	}{
		{time.Microsecond, 100_000_000, "", 0},
		{45 * time.Millisecond, 10_000, "", 0},
		{2900 * time.Millisecond, 1, "", 0},
		{time.Hour, 1, "endless loop", 3100 * time.Millisecond},
		{2900 * time.Millisecond, 100, "too slow", 3200 * time.Millisecond},
		{100 * time.Millisecond, 1000, "too slow", 6200 * time.Millisecond},
	} {
		at, cause := firstCause(c.call, c.calls)
		if !strings.HasPrefix(cause, c.cause) || at > c.by {
			t.Errorf("%d calls of %v: %q after %v, want %q by %v", c.calls, c.call, cause, at, c.cause, c.by)
		}
	}
}

func TestOnlyProcessorTimeInCallsCounts(t *testing.T) {
	var waiting, between usage
	for range 100_000 {
		if cause := waiting.add(1, 0) + between.add(2, time.Second); cause != "" {
			t.Fatal(cause)
		}
	}
}

func TestExplain(t *testing.T) {
	stopped := Status{File: "policy.star", Line: 4, Hook: "hit", Router: "n\n1", Cause: "too slow"}
	var log strings.Builder
	log.WriteString("out of memory, says a scheme")
	LogTo(&log)(stopped)
	if got, found := Explain([]byte(log.String()), "mine.star"); !found || got != stopped {
		t.Errorf("got %+v, want %+v", got, stopped)
	}
	for log, want := range map[string]bool{
		"fatal error: runtime: out of memory\n":                    true,
		"runtime stack:\nruntime.throw()\nruntime.sysMapOS(0x1)\n": true,
		"fatal error: stack overflow\n":                            true,
		"panic: index out of range\n":                              false,
		stoppedMark + `{"Cause": "cut`:                             false,
		"":                                                         false,
	} {
		if got, found := Explain([]byte(log), "mine.star"); found != want || got.File != "mine.star" {
			t.Errorf("%q gives %+v, %v", log, got, found)
		}
	}
}
