package cli

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"net/url"
	"os"
	"os/exec"
	"time"

	"github.com/spf13/cobra"

	"github.com/cachenet/cachenet/orchestrator/internal/files/output"
	"github.com/cachenet/cachenet/orchestrator/internal/lab/home"
	"github.com/cachenet/cachenet/orchestrator/internal/lab/keeper"
	"github.com/cachenet/cachenet/orchestrator/internal/lab/pcap"
	"github.com/cachenet/cachenet/orchestrator/internal/lab/prompt"
	"github.com/cachenet/cachenet/orchestrator/internal/show/console"
)

type labCaptureCommand struct {
	*labCommand
	out      string
	count    int
	duration time.Duration
}

type captured struct {
	File string `json:"file"`
	pcap.Totals
}

func (c captured) String() string {
	text := fmt.Sprintf("wrote %s to %s\n", output.Counted(c.Packets, "packet"), c.File)
	if c.Missed > 0 {
		text += fmt.Sprintf("%d more came too fast to be captured\n", c.Missed)
	}
	return text
}

func (c *labCommand) capture() *cobra.Command {
	k := &labCaptureCommand{labCommand: c}
	cmd := &cobra.Command{
		Use:   "capture A B [-- COMMAND [ARG…]]",
		Short: "Write what crosses a link to a pcap file",
		Long:  "Write what crosses a link to a pcap file, until Ctrl-C, a limit, or the end of COMMAND.",
		Example: `  cachenet lab capture n1 n2 --out get.pcap -- cachenet lab get n2 film
  cachenet lab capture n1 n2 --out - | wireshark -k -i -`,
		ValidArgsFunction: c.Complete(2),
		Args: func(cmd *cobra.Command, args []string) error {
			if dash := cmd.ArgsLenAtDash(); dash >= 0 {
				args = args[:dash]
			}
			return prompt.ArgRange(2, 2)(cmd, args)
		},
		RunE: c.onLab(k.run),
	}
	cmd.Flags().StringVar(&k.out, "out", "", "the `file` to write, or - for standard output (default: a new A-B.pcap)")
	cmd.Flags().IntVar(&k.count, "count", 0, "stop after `N` packets")
	addDurationFlag(cmd.Flags(), &k.duration, "duration", "stop after this `time`, as in 10s")
	return cmd
}

func (k *labCaptureCommand) run(ctx context.Context, folder home.Folder, args []string) error {
	if k.count < 0 {
		return badInput(errors.New("--count is a limit; give more than 0"))
	}
	var during *exec.Cmd
	if words := args[2:]; len(words) > 0 {
		if self, err := os.Executable(); err == nil && words[0] == "cachenet" {
			words = append([]string{self}, words[1:]...) // it need not be on PATH
		}
		during = exec.Command(words[0], words[1:]...)
		if during.Err != nil {
			return badInput(during.Err)
		}
	}
	tap, err := keeper.Tap(ctx, folder, args[0], args[1])
	if err != nil {
		return err
	}
	defer tap.Close()
	file, err := k.create(args[0], args[1])
	if err != nil {
		return badInput(err)
	}
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	if k.duration > 0 {
		defer time.AfterFunc(k.duration, stop).Stop()
	}
	commandErr := make(chan error, 1)
	if during == nil {
		fmt.Fprintf(k.ErrOrStderr(), "capturing between %s and %s; Ctrl-C ends it\n", args[0], args[1])
		commandErr <- nil
	} else {
		during.Stdin = os.Stdin
		during.Stdout = console.Raw(k.OutOrStdout())
		during.Stderr = os.Stderr
		if k.AsJSON {
			during.Stdout = os.Stderr
		}
		go func() {
			defer stop()
			commandErr <- during.Run()
		}()
	}
	written := pcap.NewWriter(file, k.count)
	err = tap.Record(ctx, written)
	ended := <-commandErr
	if ended != nil {
		ended = fmt.Errorf("%s: %w", args[2], ended)
	}
	return errors.Join(k.Report(captured{file.Name(), written.Totals}, errors.Join(err, file.Close())), ended)
}

func (k *labCaptureCommand) create(a, b string) (*os.File, error) {
	if k.out == "-" {
		k.SetOut(os.Stderr)
		return os.Stdout, nil
	} else if k.out != "" {
		return os.Create(k.out)
	}
	name := url.PathEscape(a) + "-" + url.PathEscape(b) + ".pcap"
	file, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if errors.Is(err, fs.ErrExist) {
		return nil, fmt.Errorf("%s holds an earlier capture; name a file with --out", name)
	}
	return file, err
}
