// Package docker runs each router in a container of its own. Docker gives the containers no network;
// they are wired and controlled just as the processes of the netns runtime are.
package docker

import (
	"github.com/cachenet/cachenet/orchestrator/internal/define/capability"
	"github.com/cachenet/cachenet/orchestrator/internal/run/nodeprogram"
	"github.com/cachenet/cachenet/orchestrator/internal/run/runtime"
)

// Runtime is the emulator, in containers.
var Runtime = runtime.Runtime{
	Runtime: capability.Docker,
	Check:   check,
	Start:   start,
}

// composeHint says what to do wherever containers cannot be wired from here.
func composeHint() string {
	if nodeprogram.UsesSelf() {
		return "build this program with CGO_ENABLED=0 GOOS=linux, and run `make image` and " +
			"`docker compose run --rm -v /path/to/PROGRAM:/cachenet cachenet run …` in a checkout, which puts it beside the containers"
	}
	return "run `make image` and `docker compose up` in a checkout, which puts cachenet itself beside the containers"
}
