package cli

import (
	"errors"
	"io"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"

	"github.com/spf13/cobra"
	"golang.org/x/sys/unix"
	"golang.org/x/term"

	"github.com/cachenet/cachenet/internal/signals"
	"github.com/cachenet/cachenet/orchestrator/internal/files/output"
	"github.com/cachenet/cachenet/orchestrator/internal/lab/home"
	"github.com/cachenet/cachenet/orchestrator/internal/lab/keeper"
	"github.com/cachenet/cachenet/orchestrator/internal/lab/prompt"
	"github.com/cachenet/cachenet/orchestrator/internal/lab/terminal"
)

func (c *labCommand) exec() *cobra.Command {
	return &cobra.Command{
		Use:   "exec NODE -- COMMAND [ARG…]",
		Short: "Run a program in a router's network namespace",
		Long: `Run one of this machine's programs in a router's network namespace, with NDN_CLIENT_TRANSPORT
set to the router's socket. The exit status is the program's.`,
		Example:           "  cachenet lab exec n1 -- ndnd ping /server\n  cachenet lab exec n1 -- bash",
		ValidArgsFunction: c.Complete(1),
		Args: func(cmd *cobra.Command, args []string) error {
			if cmd.ArgsLenAtDash() > 1 {
				args = nil
			}
			return prompt.ArgRange(2, max(2, len(args)))(cmd, args)
		},
		RunE: func(_ *cobra.Command, args []string) error {
			folder, err := c.find()
			if err != nil {
				return err
			}
			program, err := describeProgram(args[0], args[1:])
			if err != nil {
				return badInput(err)
			}
			status, err := c.runProgram(folder, program)
			if err == nil && status != 0 {
				return &exitError{status: status}
			}
			return labStatus(err)
		},
	}
}

func describeProgram(node string, words []string) (keeper.Program, error) {
	path, err := exec.LookPath(words[0])
	if err != nil {
		return keeper.Program{}, err
	}
	path, pathErr := filepath.Abs(path)
	dir, err := os.Getwd()
	return keeper.Program{
		Node: node, Path: []byte(path), Dir: []byte(dir), Args: asBytes(words), Env: asBytes(os.Environ()),
	}, errors.Join(pathErr, err)
}

func asBytes(texts []string) (all [][]byte) {
	for _, text := range texts {
		all = append(all, []byte(text))
	}
	return all
}

func (c *labCommand) runProgram(folder home.Folder, program keeper.Program) (status int, err error) {
	received := make(chan os.Signal, 1)
	signals.Notify(received, unix.SIGINT, unix.SIGTERM, unix.SIGHUP, unix.SIGQUIT)
	defer signal.Stop(received)
	files := [3]*os.File{os.Stdin, os.Stdout, os.Stderr}
	run := func() (int, error) { return keeper.Exec(folder, program, files, received) }
	inForeground := terminal.InForeground(os.Stdin)
	if !inForeground && term.IsTerminal(unix.Stdin) {
		// From another session it would take the user's keys, where a background job is stopped.
		if files[0], err = os.Open(os.DevNull); err != nil {
			return 0, err
		}
	}
	switch {
	case c.AsJSON:
		return c.reportProgram(files[1:], run)
	case !inForeground || !term.IsTerminal(unix.Stdout):
		return run()
	}
	err = terminal.WithPTY(func(device *os.File) (err error) {
		files[0] = device
		files[1] = device
		program.Terminal = true
		if term.IsTerminal(unix.Stderr) {
			files[2] = device
		}
		status, err = run()
		return err
	})
	return status, err
}

// reportProgram puts files of its own in place of the two outputs, and prints what run left in them.
func (c *labCommand) reportProgram(outputs []*os.File, run func() (int, error)) (int, error) {
	for i := range outputs {
		fd, err := unix.MemfdCreate("output", unix.MFD_CLOEXEC)
		if err != nil {
			return 0, err
		}
		outputs[i] = os.NewFile(uintptr(fd), "output")
	}
	status, err := run()
	if err != nil {
		return 0, err
	}
	var texts [2][]byte
	for i, file := range outputs {
		_, _ = file.Seek(0, io.SeekStart) // a file in memory can always be rewound
		if texts[i], err = io.ReadAll(file); err != nil {
			return 0, err
		}
	}
	return status, output.JSON(c.OutOrStdout(), struct {
		Status int    `json:"status"`
		Stdout string `json:"stdout"`
		Stderr string `json:"stderr"`
	}{status, string(texts[0]), string(texts[1])})
}
