package cli

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/cachenet/cachenet/orchestrator/internal/define/workload"
	"github.com/cachenet/cachenet/orchestrator/internal/files/output"
)

func init() { register(newTraceCommand) }

func newTraceCommand() *cobra.Command {
	var (
		options workload.TraceOptions
		asJSON  bool
	)
	file := workload.TraceFile{Config: workload.Config{Consumers: []string{"consumer"}, Origins: []string{"origin"}}}
	cmd := &cobra.Command{
		Use:   "trace FILE",
		Short: "Describe a request trace, or write a generated one",
		Long: "Check a trace and print its requests, distinct contents, duration, fitted Zipf alpha " +
			"and hit-ratio ceiling.\n" +
			"Format and compression are recognised by content. " +
			"With --write, save a generated workload as a native trace.",
		Example: "  cachenet trace access.log.gz\n" +
			"  cachenet trace disk.csv --trace-columns content=lbn --json\n" +
			"  cachenet trace --write zipf.csv --catalog 1000 --alpha 0.9 --requests 50000",
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := checkTraceUsage(cmd, args, file.Path != ""); err != nil {
				return badInput(err)
			}
			if file.Path != "" {
				if err := writeTrace(&file); err != nil {
					return err
				}
				args = []string{file.Path}
			}
			options.Path = args[0]
			return describeTrace(cmd, options, asJSON)
		},
	}
	flags := cmd.Flags()
	flags.BoolVar(&asJSON, "json", false, "print JSON")
	flags.StringVar(&options.Columns, "trace-columns", "",
		"a table's columns by name or number, as in content=url,time=1")
	flags.StringVar(&options.Format, "trace-format", "",
		"read the file as a FILE.yaml describes it, or as one of "+strings.Join(workload.TraceFormats(), ", "))
	flags.StringVar(&options.Order, "trace-order", "",
		"take the requests in the order of the file (the default) or of their time")
	flags.StringVar(&options.Sample, "trace-sample", "",
		"keep a share of the contents, as in 25%, each with all its requests")
	flags.StringVar(&file.Path, "write", "", "generate requests into this `FILE`, gzipped if it ends in .gz")
	flags.BoolVar(&file.Replace, "force", false, "with --write: replace the file if it exists")
	flags.Int64Var(&file.Requests, "requests", 10_000, "with --write: how many requests")
	flags.Int64Var(&file.Config.Catalog, "catalog", 10_000, "with --write: how many contents there are")
	flags.Float64Var(&file.Config.Alpha, "alpha", 0.8, "with --write: the Zipf exponent")
	flags.Float64Var(&file.Config.Plateau, "plateau", 0, "with --write: the Mandelbrot-Zipf plateau")
	flags.Float64Var(&file.Config.Rate, "rate", 1000, "with --write: requests a second")
	addDurationFlag(flags, &file.Config.Fade, "fade",
		"with --write: contents are born, and fade after this mean `time`")
	flags.Func("sizes", "with --write: the contents' size, or a `law` of sizes", func(text string) (err error) {
		file.Config.Sizes, err = workload.ParseSizeLaw(text)
		return err
	})
	flags.Uint64Var(&file.Config.Seed, "seed", 1, "with --write: the random seed")
	return cmd
}

func checkTraceUsage(cmd *cobra.Command, args []string, writing bool) error {
	misplaced := []string{"force", "requests", "catalog", "alpha", "plateau", "rate", "fade", "sizes", "seed"}
	reason := "needs --write FILE"
	switch {
	case writing && len(args) > 0:
		return errors.New("give either a trace to describe or --write FILE, not both")
	case writing:
		misplaced = []string{"trace-columns", "trace-format", "trace-order", "trace-sample"}
		reason = "is for reading a trace, not for --write"
	case len(args) != 1:
		return errors.New("name one trace, as in: cachenet trace access.log; or generate one with --write FILE")
	}
	for _, name := range misplaced {
		if cmd.Flags().Changed(name) {
			return fmt.Errorf("--%s %s", name, reason)
		}
	}
	return nil
}

func writeTrace(file *workload.TraceFile) error {
	if err := file.Validate(); err != nil {
		return badInput(err)
	}
	return file.Generate()
}

func describeTrace(cmd *cobra.Command, options workload.TraceOptions, asJSON bool) error {
	trace, err := workload.Scan(options)
	if err != nil {
		return badInput(err)
	}
	for _, note := range trace.Notes {
		cmd.PrintErrf("note: %s: %s\n", trace.Path, note)
	}
	if asJSON {
		return output.JSON(cmd.OutOrStdout(), trace.Summarise())
	}
	_, err = io.WriteString(cmd.OutOrStdout(), traceTable(trace))
	return err
}

func traceTable(t *workload.Trace) string {
	about := ""
	duration := "none: without times, --rate paces the requests"
	alpha := "none: too few contents are requested twice"
	if t.ContentsEstimated {
		about = "about "
	}
	if t.Timed {
		duration = t.Duration.Round(time.Millisecond).String()
	}
	if t.Duration > 0 {
		duration += fmt.Sprintf(" (%.2f requests a second)", float64(t.Requests)/t.Duration.Seconds())
	}
	if t.AlphaContents > 0 {
		alpha = fmt.Sprintf("%.2f (fitted to the %d most requested contents)", t.Alpha, t.AlphaContents)
	}
	var table strings.Builder
	row := func(label, value string) { fmt.Fprintf(&table, "%-19s%s\n", label, value) }
	row("trace", t.Path)
	row("format", t.Format)
	row("requests", fmt.Sprint(t.Requests))
	row("contents", fmt.Sprint(about, t.Contents))
	row("duration", duration)
	row("Zipf alpha", alpha)
	row("hit-ratio ceiling",
		fmt.Sprintf("%s%.1f%% (each content's first request must miss)", about, 100*t.HitCeiling()))
	if len(t.Consumers)+len(t.Producers) > 0 {
		row("consumers named", fmt.Sprint(len(t.Consumers)))
		row("producers named", fmt.Sprint(len(t.Producers)))
	}
	if t.Skipped > 0 {
		row("lines skipped", fmt.Sprint(t.Skipped))
	}
	return table.String()
}
