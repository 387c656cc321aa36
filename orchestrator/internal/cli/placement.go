package cli

import (
	"errors"
	"io"

	"github.com/spf13/cobra"

	"github.com/cachenet/cachenet/orchestrator/internal/define/experiment"
	"github.com/cachenet/cachenet/orchestrator/internal/define/placement"
	"github.com/cachenet/cachenet/orchestrator/internal/files/output"
	"github.com/cachenet/cachenet/orchestrator/internal/prepare/scenario"
	"github.com/cachenet/cachenet/orchestrator/internal/score/yardstick"
	"github.com/cachenet/cachenet/orchestrator/internal/show/console"
)

func init() { register(newPlacementCommand) }

type placementCommand struct {
	*cobra.Command
	request experiment.Request
	file    output.Target
	forHits bool
}

func newPlacementCommand() *cobra.Command {
	c := &placementCommand{}
	c.Command = &cobra.Command{
		Use:   "placement [EXPERIMENT.yaml]",
		Short: "Write the greedy static placement as a table, for the strategy static",
		Long:  "Write the placement of a run's static yardstick as CSV, with a router and a content on each line.\nIt takes the settings of `cachenet run`.",
		Example: `  cachenet placement --topo bintree --catalog 1000 --write greedy.csv
  cachenet run --topo bintree --catalog 1000 --strategy lcd,static --placement greedy.csv`,
		Args: cobra.MaximumNArgs(1),
		RunE: func(_ *cobra.Command, args []string) error {
			c.request.Flags = c.Flags()
			if len(args) > 0 {
				c.request.File = args[0]
			}
			return c.write()
		},
	}
	flags := c.Flags()
	flags.SortFlags = false
	flags.StringVar(&c.file.Path, "write", "", "the `file` to write (default: standard output)")
	flags.BoolVar(&c.file.Replace, "force", false, "replace that file if it exists")
	flags.BoolVar(&c.forHits, "for-hits", false, "place for the most hits, and not for the fewest hops")
	flags.StringSliceVar(&c.request.Only, "only", nil, "take the experiment of the file with this `name`")
	addSettingFlags(c.Command)
	setCommon(flags, "write")
	return c.Command
}

func (c *placementCommand) write() error {
	if c.file.Path != "" {
		if err := c.file.Check(); err != nil {
			return badInput(err)
		}
	}
	copies, err := c.choose()
	switch {
	case err != nil:
		return badInput(err)
	case c.file.Path == "":
		return placement.Write(console.Raw(c.OutOrStdout()), copies)
	}
	if err := c.file.Save(func(w io.Writer) error { return placement.Write(w, copies) }); err != nil {
		return err
	}
	c.PrintErrf("wrote %d copies to %s\n", len(copies), c.file.Path)
	return nil
}

func (c *placementCommand) choose() ([]placement.Copy, error) {
	planned, err := experiment.Load(c.request)
	if err != nil {
		return nil, err
	}
	for i := range planned.Runs {
		planned.Runs[i].ForgetScheme()
	}
	run, err := planned.Single("a placement is for one")
	if err != nil {
		return nil, err
	}
	s, err := new(scenario.Inputs).Prepare(run)
	if err != nil {
		return nil, err
	}
	copies, hindsight, err := yardstick.Copies(s, c.forHits)
	if hindsight {
		c.PrintErrln("note: these requests have no steady rates to go by, so the placement is made with hindsight of them")
	}
	if err == nil && len(copies) == 0 {
		err = errors.New("no copy would answer any request; give larger caches, or more requests")
	}
	return copies, err
}
