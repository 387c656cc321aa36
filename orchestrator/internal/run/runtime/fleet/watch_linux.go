package fleet

import (
	"fmt"
	"time"

	"github.com/cachenet/cachenet/internal/node/control"
)

// The watch counts ticks, not seconds, so an orchestrator that was itself suspended blames nobody.
const (
	watchTick = 50 * time.Millisecond
	// Waking an idle process is dear, so pings are few, and a round of them is longer in a large network.
	pingsATick    = 5
	leastRound    = 30  // ticks
	leastPatience = 100 // ticks
)

// vigil is what the watch knows of one router.
type vigil struct {
	due    bool // its turn for a ping has come, and it has not been heard since
	silent int  // ticks for which an answer has been wanted
}

// watch gives up on a router that leaves a ping or a command unanswered.
func (f *Fleet) watch() {
	ping, _ := control.AppendJSON(nil, &control.Command{Op: control.OpPing, Router: control.Everyone})
	round := max(leastRound, len(f.members)/pingsATick)
	patience := max(leastPatience, len(f.serving)/pingsATick)
	ticker := time.NewTicker(watchTick)
	defer ticker.Stop()
	vigils := make([]vigil, len(f.members))
	for turn := 0; ; turn = (turn + 1) % round {
		select {
		case <-f.closed:
			return
		case <-ticker.C:
		}
		if f.resting.Load() {
			clear(vigils)
			continue
		}
		for i, m := range f.members {
			v, owes := &vigils[i], m.owes()
			if m.heard.Swap(false) || !owes && !v.due {
				*v = vigil{}
			}
			if v.due = v.due || i%round == turn; v.due && !owes {
				m.ping(ping)
			}
			if v.silent++; v.silent > patience {
				f.fail(m.giveUp(fmt.Errorf("is frozen: it has not answered for %s; if the strategy is yours and in Go, --runtime sim finds an endless loop in it", (time.Duration(patience) * watchTick).Round(time.Second))))
			}
		}
	}
}
