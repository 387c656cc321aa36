package scenario

import (
	"fmt"
	"strconv"

	"github.com/cachenet/cachenet/orchestrator/internal/define/experiment"
	"github.com/cachenet/cachenet/orchestrator/internal/files/output"
)

func (s *Scenario) replicate() error {
	o := &s.Options
	origins := len(o.Producers) + len(o.Gateways)
	o.Replicas, _ = strconv.Atoi(s.Replicas) // 0 at the default
	if s.Replicas == experiment.AllReplicas {
		o.Replicas = origins
	}
	if o.Replicas > origins {
		const format = "there cannot be %d replicas at %s; give fewer, or name more --producers or --gateways"
		return s.SettingError("replicas", fmt.Errorf(format, o.Replicas, output.Counted(origins, "origin")))
	}
	if origins == 1 {
		s.noEffect("there is only one origin; name more --producers or --gateways", "replicas")
	}
	return nil
}
