// Package experiment turns a file, the environment and flags into a list of runs with checked settings.
package experiment

import (
	"fmt"
	"slices"
	"strings"
)

// Settings describes one run. The JSON names, which saved results hold, are the flags' with underscores.
type Settings struct {
	Topo        string   `json:"topo"`
	Producers   []string `json:"producers"`
	Gateways    []string `json:"gateways"`
	Consumers   []string `json:"consumers"`
	Hosts       []string `json:"hosts,omitempty"`
	Routing     string   `json:"routing"`
	Delay       string   `json:"delay"`
	OriginDelay string   `json:"origin_delay,omitempty"`
	Loss        string   `json:"loss"`
	Bandwidth   string   `json:"bandwidth"`
	Events      []string `json:"events"`

	Strategy   string   `json:"strategy"`
	Policy     string   `json:"policy"`
	Cache      string   `json:"cache"`
	CacheTotal string   `json:"cache_total"`
	CacheShare string   `json:"cache_share"`
	CacheNode  []string `json:"cache_node"`
	Placement  string   `json:"placement,omitempty"`

	Catalog      int64    `json:"catalog"`
	Alpha        float64  `json:"alpha"`
	Plateau      float64  `json:"plateau"`
	Chunks       int64    `json:"chunks"`
	Requests     int64    `json:"requests"`
	Warmup       int64    `json:"warmup"`
	Payload      int64    `json:"payload"`
	Rate         float64  `json:"rate"`
	ConsumerRate []string `json:"consumer_rate"`
	FlashAt      int64    `json:"flash_at"`
	FlashLength  int64    `json:"flash_length"`
	FlashRank    int64    `json:"flash_rank"`
	FlashShare   float64  `json:"flash_share"`
	ShiftEvery   int64    `json:"shift_every"`
	ShiftBy      int64    `json:"shift_by"`
	Fade         string   `json:"fade,omitempty"`
	Classes      []string `json:"classes,omitempty"`
	Sizes        string   `json:"sizes,omitempty"`
	Lifetime     string   `json:"lifetime,omitempty"`
	Track        string   `json:"track"`
	Trace        string   `json:"trace"`
	TraceColumns string   `json:"trace_columns"`
	TraceFormat  string   `json:"trace_format"`
	TraceOrder   string   `json:"trace_order,omitempty"`
	TraceSample  string   `json:"trace_sample,omitempty"`

	Runtime      string  `json:"runtime"`
	Pack         string  `json:"pack,omitempty"`
	Replay       string  `json:"replay"`
	WarmupReplay string  `json:"warmup_replay,omitempty"`
	Speed        float64 `json:"speed"`
	Timeout      string  `json:"timeout"`
	Retries      int64   `json:"retries"`
	Samples      int64   `json:"samples"`
	Seed         int64   `json:"seed"`
	RouterCPUs   float64 `json:"router_cpus"`
	RouterMemory string  `json:"router_memory"`

	// These hold the text of the scripts that Strategy and Policy name. No flag sets them.
	StrategyScript string `json:"strategy_script,omitempty"`
	PolicyScript   string `json:"policy_script,omitempty"`
}

// DataFile is a setting whose whole value is the path of a file.
type DataFile struct {
	Setting string
	Path    *string
}

// DataFiles lists those that are set.
func (s *Settings) DataFiles() []DataFile {
	return slices.DeleteFunc([]DataFile{{"trace", &s.Trace}, {"placement", &s.Placement}}, func(f DataFile) bool { return *f.Path == "" })
}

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
}

// Given reports whether the user set a setting.
func (r *Run) Given(setting string) bool { return r.sources[setting].rank > fromDefault }

// Chosen is Given, but for the settings of a saved config, which lists them all.
func (r *Run) Chosen(setting string) bool { return r.Given(setting) && !r.sources[setting].saved }

// Blame says that err is about a setting, and where the user gave that.
func (r *Run) Blame(setting string, err error) error {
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
		return experiment + ": " + strings.Join(words, " ")
	}
	return strings.Join(words, " ")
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
