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
	manifestFile = "recipe.json"
	// reloadsVariable is set for a `lab up` that replaces a running lab. It holds that lab's reloads, as JSON.
	reloadsVariable = "_CACHENET_RELOADS"
)

// manifest records how a lab was started: enough to detect that its code has changed, and to start it again.
type manifest struct {
	Args, Env []string
	Dir       string
	Reloads   [][]experiment.Override
	Program   stamp
	Scripts   []stamp
}

// stamp identifies a version of a file. The hash is compared only if the size is the same and the time is not.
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

// differsFrom reports whether the file at path has changed. A missing one has not, since there is nothing to load.
func (s stamp) differsFrom(path string) bool {
	info, err := os.Stat(path)
	return err == nil && (info.Size() != s.Size || !info.ModTime().Equal(s.Modified) && stampOf(path).Hash != s.Hash)
}

func isSetting(variable string) bool { return strings.HasPrefix(variable, "CACHENET_") }

func newManifest() (m manifest, err error) {
	self, err := os.Executable()
	m.Args = os.Args[1:]
	m.Program = stampOf(self)
	m.Reloads = Reloads()
	m.Env = slices.DeleteFunc(os.Environ(), func(variable string) bool { return !isSetting(variable) })
	m.Dir, _ = os.Getwd() // without one, the settings can name no file in it
	return m, err
}

func readManifest(folder home.Folder) (m manifest, ok bool) {
	text, err := os.ReadFile(folder.Path(manifestFile))
	return m, err == nil && json.Unmarshal(text, &m) == nil
}

// outdated returns a warning for the cachenet program, and for each script, that has changed since the lab loaded it.
func (m manifest) outdated(program string) (warnings []string) {
	const format = "%s has changed since the lab loaded it; `cachenet lab reload` loads it again"
	if m.Program.differsFrom(program) {
		warnings = append(warnings, fmt.Sprintf(format, "the cachenet program"))
	}
	for _, script := range m.Scripts {
		if script.differsFrom(script.Path) {
			warnings = append(warnings, fmt.Sprintf(format, script.Path))
		}
	}
	return warnings
}

// Outdated warns of each part of a lab's code that has changed since the lab loaded it.
func Outdated(folder home.Folder) []string {
	self, err := os.Executable()
	if m, ok := readManifest(folder); ok && err == nil {
		return m.outdated(self)
	}
	return nil
}

func replacesLab() bool { return os.Getenv(reloadsVariable) != "" }

// Reloads returns the settings given to each `lab reload` of the lab that this process replaces, in order.
func Reloads() (all [][]experiment.Override) {
	_ = json.Unmarshal([]byte(os.Getenv(reloadsVariable)), &all) // most processes replace none
	return all
}

// restart moves a lab to the program at self, by running its `lab up` again. The old keeper is stopped
// only once the new one has validated its input.
func (m manifest) restart(
	ctx context.Context, self string, folder home.Folder, overrides []experiment.Override,
) (view.Rebuilt, error) {
	reloads, err := json.Marshal(append(m.Reloads, overrides))
	if err != nil {
		return view.Rebuilt{}, err
	}
	up := exec.CommandContext(context.WithoutCancel(ctx), self, m.Args...)
	up.Dir = m.Dir
	withoutSettings := slices.DeleteFunc(os.Environ(), isSetting)
	up.Env = slices.Concat(withoutSettings, m.Env, []string{reloadsVariable + "=" + string(reloads)})
	output, err := up.CombinedOutput()
	if err == nil {
		return view.Rebuilt{Lab: Describe(folder)}, nil
	}
	if _, cause, found := bytes.Cut(output, []byte("cachenet: ")); found {
		err = errors.New(string(bytes.TrimSpace(cause)))
	}
	const exitBadInput = 2
	err = fmt.Errorf("starting the lab in the new program: %w", err)
	if up.ProcessState.ExitCode() == exitBadInput {
		err = &lab.InputError{Cause: err}
	}
	return view.Rebuilt{}, err
}
