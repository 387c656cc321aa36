package lab

import (
	"cmp"
	"path/filepath"
	"sync"

	"github.com/cachenet/cachenet/orchestrator/internal/define/experiment"
)

// AbsScriptPaths makes the paths of the scripts in a setting's value absolute, since a lab does not
// run in its user's folder. The run says which folder they are relative to.
func AbsScriptPaths(run *experiment.Run, setting, value string) string {
	return experiment.MapScripts(value, func(path string) string {
		absolute, _ := filepath.Abs(run.Locate(setting, path)) // where that fails, reading the path will say why
		return cmp.Or(absolute, path)
	})
}

// scriptOverrides sets a run's strategy and policy to their own values, so that their files are read again.
func scriptOverrides(run experiment.Run) (overrides []experiment.Override) {
	if run.StrategyScript == "" {
		overrides = append(overrides, experiment.Override{Setting: "strategy", Value: []string{run.Strategy}})
	}
	if run.PolicyScript == "" {
		overrides = append(overrides, experiment.Override{Setting: "policy", Value: []string{run.Policy}})
	}
	return overrides
}

// printBuffer holds what the routers print outside a Get, for the next replay's result. The runtime limits its size.
type printBuffer struct {
	mu    sync.Mutex
	lines []string
}

func (p *printBuffer) add(line string) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.lines = append(p.lines, line)
}

func (p *printBuffer) take() (lines []string) {
	p.mu.Lock()
	defer p.mu.Unlock()
	lines, p.lines = p.lines, nil
	return lines
}
