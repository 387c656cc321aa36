package scenario

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/cachenet/cachenet/internal/node/script"
	"github.com/cachenet/cachenet/node/strategy"
	"github.com/cachenet/cachenet/orchestrator/internal/define/experiment"
	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

// scriptFile is a script that a run names. Runs that name the same one share it.
type scriptFile struct {
	script.Source
	// label is its file's name, after as many folders as tell it from the sweep's other scripts.
	label   string
	entrant bool // it keeps a label of its own, even beside a copy of itself
	notes   []string
}

// ReadScript reads a script from a file, in any encoding.
func ReadScript(path string) (source script.Source, notes []string, err error) {
	file, err := input.Open(path)
	if err != nil {
		return source, nil, err
	}
	defer file.Close()
	text, err := file.ReadText(script.MaxBytes)
	return script.Source{File: path, Text: string(text)}, file.Notes(), err
}

// script finds the script that a setting names. Text, if there is any, takes the place of the file.
func (in *Inputs) script(run *experiment.Run, setting, name, text string) (_ *scriptFile, err error) {
	key := script.Source{File: name, Text: text}
	if text == "" {
		key.File = run.Locate(setting, name)
	}
	if f := in.scripts[key]; f != nil {
		return f, nil
	}
	f := &scriptFile{Source: key, label: name, entrant: run.Entrant}
	if text == "" {
		if f.Source, f.notes, err = ReadScript(key.File); err != nil {
			if _, missing := os.Stat(key.File); errors.Is(missing, os.ErrNotExist) {
				err = fmt.Errorf("%w (`cachenet new %s` writes a script to start from)", err, name)
			}
			return nil, run.SettingError(setting, err)
		}
		f.label = filepath.Base(f.File)
	}
	if in.scripts == nil {
		in.scripts = map[script.Source]*scriptFile{}
	}
	in.scripts[key] = f
	return f, nil
}

// NameScripts reads the scripts of a sweep, and gives those that share a name labels that differ.
// Prepare meets any error again.
func (in *Inputs) NameScripts(runs []experiment.Run) {
	for i := range runs {
		run := &runs[i]
		text, policy := splitPolicy(run.Strategy)
		if name, _, ok := script.Split(text); ok {
			_, _ = in.script(run, "strategy", name, run.StrategyScript)
		}
		if name, _, ok := script.Split(cmp.Or(policy, run.Policy)); ok {
			_, _ = in.script(run, policySetting(policy), name, run.PolicyScript)
		}
	}
	for _, f := range in.scripts {
		for _, other := range in.scripts {
			if f.Text != other.Text || f.entrant && f.File != other.File {
				f.tellApartFrom(other)
			}
		}
	}
}

// tellApartFrom adds folders to f's label, until its path differs from the other's or has no more.
func (f *scriptFile) tellApartFrom(other *scriptFile) {
	for folders := 0; pathEnd(f.File, folders) == pathEnd(other.File, folders); folders++ {
		longer := pathEnd(f.File, folders+1)
		if longer == pathEnd(f.File, folders) {
			return
		}
		if len(longer) > len(f.label) {
			f.label = longer
		}
	}
}

// ScriptLabel returns what results call the script at a path, whether it can be read or not.
func (in *Inputs) ScriptLabel(path string) string {
	if f := in.scripts[script.Source{File: path}]; f != nil {
		return f.label
	}
	return filepath.ToSlash(path)
}

// pathEnd is a file's name after so many of its folders.
func pathEnd(path string, folders int) string {
	parts := strings.Split(filepath.ToSlash(filepath.Clean(path)), "/")
	return strings.Join(parts[max(0, len(parts)-1-folders):], "/")
}

// scriptedStrategy is strategy.Parse for a script. An error in the script needs no other blame.
func (s *Scenario) scriptedStrategy(in *Inputs, name, args string) (choice strategy.Choice, err error) {
	f, err := in.script(&s.Run, "strategy", name, s.StrategyScript)
	if err != nil {
		return choice, err
	}
	described, err := DescribeScript(f.Source, false)
	if err != nil {
		return choice, err
	}
	s.StrategyScript, s.Options.StrategyScript = f.Text, &f.Source
	described.Name = f.label
	s.noteScript(f, described.Printed)
	choice, err = described.With(args)
	return choice, s.SettingError("strategy", err)
}

// scriptedPolicy returns the script's label.
func (s *Scenario) scriptedPolicy(in *Inputs, setting, name, args string) (label string, err error) {
	if args != "" {
		return "", s.SettingError(setting, fmt.Errorf("a policy takes no parameters; remove %q, and write a constant in the script", args))
	}
	f, err := in.script(&s.Run, setting, name, s.PolicyScript)
	if err != nil {
		return "", err
	}
	described, err := DescribeScript(f.Source, true)
	if err != nil {
		return "", err
	}
	s.PolicyScript, s.Options.PolicyScript = f.Text, &f.Source
	s.noteScript(f, described.Printed)
	return f.label, nil
}

func (s *Scenario) noteScript(f *scriptFile, printed []string) {
	s.Notes = append(s.Notes, f.notes...)
	for _, line := range printed {
		s.note("%s prints as it loads: %s", f.label, input.Quote(line))
	}
}

// suggestScript adds to the error for an unknown scheme or policy that is a file, or nearly the name of one.
func suggestScript(err error, text string) error {
	name, _, _ := strings.Cut(strings.TrimSpace(text), ":")
	meant := strings.TrimSuffix(name, filepath.Ext(name)) + ".star"
	if _, missing := os.Stat(meant); missing == nil {
		return fmt.Errorf("%q is not built in; for the script, write %s", name, meant)
	}
	if filepath.Ext(name) != "" {
		return fmt.Errorf("%q is not built in, and a script's name ends in .star; rename it to %s", name, meant)
	}
	return err
}
