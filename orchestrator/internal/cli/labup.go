package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/cachenet/cachenet/internal/signals"
	"github.com/cachenet/cachenet/orchestrator/internal/define/experiment"
	"github.com/cachenet/cachenet/orchestrator/internal/lab"
	"github.com/cachenet/cachenet/orchestrator/internal/lab/cni"
	"github.com/cachenet/cachenet/orchestrator/internal/lab/home"
	"github.com/cachenet/cachenet/orchestrator/internal/lab/keeper"
	"github.com/cachenet/cachenet/orchestrator/internal/lab/prompt"
	"github.com/cachenet/cachenet/orchestrator/internal/prepare/scenario"
	"github.com/cachenet/cachenet/orchestrator/internal/show/console"
)

type labUpCommand struct {
	*labCommand
	request           experiment.Request
	cniFile, cniNodes string
}

func (c *labCommand) up() *cobra.Command {
	u := &labUpCommand{labCommand: c}
	cmd := &cobra.Command{
		Use:   "up [EXPERIMENT.yaml]",
		Short: "Build a network and leave it running",
		Long: `Build a network with the settings of ` + "`cachenet run`" + `, and leave it running with empty caches.
The settings of the workload are the defaults of ` + "`cachenet lab replay`" + `.`,
		Example: "  cachenet lab up --topo bintree --strategy lcd --cache 10",
		Args:    prompt.ArgRange(0, 1),
		RunE: func(cmd *cobra.Command, args []string) error {
			u.request.Flags = cmd.Flags()
			if len(args) > 0 {
				u.request.File = args[0]
			}
			ctx, stop := interruptible(cmd.Context())
			defer stop()
			if keeper.Launched() {
				signals.RestoreForChildren(os.Interrupt, syscall.SIGHUP) // `lab exec` may come from any terminal
				return keeper.Serve(ctx, u.prepare)
			}
			return labStatus(u.launch(ctx))
		},
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	addSettingFlags(cmd)
	flags.StringSliceVar(&u.request.Only, "only", nil, "take the experiment of the file with this `name`")
	flags.StringVar(&u.cniFile, "cni", "", "a CNI network `file`, through which the host or other machines reach routers (needs root)")
	flags.StringVar(&u.cniNodes, "cni-nodes", "", "the routers to attach to that network, by their `ids`")
	return cmd
}

func (u *labUpCommand) launch(ctx context.Context) error {
	setup, err := u.prepare()
	if err != nil {
		return err
	}
	if err := gainRights(setup.Runtime); err != nil {
		return err
	}
	note := func(text string) { fmt.Fprintln(u.ErrOrStderr(), "note:", text) }
	fmt.Fprintln(u.ErrOrStderr(), console.Describe(setup.Scenario))
	for _, text := range setup.Scenario.Notes {
		note(text)
	}
	return u.Report(keeper.Launch(ctx, setup, note))
}

// prepare checks all that the user gave.
func (u *labUpCommand) prepare() (setup keeper.Setup, err error) {
	h, err := home.Open()
	if err != nil {
		return setup, err
	}
	setup.Name = cmp.Or(u.givenName(), defaultLab)
	if setup.Folder, err = h.Folder(setup.Name); err == nil {
		err = u.chooseRun(&setup)
	}
	if err == nil {
		err = u.chooseCNI(&setup)
	}
	if err != nil {
		return setup, &lab.InputError{Cause: err}
	}
	return setup, nil
}

func (u *labUpCommand) chooseRun(setup *keeper.Setup) error {
	planned, err := experiment.Load(u.request)
	if err != nil {
		return err
	}
	run, err := planned.Single("a lab is one network")
	if err != nil {
		return err
	}
	for _, overrides := range keeper.Reloads() {
		if run, err = run.With(overrides); err != nil {
			return err
		}
	}
	setup.Runtime = findRuntime(run.Runtime)
	for _, file := range run.DataFiles() {
		if *file.Path, err = filepath.Abs(*file.Path); err != nil {
			return err
		}
	}
	run.AlwaysShaped = true
	setup.Scenario, err = new(scenario.Inputs).Prepare(run)
	run.Strategy = lab.AbsScriptPaths(&run, "strategy", run.Strategy)
	run.Policy = lab.AbsScriptPaths(&run, "policy", run.Policy)
	setup.Run = run
	return err
}

func (u *labUpCommand) chooseCNI(setup *keeper.Setup) (err error) {
	switch {
	case u.cniFile == "" && u.cniNodes == "":
		return nil
	case u.cniFile == "" || u.cniNodes == "":
		return errors.New("--cni names a network and --cni-nodes the routers to attach to it; give both")
	case !setup.Runtime.Real:
		return lab.NeedsRealRouters("--cni")
	case os.Geteuid() != 0:
		return errors.New("--cni changes this machine's network, which only root may; use sudo")
	}
	if setup.CNIRouters, err = setup.Scenario.FindRouters(u.cniNodes); err != nil {
		return fmt.Errorf("--cni-nodes: %w", err)
	}
	slices.Sort(setup.CNIRouters)
	setup.CNIRouters = slices.Compact(setup.CNIRouters)
	setup.CNI, err = cni.Load(u.cniFile)
	return err
}
