package lab

import (
	"cmp"
	"path/filepath"
	"sync"

	"github.com/cachenet/cachenet/orchestrator/internal/define/experiment"
)

// AnchorScripts gives the scripts in the value of a setting their whole paths, since a lab does not
// work in its user's folder. The run says where the value came from.
func AnchorScripts(run *experiment.Run, setting, value string) string {
	return experiment.MapScripts(value, func(path string) string {
		whole, _ := filepath.Abs(run.Locate(setting, path)) // where that fails, reading the path will say why
		return cmp.Or(whole, path)
	})
}

// rereading names a run's strategy and policy again, by which their scripts are read from their files.
func rereading(run experiment.Run) (again []experiment.Override) {
	if run.StrategyScript == "" {
		again = append(again, experiment.Override{Setting: "strategy", Value: []string{run.Strategy}})
	}
	if run.PolicyScript == "" {
		again = append(again, experiment.Override{Setting: "policy", Value: []string{run.Policy}})
	}
	return again
}

// printout keeps what the routers print outside any story, for the next replay's result. The runtime bounds it.
type printout struct {
	mu    sync.Mutex
	lines []string
}

func (p *printout) add(line string) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.lines = append(p.lines, line)
}

func (p *printout) take() (lines []string) {
	p.mu.Lock()
	defer p.mu.Unlock()
	lines, p.lines = p.lines, nil
	return lines
}
