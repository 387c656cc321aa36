package report

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
	"github.com/cachenet/cachenet/orchestrator/internal/files/output"
	"github.com/cachenet/cachenet/orchestrator/internal/score/results"
)

// Load reads folders of results, each once. A folder of shards stands for them all, and the shards of one
// sweep become one source.
func Load(dirs []string) (sources []Source, err error) {
	type sweep struct {
		id    string
		count int
	}
	shards, at := map[sweep][]*results.File{}, map[sweep]int{}
	var seen []string
	for _, given := range dirs {
		given = filepath.Clean(given)
		if slices.Contains(seen, given) {
			continue
		}
		seen = append(seen, given)
		found, err := loadFolder(given)
		if err != nil {
			return nil, err
		}
		for _, source := range found {
			if !source.File.IsShard() {
				sources = append(sources, source)
				continue
			}
			key := sweep{source.File.Shards.Sweep, source.File.Shards.Count}
			shards[key] = append(shards[key], source.File)
			if len(shards[key]) == 1 {
				at[key] = len(sources)
				sources = append(sources, Source{Name: given, Joined: true, ownFolder: source.Name != given})
			} else if sources[at[key]].Name != given {
				sources[at[key]].ownFolder = false
			}
		}
	}
	for key, files := range shards {
		sources[at[key]].File = results.JoinShards(files)
	}
	return sources, nil
}

// ContrastShards says how the shards among the sources differ, if they are of sweeps that cannot be joined.
func ContrastShards(sources []Source) (differences []string) {
	var first *Source
	for i, source := range sources {
		switch {
		case !source.Joined || source.File.Shards.Missing() == "":
		case first == nil:
			first = &sources[i]
		default:
			const format = "%s in %s and %s in %s are not of one sweep: %s. Make them all with one command and the same files"
			differences = append(differences, fmt.Sprintf(format,
				first.File.Shards, first.Name, source.File.Shards, source.Name, first.File.ContrastSweep(source.File)))
		}
	}
	return differences
}

// loadFolder reads a folder's own results, unless it has none but what was joined from the shards inside it.
func loadFolder(dir string) (found []Source, err error) {
	file, err := results.Load(dir)
	if !results.AreIn(dir) || err == nil && file.Shards != nil && file.Shards.Joined {
		entries, _ := os.ReadDir(dir) // Load has said what is wrong with it
		for _, entry := range entries {
			if inner := filepath.Join(dir, entry.Name()); entry.IsDir() && results.AreIn(inner) {
				shard, err := results.Load(inner)
				if err != nil {
					return nil, err
				} else if shard.IsShard() {
					found = append(found, Source{Name: inner, File: shard})
				}
			}
		}
	}
	switch {
	case found != nil:
		return found, nil
	case err != nil:
		return nil, err
	case len(file.Runs) == 0:
		return nil, &input.Error{File: dir, Cause: "it holds no runs", Cure: "give a folder that `cachenet run` wrote"}
	}
	return []Source{{Name: dir, File: file}}, nil
}

// SaveJoined writes the results of joined shards into dir, in place of an earlier joining at most.
func SaveJoined(dir string, file *results.File) error {
	existing := results.Refuse
	earlier, err := results.Load(dir)
	switch {
	case err == nil && earlier.Shards != nil && earlier.Shards.Joined && earlier.Shards.Sweep == file.Shards.Sweep:
		existing = results.Overwrite
	case results.AreIn(dir):
		return fmt.Errorf("%s holds other results, and the joined shards need a folder of their own; give another --out", dir)
	case CheckReplaceable(dir) == nil:
		_ = os.Remove(filepath.Join(dir, FileName)) // it is about to be written again
	}
	folder, err := results.OpenFolder(dir, *file, existing)
	if err != nil {
		return err
	}
	defer folder.Close()
	folder.File.Runs = file.Runs
	return folder.Finish()
}

// Folder returns where the report of the sources goes, and makes it: out if that is given,
// else the folder of a single source, or a new one for a comparison or for shards that lie apart.
func Folder(out string, sources []Source) (dir string, err error) {
	switch {
	case out != "":
		dir, err = out, output.MakeFolder(out)
	case len(sources) > 1:
		dir, err = output.NewFolder(filepath.Join("results", "comparison-"+time.Now().Format("20060102-150405")))
	case sources[0].Joined && !sources[0].ownFolder:
		dir, err = output.NewFolder(filepath.Join("results", "joined-"+time.Now().Format("20060102-150405")))
	default:
		dir = sources[0].Name
		if info, err := os.Stat(dir); err == nil && !info.IsDir() {
			dir = filepath.Dir(dir)
		}
	}
	if err != nil {
		return "", fmt.Errorf("%w; give --out a folder that you may write to", err)
	}
	return dir, CheckReplaceable(dir)
}
