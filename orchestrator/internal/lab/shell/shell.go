// Package shell is the prompt of `cachenet lab shell`. It runs each line as a process of its own, so
// that none can leave the prompt in a bad state.
package shell

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"os/signal"
	"runtime"
	"slices"
	"strings"
	"syscall"

	"golang.org/x/term"

	"github.com/cachenet/cachenet/orchestrator/internal/lab/prompt"
)

const ownHelp = `
At this prompt:
  COMMAND &   run it in the background, as web always is
  wait        wait for those commands
  clear       clear the screen
  cachenet …  run any other command of cachenet
  exit        leave, and leave the lab running
A comment begins with #.`

// Shell is one user's prompt.
type Shell struct {
	Program  string   // cachenet
	Commands []string // those of `cachenet lab`
	AsJSON   bool
	// Lab names the lab that the next command is for, or none.
	Lab func() string
	// Web runs `cachenet lab` with the words of a web command, and returns while the page is served.
	Web func(ctx context.Context, words []string) error

	jobs []*exec.Cmd
}

// Run takes commands from standard input. A command that fails gives an *exec.ExitError, and has printed why.
func (s *Shell) Run(ctx context.Context) error {
	if term.IsTerminal(int(os.Stdin.Fd())) && term.IsTerminal(int(os.Stdout.Fd())) {
		defer s.stopJobs()
		return s.runInteractive(ctx)
	}
	lines := bufio.NewScanner(os.Stdin)
	for lines.Scan() {
		if err := s.do(ctx, strings.TrimPrefix(lines.Text(), "\ufeff"), nil); errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			s.stopJobs()
			return err
		}
	}
	return errors.Join(lines.Err(), s.awaitJobs())
}

func (s *Shell) command(args ...string) *exec.Cmd {
	cmd := exec.Command(s.Program, args...)
	cmd.Env = append(os.Environ(), "CACHENET_LAB="+s.Lab())
	return cmd
}

// do runs a line, and returns io.EOF for one that ends the shell.
func (s *Shell) do(ctx context.Context, text string, stdin io.Reader) error {
	line, err := prompt.Parse(text)
	words := line.Words
	if len(words) == 0 {
		return err
	}
	if s.AsJSON && slices.Contains(s.Commands, words[0]) {
		words = slices.Insert(words, 1, "--json")
	}
	args := append([]string{"lab"}, words...)
	switch words[0] {
	case "exit", "quit":
		return io.EOF
	case "clear":
		return clearScreen()
	case "wait":
		return s.awaitJobs()
	case "web":
		return s.Web(ctx, words)
	case "cachenet":
		args = words[1:]
	case "help":
		args = slices.Concat([]string{"lab"}, words[1:], []string{"--help"})
		if len(words) == 1 {
			defer fmt.Println(ownHelp)
		}
	}
	cmd := s.command(args...)
	cmd.Stdout, cmd.Stderr = os.Stdout, os.Stderr
	if !line.Background {
		cmd.Stdin = stdin
		return cmd.Run()
	}
	if err = cmd.Start(); err == nil {
		s.jobs = append(s.jobs, cmd)
	}
	return err
}

func (s *Shell) awaitJobs() (err error) {
	for _, job := range s.jobs {
		err = errors.Join(err, job.Wait())
	}
	s.jobs = nil
	return err
}

func (s *Shell) stopJobs() {
	stop := os.Interrupt
	if signal.Ignored(stop) { // by the jobs too
		stop = syscall.SIGTERM
	}
	for _, job := range s.jobs {
		if job.Process.Signal(stop) != nil {
			_ = job.Process.Kill() // Windows can send no other signal
		}
	}
	_ = s.awaitJobs() // they were interrupted
}

func clearScreen() error {
	if runtime.GOOS == "windows" { // its older console shows escape codes as text
		cls := exec.Command("cmd", "/c", "cls")
		cls.Stdout = os.Stdout
		return cls.Run()
	}
	_, err := fmt.Print("\x1b[H\x1b[2J")
	return err
}
