package shell

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/kballard/go-shellquote"
	"github.com/peterh/liner"
	"github.com/spf13/cobra"

	"github.com/cachenet/cachenet/internal/signals"
)

func (s *Shell) runInteractive(ctx context.Context) error {
	signals.Notify(make(chan os.Signal, 1), os.Interrupt) // Ctrl-C is for the command that runs
	cooked, err := liner.TerminalMode()
	if err != nil {
		return err
	}
	editor := liner.NewLiner()
	defer editor.Close()
	editing, err := liner.TerminalMode()
	if err != nil {
		return err
	}
	editor.SetCtrlCAborts(true)
	editor.SetTabCompletionStyle(liner.TabPrints)
	editor.SetWordCompleter(s.completeWord)
	history := openHistory()
	defer history.Close()
	_, _ = editor.ReadHistory(history) // a shell without history still works
	fmt.Printf("Commands: %s. Type help for more, and exit to leave.\n", strings.Join(s.Commands, ", "))
	for {
		line, err := editor.Prompt(cmp.Or(s.Lab(), "lab") + "> ")
		switch {
		case errors.Is(err, io.EOF):
			return nil
		case err != nil && !errors.Is(err, liner.ErrPromptAborted):
			return err
		case err != nil || strings.TrimSpace(line) == "":
			continue
		}
		editor.AppendHistory(line)
		_, _ = fmt.Fprintln(history, line)
		err = errors.Join(cooked.ApplyMode(), s.do(ctx, line, os.Stdin), editing.ApplyMode())
		if errors.Is(err, io.EOF) {
			return nil
		} else if _, reported := errors.AsType[*exec.ExitError](err); err != nil && !reported {
			fmt.Fprintln(os.Stderr, err)
		}
	}
}

// openHistory returns nil, which fails every read and write, if there is no place for it.
func openHistory() *os.File {
	dir, err := os.UserCacheDir()
	dir = filepath.Join(dir, "cachenet")
	if err != nil || os.MkdirAll(dir, 0o700) != nil {
		return nil
	}
	file, _ := os.OpenFile(filepath.Join(dir, "lab-history"), os.O_RDWR|os.O_CREATE|os.O_APPEND, 0o600)
	return file
}

// completeWord returns the completions that cachenet would give bash.
func (s *Shell) completeWord(line string, cursor int) (head string, completions []string, tail string) {
	typed, tail := string([]rune(line)[:cursor]), string([]rune(line)[cursor:])
	start := strings.LastIndexByte(typed, ' ') + 1
	head, word := typed[:start], typed[start:]
	words, _ := shellquote.Split(head)
	args := slices.Concat([]string{cobra.ShellCompNoDescRequestCmd, "lab"}, words, []string{word})
	found, _ := s.command(args...).Output()
	for completion := range strings.Lines(string(found)) {
		completion = strings.TrimSuffix(completion, "\n")
		if !strings.HasPrefix(completion, word) || strings.HasPrefix(completion, ":") {
			continue
		}
		completion = shellquote.Join(completion)
		if !strings.HasSuffix(completion, "=") {
			completion += " "
		}
		completions = append(completions, completion)
	}
	return head, completions, tail
}
