package scenario

import (
	"errors"
	"fmt"
	goruntime "runtime"
	"strconv"
	"strings"

	"github.com/docker/go-units"

	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

// From this many routers on, waking a process for each is most of what a run costs.
const routersWorthPacking = 500

func (s *Scenario) limitRouters() (err error) {
	const leastMemory, leastCPUs = 6 << 20, 0.01 // Docker takes no less
	if s.RouterMemory != "" {
		if s.Limits.Memory, err = units.RAMInBytes(s.RouterMemory); err != nil || s.Limits.Memory < leastMemory {
			return s.Blame("router-memory", fmt.Errorf("%q will not do; give 6m or more, as in 64m", s.RouterMemory))
		}
	}
	if s.Limits.CPUs = s.RouterCPUs; s.RouterCPUs > 0 && s.RouterCPUs < leastCPUs {
		return s.Blame("router-cpus", errors.New("give 0.01 or more, or 0 for no limit"))
	}
	if s.Runtime != "docker" {
		s.noEffect("only --runtime docker limits routers", "router-cpus", "router-memory")
	}
	return nil
}

func (s *Scenario) packRouters() error {
	routers := len(s.Graph.Nodes)
	s.Pack = strings.ToLower(s.Pack)
	processes, err := strconv.Atoi(s.Pack)
	if s.Pack == "auto" {
		processes = goruntime.GOMAXPROCS(0)
	} else if s.Pack != "" && (err != nil || processes < 1) {
		return s.Blame("pack", fmt.Errorf("%s will not do; give the number of processes, or auto for one a core", input.Quote(s.Pack)))
	}
	switch {
	case s.Runtime != "netns":
		s.noEffect("only --runtime netns packs routers into processes", "pack")
	case s.Pack == "" && routers >= routersWorthPacking:
		s.note("a process for each of %d routers is slow to start and to wake; --pack auto keeps their namespaces and links, and is several times as fast", routers)
	case processes < routers:
		s.Limits.Pack = processes
	}
	return nil
}
