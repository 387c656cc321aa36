package experiment

import (
	"github.com/cachenet/cachenet/orchestrator/internal/define/capability"
)

// RuntimeSettings say what the routers run as.
type RuntimeSettings struct {
	Runtime      string  `json:"runtime"`
	Pack         string  `json:"pack,omitempty"`
	RouterCPUs   float64 `json:"router_cpus"`
	RouterMemory Memory  `json:"router_memory"`
}

var runtimeOptions = []Option{
	{
		Name: "runtime", Default: "netns", Title: "Runtime",
		Topic: OfRuntime, Affects: Machine, Common: true, Defining: true,
		Help: "what the routers run as",
		Type: choice(func(s *Settings) *string { return &s.Runtime }, capability.Names()...),
	},
	{
		Name: "pack", Title: "Processes",
		Topic: OfRuntime, Affects: Machine,
		Help: "on netns, the number of processes that share the routers, or auto for one a core (default: one a " +
			"router)",
		Type: text(func(s *Settings) *string { return &s.Pack }),
	},
	{
		Name: "router-cpus", Default: "0", Title: "Cores of a router",
		Topic: OfRuntime, Affects: Machine,
		Help: "cores that each router's container may use; 0 is no limit",
		Type: number(func(s *Settings) *float64 { return &s.RouterCPUs }, 0, 1024),
	},
	{
		Name: "router-memory", Title: "Memory of a router",
		Topic: OfRuntime, Affects: Machine,
		Help: "memory that each router's container may use, as in 64m",
		Type: memory(func(s *Settings) *Memory { return &s.RouterMemory }),
	},
}
