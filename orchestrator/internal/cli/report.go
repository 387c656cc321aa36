package cli

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"github.com/cachenet/cachenet/orchestrator/internal/score/metric"
	"github.com/cachenet/cachenet/orchestrator/internal/score/ranking"
	"github.com/cachenet/cachenet/orchestrator/internal/score/results"
	"github.com/cachenet/cachenet/orchestrator/internal/show/console"
	"github.com/cachenet/cachenet/orchestrator/internal/show/report"
)

func init() { register(newReportCommand) }

type reportCommand struct {
	*cobra.Command
	out, rankBy string
	unpack      bool
}

func newReportCommand() *cobra.Command {
	c := &reportCommand{}
	c.Command = &cobra.Command{
		Use:   "report DIR…",
		Short: "Rebuild the report of saved results, join shards, or compare several folders",
		Long: `Write report.html, and its plots as SVG and PDF, from saved results alone.

The report of one folder goes into that folder, and a comparison into a new one under results/.
The shards of a sweep are joined into one set of results. Give their folders, or the folder that they are in.`,
		Example: `  cachenet report results/mine
  cachenet report results/simulated results/emulated --out results/both`,
		Args: cobra.MinimumNArgs(1),
		RunE: func(_ *cobra.Command, dirs []string) error { return c.run(dirs) },
	}
	c.Flags().StringVar(&c.out, "out", "", "the `folder` for the report")
	c.Flags().StringVar(&c.rankBy, "rank-by", "", "rank the schemes by this `metric`, and print the ranking")
	c.Flags().BoolVar(&c.unpack, "unpack", false, "write the plain results.json and all the CSV and SVG files of a folder that run --compact wrote")
	return c.Command
}

func (c *reportCommand) run(dirs []string) error {
	sources, err := report.Load(dirs)
	if err == nil && c.rankBy != "" {
		err = c.checkRankBy(sources)
	}
	if err == nil {
		c.out, err = report.Folder(c.out, sources)
	}
	if err != nil {
		return badInput(err)
	}
	for _, difference := range report.ContrastShards(sources) {
		c.PrintErrln("warning:", difference)
	}
	for _, source := range sources {
		if err := c.saveAndPrint(source, len(sources) == 1); err != nil {
			return err
		}
	}
	if err := report.Write(c.out, sources...); err != nil {
		return err
	}
	announceReport(c.Command, c.out)
	return nil
}

func (c *reportCommand) checkRankBy(sources []report.Source) error {
	if len(sources) > 1 {
		return errors.New("--rank-by ranks one sweep; give one folder, or the shards of one sweep")
	}
	runs := sources[0].File.Runs
	m, err := metric.Find(c.rankBy)
	if err == nil {
		err = ranking.CheckMetric(m, runs)
	}
	if err == nil && slices.ContainsFunc(runs, func(r *results.Run) bool { return ranking.Lacks(r, m) }) {
		err = fmt.Errorf("%s has runs that were saved without %s; repeat its command with --rank-by %[2]s --resume",
			sources[0].Name, m.Name)
	}
	if err != nil {
		return fmt.Errorf("--rank-by: %w", err)
	}
	return nil
}

// saveAndPrint saves and prints what is new about a source.
func (c *reportCommand) saveAndPrint(source report.Source, alone bool) error {
	file := source.File
	file.RankBy = cmp.Or(c.rankBy, file.RankBy)
	if shards := file.Shards; shards != nil && shards.Missing() != "" {
		c.PrintErrf("warning: the sweep lacks %s, and has %d of its %d runs\n",
			shards.Missing(), len(file.Runs), shards.Runs)
	} else if source.Joined && file.Partial {
		c.PrintErrln("warning: some shards are unfinished, or have runs that failed; repeat their commands with --resume")
	}
	switch {
	case source.Joined && alone:
		if err := report.SaveJoined(c.out, file); err != nil {
			return badInput(err)
		}
	case c.unpack && !source.Joined:
		if err := results.Unpack(source.Name); err != nil {
			return err
		}
	}
	if source.Joined && alone || c.rankBy != "" {
		return console.Conclude(c.OutOrStdout(), file)
	}
	return nil
}

func announceReport(command *cobra.Command, dir string) {
	fmt.Fprintf(command.OutOrStdout(), "The report is %s\n", filepath.Join(dir, report.FileName))
}
