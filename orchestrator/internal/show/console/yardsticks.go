package console

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cachenet/cachenet/orchestrator/internal/files/output"
	"github.com/cachenet/cachenet/orchestrator/internal/score/results"
)

// yardstickText is the yardsticks of one point, in words.
type yardstickText struct{ setting, ceiling, hits, hops, bound, hindsight string }

func describeYardsticks(g results.Group) yardstickText {
	share := func(pick func(*results.Yardsticks) float64) string {
		return output.When(g.Yardstick(pick).Runs > 0, "%.1f%%", 100*g.Yardstick(pick).Mean)
	}
	return yardstickText{
		setting:   g.Setting(),
		ceiling:   share((*results.Yardsticks).Ceiling),
		hits:      share((*results.Yardsticks).StaticHits),
		hops:      share((*results.Yardsticks).StaticHops),
		bound:     share((*results.Yardsticks).BoundHops),
		hindsight: output.When(results.Hindsight(g.Counted()), " with hindsight"),
	}
}

// yardsticks says what the requests could have achieved, once for each point of the sweep.
func yardsticks(groups []results.Group) (text string) {
	var all []yardstickText
	var reasons []string
	for _, g := range groups {
		for _, run := range g.Runs {
			if run.NoYardsticks != "" && !slices.Contains(reasons, run.NoYardsticks) {
				reasons = append(reasons, run.NoYardsticks)
			}
		}
		m := describeYardsticks(g)
		listed := slices.ContainsFunc(all, func(other yardstickText) bool { return other.setting == m.setting })
		if m.ceiling != "" && !listed {
			all = append(all, m)
		}
	}
	if len(all) == 1 && all[0].setting == "" {
		m := all[0]
		text = fmt.Sprintf("\nInfinite caches on the routes would hit %s of these requests.\nA greedy static placement, not a proven optimum, would hit %s or save %s of the hops%s.\n",
			m.ceiling, m.hits, m.hops, output.When(m.hindsight != "", ",%s", m.hindsight)) +
			output.When(m.bound != "", "In the long run, no static placement on the routes saves more than %s of them.\n", m.bound)
	} else if len(all) > 0 {
		text = tabulate(all)
	}
	for _, reason := range reasons {
		text += "Yardsticks left out: " + reason + ".\n"
	}
	return text
}

func tabulate(all []yardstickText) string {
	rows := [][]string{{"yardsticks", "ceiling", "static hit ratio", "static hops saved", "at most"}}
	for _, m := range all {
		rows = append(rows, []string{m.setting, m.ceiling, m.hits + m.hindsight, m.hops + m.hindsight, m.bound})
	}
	bounded := slices.ContainsFunc(all, func(m yardstickText) bool { return m.bound != "" })
	if !bounded {
		rows[0] = rows[0][:len(rows[0])-1]
	}
	return "\n" + strings.Join(align(rows), "\n") + "\nThe ceiling is the hit ratio of infinite caches on the routes. The static placement is greedy, not a proven optimum" +
		output.When(bounded, "; none on the routes passes the last column in the long run") + ".\n"
}
