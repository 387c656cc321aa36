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
	"github.com/cachenet/cachenet/orchestrator/internal/files/output"
)

// rivalsOption lists the baseline strategies that those of --strategy are compared with. It is read like
// --strategy, but is not a setting of a run.
var rivalsOption = Option{Name: "rivals", Type: Type{Kind: Names}}

const maxEntrants = 1000

// enterStrategies makes one value of each strategy: first the rivals, then those that join them,
// and of a folder each script. The notes name what it passes over in a folder.
func enterStrategies(axes map[string]axis, tuned Tuning) (notes []string, err error) {
	given, rivals := axes["strategy"], axes[rivalsOption.Name]
	entered := axis{source: given.source}
	if given.values == nil {
		entered.source = rivals.source
	}
	for _, a := range []axis{rivals, given} {
		for _, name := range splitValues(a.values) {
			folder, isFolder := scriptFolder(a.source, name[0])
			if !isFolder {
				if name[0] != "" || rivals.values == nil {
					entered.values = append(entered.values, value{tuned.Of(name[0])})
				}
				continue
			}
			scripts, others, err := scriptsIn(folder)
			if err != nil {
				return nil, a.blame("strategy", err)
			}
			for _, path := range scripts {
				entered.values = append(entered.values, value{path})
			}
			entered.entrants = append(entered.entrants, scripts...)
			if others != nil {
				notes = append(notes, folder+": "+describeSkipped(others))
			}
		}
	}
	if entered.values != nil {
		axes["strategy"] = entered
	}
	return notes, nil
}

// scriptFolder finds the folder that a name stands for, unless it is a scheme's name too.
func scriptFolder(from source, name string) (folder string, ok bool) {
	name = strings.TrimSpace(name)
	folder = from.locate(name)
	_, unknown := strategy.Parse(name)
	info, err := os.Stat(folder)
	return folder, name != "" && unknown != nil && err == nil && info.IsDir()
}

// scriptsIn lists the scripts in and below a folder, and its other files. It leaves out hidden ones.
func scriptsIn(folder string) (scripts, others []string, err error) {
	err = fs.WalkDir(os.DirFS(folder), ".", func(path string, entry fs.DirEntry, err error) error {
		if err != nil {
			return fmt.Errorf("%s: %w", folder, err)
		}
		hidden := path != "." && (strings.HasPrefix(entry.Name(), ".") || entry.Name() == "__MACOSX")
		file, _, isScript := script.Split(path)
		switch {
		case hidden && entry.IsDir():
			return fs.SkipDir
		case hidden || entry.IsDir():
		case isScript && file == path:
			scripts = append(scripts, filepath.Join(folder, path))
		default:
			others = append(others, path)
		}
		if len(scripts) > maxEntrants {
			return fmt.Errorf("%s holds more than %d scripts; give a folder with fewer", folder, maxEntrants)
		}
		return nil
	})
	if err == nil && scripts == nil {
		err = errors.New(folder + " is a folder with no script in it; a script's name ends in .star")
	}
	return scripts, others, err
}

func describeSkipped(files []string) string {
	const maxNamed = 20
	names := strings.Join(files[:min(len(files), maxNamed)], ", ")
	more := output.When(len(files) > maxNamed, " and %d more", len(files)-maxNamed)
	return "left out, since only a name that ends in .star is a script's: " + output.OneLine(names) + more
}
