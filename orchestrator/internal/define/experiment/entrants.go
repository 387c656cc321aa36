package experiment

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/cachenet/cachenet/internal/node/script"
	"github.com/cachenet/cachenet/node/strategy"
)

// rivalsOption is no setting of a run, but is read as the strategy is.
var rivalsOption = Option{Name: "rivals", Type: Type{Kind: Names}}

const maxEntrants = 1000

// enterStrategies makes one value of each strategy: first the rivals, then those that join them, and of a folder each script.
func enterStrategies(axes map[string]axis, tuned Tuning) error {
	given, rivals := axes["strategy"], axes[rivalsOption.Name]
	entered := axis{source: given.source}
	if given.values == nil {
		entered.source = rivals.source
	}
	for _, a := range []axis{rivals, given} {
		for _, name := range splitValues(a.values) {
			scripts, err := scriptsIn(a.source, name[0])
			switch {
			case err != nil:
				return a.blame("strategy", err)
			case scripts != nil:
				for _, path := range scripts {
					entered.values, entered.entrants = append(entered.values, value{path}), append(entered.entrants, path)
				}
			case name[0] != "" || rivals.values == nil:
				entered.values = append(entered.values, value{tuned.Of(name[0])})
			}
		}
	}
	if entered.values != nil {
		axes["strategy"] = entered
	}
	return nil
}

// scriptsIn lists the scripts in and below a folder. It is nil for a name that is no folder's, or is a scheme's too.
func scriptsIn(from source, name string) (scripts []string, err error) {
	name = strings.TrimSpace(name)
	folder := from.locate(name)
	_, unknown := strategy.Parse(name)
	if info, err := os.Stat(folder); name == "" || unknown == nil || err != nil || !info.IsDir() {
		return nil, nil
	}
	err = fs.WalkDir(os.DirFS(folder), ".", func(path string, entry fs.DirEntry, err error) error {
		hidden := path != "." && (strings.HasPrefix(entry.Name(), ".") || entry.Name() == "__MACOSX")
		switch file, _, _ := script.Split(path); {
		case err != nil:
			return fmt.Errorf("%s: %w", folder, err)
		case hidden && entry.IsDir():
			return fs.SkipDir
		case !hidden && !entry.IsDir() && file == path:
			scripts = append(scripts, filepath.Join(folder, path))
		}
		if len(scripts) > maxEntrants {
			return fmt.Errorf("%s holds more than %d scripts; give a folder with fewer", folder, maxEntrants)
		}
		return nil
	})
	if err == nil && scripts == nil {
		err = errors.New(folder + " is a folder with no script in it; a script's name ends in .star")
	}
	return scripts, err
}
