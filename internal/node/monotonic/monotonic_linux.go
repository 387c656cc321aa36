// Package monotonic reads CLOCK_MONOTONIC, which all processes and containers of a machine share.
package monotonic

import (
	"time"

	"golang.org/x/sys/unix"
)

// Go reads the same clock without a system call, but hides its value. One reading of both ties them.
var anchor, anchorReading = calibrate()

// Now returns the time since the machine started. It is never behind the kernel's own reading.
func Now() time.Duration { return anchorReading + time.Since(anchor) }

func calibrate() (best time.Time, reading time.Duration) {
	// The process may be descheduled between the two readings, so the tightest of a few pairs wins.
	tightest := time.Hour
	for range 5 {
		var kernel unix.Timespec
		before := time.Now()
		_ = unix.ClockGettime(unix.CLOCK_MONOTONIC, &kernel) // it fails only for an unknown clock
		if gap := time.Since(before); gap < tightest {
			best = before
			reading = time.Duration(kernel.Nano())
			tightest = gap
		}
	}
	return best, reading
}
