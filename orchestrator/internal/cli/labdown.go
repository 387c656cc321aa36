package cli

import (
	"errors"
	"slices"

	"github.com/spf13/cobra"

	"github.com/cachenet/cachenet/orchestrator/internal/lab/home"
	"github.com/cachenet/cachenet/orchestrator/internal/lab/keeper"
	"github.com/cachenet/cachenet/orchestrator/internal/lab/prompt"
	"github.com/cachenet/cachenet/orchestrator/internal/lab/view"
)

func (c *labCommand) ls() *cobra.Command {
	return &cobra.Command{
		Use:   "ls",
		Short: "List your labs",
		Args:  prompt.ArgRange(0, 0),
		RunE: func(*cobra.Command, []string) error {
			h, err := home.Open()
			if err != nil {
				return err
			}
			folders, err := h.Folders()
			labs := view.Labs{}
			for _, folder := range folders {
				labs = append(labs, keeper.Describe(folder))
			}
			return c.Report(labs, err)
		},
	}
}

func (c *labCommand) down() *cobra.Command {
	var all bool
	cmd := &cobra.Command{
		Use:               "down [NAME…]",
		Short:             "Remove labs, even those whose process was killed",
		ValidArgsFunction: completeLabs,
		RunE: untilInterrupted(func(cmd *cobra.Command, names []string) error {
			folders, err := c.findEach(names, all)
			if err != nil {
				return err
			}
			ended := view.Ended{}
			for _, folder := range folders {
				about, downErr := keeper.Down(cmd.Context(), folder)
				if err = errors.Join(err, downErr); downErr == nil {
					ended = append(ended, about)
				}
			}
			switch {
			case len(ended) == 0 && err != nil:
				return err
			case all || len(names) > 1:
				return errors.Join(c.Report(ended, nil), err)
			}
			return c.Report(ended[0], nil)
		}),
	}
	cmd.Flags().BoolVar(&all, "all", false, "remove all your labs")
	return cmd
}

// findEach returns the folders of the named labs, of all, or else of the one that is meant.
func (c *labCommand) findEach(names []string, all bool) (folders []home.Folder, err error) {
	switch {
	case c.name != "" && (all || len(names) > 0), all && len(names) > 0:
		return nil, badInput(errors.New("say which labs in one way: by their names, with --name, or with --all"))
	case all:
		h, err := home.Open()
		if err != nil {
			return nil, err
		}
		return h.Folders()
	case len(names) == 0:
		names = []string{c.givenName()}
	}
	for _, name := range names {
		folder, err := findLab(name)
		if err != nil {
			return nil, err
		}
		if !slices.Contains(folders, folder) {
			folders = append(folders, folder)
		}
	}
	return folders, nil
}
