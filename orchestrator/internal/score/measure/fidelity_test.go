package measure

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/orchestrator/internal/run/replay"
	"github.com/cachenet/cachenet/orchestrator/internal/score/results"
)

func TestDropsAreUnknownIfOneRouterCannotReadThem(t *testing.T) {
	for _, unknown := range []bool{false, true} {
		last := &replay.Snapshot{Routers: []control.Sample{{KernelDropsUnknown: unknown}, {}}}
		saved, err := json.Marshal(judgeFidelity(&results.Run{}, last, &replay.Pace{}, true))
		saysUnknown := strings.Contains(string(saved), `"kernel_drops_unknown":true`)
		if err != nil || saysUnknown != unknown || !strings.Contains(string(saved), `"kernel_drops":0`) {
			t.Errorf("unknown %t: %s (%v)", unknown, saved, err)
		}
	}
}
