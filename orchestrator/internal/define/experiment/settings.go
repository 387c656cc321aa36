// Package experiment turns a file, the environment and flags into a list of runs with checked settings.
//
// Each setting is declared in one of the files settings_*.go, as a field and the entry below it.
package experiment

import (
	"encoding/json"
	"slices"

	"github.com/cachenet/cachenet/orchestrator/internal/define/capability"
)

// Settings describes one run. The JSON names, which saved results hold, are the flags' with underscores.
type Settings struct {
	NetworkSettings
	RouteSettings
	CacheSettings
	WorkloadSettings
	ReplaySettings
	RuntimeSettings

	// These hold the text of the scripts that Strategy and Policy name. No flag sets them.
	StrategyScript string `json:"strategy_script,omitempty"`
	PolicyScript   string `json:"policy_script,omitempty"`
}

// Options lists every setting. A sweep varies the later ones faster, so that runs which can share a built
// network follow each other, and the strategies of one point stand together. Run ids hash the settings in this
// order, so a new one may go anywhere, but released ones must not change places.
var Options = slices.Concat(runtimeOptions, networkOptions, routeOptions, workloadOptions, replayOptions, cacheOptions)

// Capabilities says what the run's runtime can do.
func (s *Settings) Capabilities() capability.Runtime { return capability.Of(s.Runtime) }

// Key is equal for runs that agree in every setting with one of these effects.
func (s *Settings) Key(effects Effect) string {
	var values []value
	for i := range Options {
		if o := &Options[i]; o.Affects&effects != 0 {
			values = append(values, o.get(s))
		}
	}
	key, _ := json.Marshal(values) // strings always encode
	return string(key)
}

// DataFile is a setting whose whole value is the path of a file.
type DataFile struct {
	Setting string
	Path    *string
}

// DataFiles lists those that are set.
func (s *Settings) DataFiles() (files []DataFile) {
	for _, o := range Options {
		if o.path != nil && o.NamesFile(*o.path(s)) {
			files = append(files, DataFile{o.Name, o.path(s)})
		}
	}
	return files
}
