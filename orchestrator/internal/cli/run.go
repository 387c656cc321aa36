package cli

import (
	"errors"
	"fmt"
	"os"
	"os/signal"
	"slices"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/cachenet/cachenet/orchestrator/internal/define/experiment"
	"github.com/cachenet/cachenet/orchestrator/internal/run/sweep"
	"github.com/cachenet/cachenet/orchestrator/internal/score/claims"
	"github.com/cachenet/cachenet/orchestrator/internal/score/metric"
	"github.com/cachenet/cachenet/orchestrator/internal/score/ranking"
	"github.com/cachenet/cachenet/orchestrator/internal/score/results"
	"github.com/cachenet/cachenet/orchestrator/internal/show/console"
)

func init() { register(newRunCommand) }

type runCommand struct {
	*cobra.Command
	request                            experiment.Request
	dryRun, resume, overwrite, compact bool
	workers                            int
	shard                              string
	swarm                              swarmRequest
}

func newRunCommand() *cobra.Command {
	c := &runCommand{}
	c.Command = &cobra.Command{
		Use:   "run [EXPERIMENT.yaml]",
		Short: "Replay requests through a network, and compare strategies",
		Long: `Build a network, replay requests through it, and save what every router did.

Flags override the environment (CACHENET_CACHE=50), which overrides the experiment file.
Repeat a flag to sweep it: --cache 10 --cache 50.`,
		Example: `  cachenet run --topo att --strategy lce,lcd,betw --warmup 10000
  cachenet run --topo kary:depth=4 --runtime sim --cache 10 --cache 50 --repetitions 5
  cachenet run my-experiment.yaml --out results/mine --resume`,
		Args: cobra.MaximumNArgs(1),
		RunE: func(_ *cobra.Command, args []string) error {
			c.request.Flags = c.Flags()
			if len(args) > 0 {
				c.request.File = args[0]
			}
			return c.run()
		},
	}
	flags := c.Flags()
	flags.SortFlags = false
	addSettingFlags(c.Command)
	flags.String("repetitions", "", "run everything with `N` seeds, counting up from --seed")
	flags.String("out", "", "the `folder` for the results (default: a new one under results/)")
	flags.String("rivals", "", "`strategies` that run first, and that those of --strategy join")
	flags.String("rank-by", "", "show a ranking by this `metric` in place of the table (default: "+ranking.DefaultMetric.Name+", after the table)")
	flags.StringVar(&c.shard, "shard", "", "make only share `I/N` of the runs; cachenet report joins the shares")
	flags.StringSliceVar(&c.request.Only, "only", nil, "run only the experiments of the file with these `names`")
	flags.BoolVar(&c.request.Quick, "quick", false, "cut requests and repetitions, to try an experiment in seconds")
	flags.BoolVar(&c.dryRun, "dry-run", false, "check everything and list the runs, but make none")
	flags.BoolVar(&c.resume, "resume", false, "make only the runs that --out does not hold yet")
	flags.BoolVar(&c.overwrite, "overwrite", false, "replace the results in --out")
	flags.BoolVar(&c.compact, "compact", false, "compress results.json, and leave out the CSV and SVG files that only repeat it and the report; cachenet report --unpack undoes it")
	flags.IntVar(&c.workers, "jobs", 0, "make `N` simulated runs at once (default: one for each core), or have N jobs in a swarm")
	c.swarm.addFlags(flags)
	setTopic(flags, experiment.OfSweep, "repetitions", "rivals", "only", "quick", "dry-run", "jobs", "shard")
	setTopic(flags, experiment.OfResults, "out", "resume", "overwrite", "compact", "rank-by")
	setTopic(flags, experiment.OfRuntime, "swarm", "image")
	setCommon(flags, "repetitions", "out", "dry-run")
	return c.Command
}

