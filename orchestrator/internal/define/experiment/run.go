package experiment

import (
	"fmt"
	"strings"

	"github.com/cachenet/cachenet/orchestrator/internal/files/output"
)

// Swept is the value that one run has of a setting that its experiment varies.
type Swept struct {
	Setting string `json:"setting"`
	Value   string `json:"value"`
}

// Run is one combination of settings.
type Run struct {
	Settings
	Experiment string  // its name in a file of several
	Point      []Swept // without the strategy and the seed
	// Quick says that the run was cut short, to try an experiment out.
	Quick bool
	// Entrant says that the strategy is one of a folder of scripts, whose mistakes must not stop the others.
	Entrant bool
	// AlwaysShaped says that links have their delay and loss in every replay mode, as a lab's do.
	AlwaysShaped bool
	// Remarks say how settings were read where there was a doubt.
	Remarks []string
	sources map[string]source
	tuned   bool // its experiment has a Tuning
}

// Given reports whether the user set a setting.
func (r *Run) Given(setting string) bool { return r.sources[setting].rank > fromDefault }

// Chosen reports whether the user picked a setting. Unlike Given, it does not count a setting that
// is there only because a saved config lists them all.
func (r *Run) Chosen(setting string) bool { return r.Given(setting) && !r.sources[setting].saved }

// SettingError says that err is about a setting, and where the user gave that.
func (r *Run) SettingError(setting string, err error) error {
	if err == nil {
		return nil
	}
	return r.sources[setting].blame(setting, err)
}

// Label tells the run from the others of its sweep, but for the seed.
func (r *Run) Label() string { return Label(r.Experiment, r.Strategy, r.Point) }

// Label names a run by its experiment, strategy and swept settings.
func Label(experiment, strategy string, point []Swept) string {
	words := []string{strategy}
	for _, swept := range point {
		words = append(words, swept.Setting+"="+swept.Value)
	}
	if experiment != "" {
		words[0] = experiment + ": " + strategy
	}
	return output.OneLine(strings.Join(words, " "))
}

// rank orders the sources of a setting: the higher wins.
type rank int

const (
	fromDefault rank = iota
	fromFile
	fromExperiment // one of the experiments of a file
	fromEnvironment
	fromFlag
)

type source struct {
	rank  rank
	file  string
	line  int
	saved bool // the file is the config of a result
}

func (s source) blame(setting string, err error) error {
	switch s.rank {
	case fromFile, fromExperiment:
		return fmt.Errorf("%s:%d: %s: %w", s.file, s.line, setting, err)
	case fromEnvironment:
		return fmt.Errorf("%s: %w", variable(setting), err)
	}
	return fmt.Errorf("--%s: %w", setting, err)
}

const environmentPrefix = "CACHENET"

func variable(setting string) string {
	return environmentPrefix + "_" + strings.ToUpper(strings.ReplaceAll(setting, "-", "_"))
}
