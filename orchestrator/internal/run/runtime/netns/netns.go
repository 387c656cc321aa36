// Package netns runs each router in a network namespace of its own, as a process or packed with others into one.
package netns

import (
	"github.com/cachenet/cachenet/orchestrator/internal/define/capability"
	"github.com/cachenet/cachenet/orchestrator/internal/run/runtime"
)

// Runtime is the emulator.
var Runtime = runtime.Runtime{
	Runtime: capability.Netns,
	Elevate: Elevate,
	Check:   check,
	Start:   start,
}
