package experiment

import (
	"errors"
	"os"
	"path/filepath"
	"regexp"
	"strings"
)

// scriptKeys hold the text of a script in a file, as the config of a result does.
var scriptKeys = []string{"strategy-script", "policy-script"}

// takeScripts gives a run the texts that its file holds, unless something stronger names another script.
func (r *Run) takeScripts(axes map[string]axis) error {
	for i, text := range []*string{&r.StrategyScript, &r.PolicyScript} {
		setting := strings.TrimSuffix(scriptKeys[i], "-script")
		held, named := axes[scriptKeys[i]], axes[setting]
		if held.values == nil || named.rank > held.rank {
			continue
		}
		namesOne := len(named.values) == 1 && len(splitNames(named.values[0][0])) == 1
		if !namesOne || !strings.Contains(strings.ToLower(named.values[0][0]), ".star") {
			err := errors.New("it is the text of one script; name that with " + setting + ": NAME.star")
			return held.blame(scriptKeys[i], err)
		}
		*text = held.values[0][0]
	}
	return nil
}

// Locate finds a script that a setting names. An experiment file's own folder comes first.
func (r *Run) Locate(setting, path string) string {
	if found := r.sources[setting].locate(path); found != path || setting != "strategy" {
		return found
	}
	return r.sources[rivalsOption.Name].locate(path)
}

func (s source) locate(path string) string {
	if s.file != "" && !filepath.IsAbs(path) {
		beside := filepath.Join(filepath.Dir(s.file), path)
		if _, err := os.Stat(beside); err == nil {
			return beside
		}
	}
	return path
}

var scriptPath = regexp.MustCompile(`(?i)(^\s*|policy\s*=\s*)([^=]*?\.star)([:,]|$)`)

// MapScripts replaces the path of each script in one choice of a strategy or a policy, as in a.star:policy=b.star.
func MapScripts(choice string, replace func(path string) string) string {
	return scriptPath.ReplaceAllStringFunc(choice, func(match string) string {
		parts := scriptPath.FindStringSubmatch(match)
		return parts[1] + replace(parts[2]) + parts[3]
	})
}
