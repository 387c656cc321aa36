package keeper

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/cespare/xxhash/v2"

	"github.com/cachenet/cachenet/internal/node/script"
	"github.com/cachenet/cachenet/orchestrator/internal/define/experiment"
	"github.com/cachenet/cachenet/orchestrator/internal/lab"
	"github.com/cachenet/cachenet/orchestrator/internal/lab/home"
	"github.com/cachenet/cachenet/orchestrator/internal/lab/view"
	"github.com/cachenet/cachenet/orchestrator/internal/prepare/scenario"
)

const (
	recipeFile = "recipe.json"
	// successorMark is in the environment of a `lab up` that replaces a lab. It holds that lab's reloads.
	successorMark = "_CACHENET_RELOADS"
)

// recipe is what a lab was made from: enough to tell that its code has changed, and to make it again.
type recipe struct {
	Args, Env []string
	Dir       string
	Reloads   [][]experiment.Override
	Program   stamp
	Scripts   []stamp
}

// stamp tells whether a file is as it was, mostly without reading it.
type stamp struct {
	Path     string
	Size     int64
	Modified time.Time
	Hash     uint64
}

// stampOf gives a file that cannot be read a stamp that matches nothing.
func stampOf(path string) stamp {
	file, err := os.Open(path)
	if err != nil {
		return stamp{Path: path}
	}
	defer file.Close()
	hash := xxhash.New()
	info, err := file.Stat()
	if err == nil {
		_, err = io.Copy(hash, file)
	}
	if err != nil {
		return stamp{Path: path}
	}
	return stamp{path, info.Size(), info.ModTime(), hash.Sum64()}
}

func stampScripts(s *scenario.Scenario) (stamps []stamp) {
	for _, source := range []*script.Source{s.Options.StrategyScript, s.Options.PolicyScript} {
		if source == nil {
			continue
		}
		if path, err := filepath.Abs(source.File); err == nil {
			stamps = append(stamps, stampOf(path))
		}
	}
	return stamps
}

// differsFrom is false of a file that has gone, since there is nothing newer to load.
func (s stamp) differsFrom(path string) bool {
	info, err := os.Stat(path)
	return err == nil && (info.Size() != s.Size || !info.ModTime().Equal(s.Modified) && stampOf(path).Hash != s.Hash)
}

func isSetting(variable string) bool { return strings.HasPrefix(variable, "CACHENET_") }

func newRecipe() (r recipe, err error) {
	self, err := os.Executable()
	r.Args, r.Program, r.Reloads = os.Args[1:], stampOf(self), Reloads()
	r.Env = slices.DeleteFunc(os.Environ(), func(variable string) bool { return !isSetting(variable) })
	r.Dir, _ = os.Getwd() // without one, the settings can name no file in it
	return r, err
}

func readRecipe(folder home.Folder) (r recipe, ok bool) {
	text, err := os.ReadFile(folder.Path(recipeFile))
	return r, err == nil && json.Unmarshal(text, &r) == nil
}

// outdated says which of the lab's code is older than its files, and than the given cachenet.
func (r recipe) outdated(program string) (warnings []string) {
	const cure = "%s has changed since the lab loaded it; `cachenet lab reload` loads it again"
	if r.Program.differsFrom(program) {
		warnings = append(warnings, fmt.Sprintf(cure, "the cachenet program"))
	}
	for _, script := range r.Scripts {
		if script.differsFrom(script.Path) {
			warnings = append(warnings, fmt.Sprintf(cure, script.Path))
		}
	}
	return warnings
}

// Outdated warns of each part of a lab's code that has changed since the lab loaded it.
func Outdated(folder home.Folder) []string {
	self, err := os.Executable()
	if r, ok := readRecipe(folder); ok && err == nil {
		return r.outdated(self)
	}
	return nil
}

func isSuccessor() bool { return os.Getenv(successorMark) != "" }

// Reloads returns the settings that the reloads of the lab that this process replaces gave, in order.
func Reloads() (all [][]experiment.Override) {
	_ = json.Unmarshal([]byte(os.Getenv(successorMark)), &all) // most processes replace none
	return all
}

// succeed reloads a lab into this program, by running its `lab up` again. The old keeper is ended only
// once the new one has checked its input.
func (r recipe) succeed(ctx context.Context, self string, folder home.Folder, overrides []experiment.Override) (view.Rebuilt, error) {
	reloads, err := json.Marshal(append(r.Reloads, overrides))
	if err != nil {
		return view.Rebuilt{}, err
	}
	up := exec.CommandContext(context.WithoutCancel(ctx), self, r.Args...)
	up.Dir, up.Env = r.Dir, slices.Concat(slices.DeleteFunc(os.Environ(), isSetting), r.Env, []string{successorMark + "=" + string(reloads)})
	said, err := up.CombinedOutput()
	if err == nil {
		return view.Rebuilt{Lab: Describe(folder)}, nil
	}
	if _, cause, found := bytes.Cut(said, []byte("cachenet: ")); found {
		err = errors.New(string(bytes.TrimSpace(cause)))
	}
	const exitBadInput = 2
	if err = fmt.Errorf("starting the lab in the new program: %w", err); up.ProcessState.ExitCode() == exitBadInput {
		err = &lab.InputError{Cause: err}
	}
	return view.Rebuilt{}, err
}
