package scenario

import (
	"errors"
	"fmt"
	goruntime "runtime"
	"strconv"
	"strings"

	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

// From this many routers on, waking a process for each is most of what a run costs.
const routersWorthPacking = 500

func (s *Scenario) limitRouters() error {
	const minCPUs = 0.01 // Docker takes no less
	s.Limits.Memory = s.RouterMemory.Value()
	s.Limits.CPUs = s.RouterCPUs
	if s.RouterCPUs > 0 && s.RouterCPUs < minCPUs {
		return s.SettingError("router-cpus", errors.New("give 0.01 or more, or 0 for no limit"))
	}
	if !s.Capabilities().LimitsRouters {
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
		return s.SettingError("pack", fmt.Errorf("%s will not do; give the number of processes, or auto for one a core", input.Quote(s.Pack)))
	}
	switch {
	case !s.Capabilities().Packs:
		s.noEffect("only --runtime netns packs routers into processes", "pack")
	case s.Pack == "" && routers >= routersWorthPacking:
		s.note("a process for each of %d routers is slow to start and to wake; --pack auto keeps their namespaces and links, and is several times as fast", routers)
	case processes < routers:
		s.Limits.Pack = processes
	}
	return nil
}
