// Package netns runs each router in a network namespace of its own, as a process or packed with others into one.
package netns

import "github.com/cachenet/cachenet/orchestrator/internal/run/runtime"

// Runtime is the emulator.
var Runtime = runtime.Runtime{
	Name:    "netns",
	Summary: "a process and a network namespace for each router; Linux, with or without root",
	Real:    true,
	Check:   check,
	Start:   start,
}
