// Package capability says what each runtime can do, so that settings and results can be judged without starting one.
package capability

// Runtime is what one runtime can do.
type Runtime struct {
	Name, Summary string
	// Real says that routers are processes on a real clock, so runs must not share the machine.
	Real bool
	// Packs says that several routers can share a process.
	Packs bool
	// LimitsRouters says that each router can be held to a share of the cores and the memory.
	LimitsRouters bool
	// RunsOracles says that a scheme can see every store at once.
	RunsOracles bool
	// RunsInSwarm says that it works inside the container of a Swarm job.
	RunsInSwarm bool
}

// The runtimes.
var (
	Netns = Runtime{
		Name: "netns", Real: true, Packs: true, RunsInSwarm: true,
		Summary: "a process and a network namespace for each router; Linux, with or without root",
	}
	Docker = Runtime{
		Name: "docker", Real: true, LimitsRouters: true,
		Summary: "a container for each router; Linux with a Docker engine, or any system through Compose",
	}
	Sim = Runtime{
		Name: "sim", RunsOracles: true, RunsInSwarm: true,
		Summary: "the same forwarders in one process, on a virtual clock; runs anywhere",
	}
)

var all = []Runtime{Netns, Docker, Sim}

// Names lists the values of --runtime, the default first.
func Names() []string {
	names := make([]string, len(all))
	for i, r := range all {
		names[i] = r.Name
	}
	return names
}

// Of finds a runtime by its name. One that only a later release knows can do nothing.
func Of(name string) Runtime {
	for _, r := range all {
		if r.Name == name {
			return r
		}
	}
	return Runtime{Name: name}
}