func (c *runCommand) run() error {
	// With this, a write to a closed pipe fails, and does not end the program before it has saved.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)
	planned, err := experiment.Load(c.request)
	if err == nil {
		err = errors.Join(c.checkFlags(planned), claims.Check(planned.Claims))
	}
	if err != nil {
		return badInput(err)
	}
	c.note(planned.Notes)
	jobs, err := sweep.Prepare(planned.Runs)
	heading := results.File{
		Title: planned.Title, Experiments: planned.Experiments, Claims: planned.Claims, RankBy: planned.RankBy,
	}
	if err == nil {
		err = checkRankBy(planned, jobs)
	}
	if err == nil && c.Flags().Changed("shard") {
		jobs, heading.Shards, err = sweep.Shard(jobs, c.shard)
	}
	if err == nil {
		err = c.swarm.prepare(jobs)
	}
	if err != nil {
		return badInput(err)
	}
	if len(jobs) == 0 {
		c.note([]string{fmt.Sprintf("the sweep has only %d runs, so shard %s has none", heading.Shards.Runs, c.shard)})
		return nil
	}
	if c.dryRun {
		if err := sweep.LoadFault(jobs); err != nil {
			return badInput(err)
		}
		console.Introduce(c.ErrOrStderr(), jobs)
		return console.ListJobs(c.OutOrStdout(), jobs)
	}
	for _, r := range runtimes {
		if !c.swarm.wanted && slices.ContainsFunc(jobs, func(job sweep.Job) bool { return job.Runtime == r.Name }) {
			if err := gainRights(r); err != nil {
				return err
			}
		}
	}
	folder, err := results.OpenFolder(planned.Out, heading, c.existing())
	if err != nil {
		return badInput(err)
	}
	defer folder.Close()
	folder.Compact = c.compact
	console.Introduce(c.ErrOrStderr(), jobs)
	if folder.Earlier != nil {
		c.note(sweep.Resume(&folder.File, folder.Earlier, planned, jobs))
	}
	ctx, stop := interruptible(c.Context())
	defer stop()
	return c.conclude(folder, jobs, c.execute(ctx, folder, jobs))
}

func (c *runCommand) note(notes []string) {
	for _, note := range notes {
		fmt.Fprintln(c.ErrOrStderr(), "note:", note)
	}
}

func (c *runCommand) checkFlags(planned *experiment.Sweep) error {
	switch {
	case c.resume && c.overwrite:
		return errors.New("--resume keeps earlier results and --overwrite replaces them; give one")
	case c.resume && planned.Out == "":
		return errors.New("--resume needs --out, the folder of the sweep to continue")
	case c.workers < 0:
		return errors.New("--jobs: give 1 or more")
	}
	return nil
}

func checkRankBy(planned *experiment.Sweep, jobs []sweep.Job) error {
	if planned.RankBy == "" {
		return nil
	}
	runs := make([]*results.Run, len(jobs))
	for i, job := range jobs {
		runs[i] = job.Result
	}
	m, err := metric.Find(planned.RankBy)
	if err == nil {
		err = ranking.CheckMetric(m, runs)
	}
	if err != nil {
		return planned.RankByError(err)
	}
	return nil
}

// rankable leaves out the saved runs that lack the metric of the ranking, so that they are made again.
func (c *runCommand) rankable(file *results.File) []*results.Run {
	m, err := metric.Find(file.RankBy)
	if err != nil {
		return file.Runs // no ranking was asked for
	}
	runs := slices.DeleteFunc(slices.Clone(file.Runs), func(r *results.Run) bool { return ranking.Lacks(r, m) })
	if lacking := len(file.Runs) - len(runs); lacking > 0 {
		note := fmt.Sprintf("%d runs were saved without %s; those of this sweep are made again", lacking, m.Name)
		c.note([]string{note})
	}
	return runs
}

func (c *runCommand) existing() results.Existing {
	switch {
	case c.resume:
		return results.Resume
	case c.overwrite:
		return results.Overwrite
	}
	return results.Refuse
}
