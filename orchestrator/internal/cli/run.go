package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"slices"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/cachenet/cachenet/orchestrator/internal/define/experiment"
	"github.com/cachenet/cachenet/orchestrator/internal/run/swarm"
	"github.com/cachenet/cachenet/orchestrator/internal/run/sweep"
	"github.com/cachenet/cachenet/orchestrator/internal/score/claims"
	"github.com/cachenet/cachenet/orchestrator/internal/score/metric"
	"github.com/cachenet/cachenet/orchestrator/internal/score/ranking"
	"github.com/cachenet/cachenet/orchestrator/internal/score/results"
	"github.com/cachenet/cachenet/orchestrator/internal/show/console"
	"github.com/cachenet/cachenet/orchestrator/internal/show/report"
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
		c.note([]string{fmt.Sprintf("%d runs were saved without %s; those of this sweep are made again", lacking, m.Name)})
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

func (c *runCommand) execute(ctx context.Context, folder *results.Folder, jobs []sweep.Job) error {
	remaining := sweep.Remaining(jobs, c.rankable(&folder.File))
	if done := len(jobs) - len(remaining); done > 0 {
		fmt.Fprintf(c.ErrOrStderr(), "resuming: %d of %d runs are already in %s\n", done, len(jobs), folder.Dir)
	}
	progress := console.NewProgress(c.ErrOrStderr(), remaining)
	defer progress.Close()
	save := func(run *results.Run) error {
		defer progress.Finished(run)
		return folder.Save(run)
	}
	remaining, err := sweep.SaveRefused(remaining, save)
	if err != nil {
		return err
	}
	if c.swarm.wanted {
		executor := swarm.Executor{
			Image: c.swarm.image, Inputs: c.swarm.cargo, Observer: progress, Save: save, Limit: c.workers,
		}
		return executor.Run(ctx, remaining)
	}
	executor := sweep.Executor{Runtime: findRuntime, Observer: progress, Save: save, Workers: c.workers}
	return executor.Run(ctx, remaining)
}

// conclude saves and shows whatever was measured, however the sweep ended.
func (c *runCommand) conclude(folder *results.Folder, jobs []sweep.Job, runErr error) error {
	file := &folder.File
	if len(file.Runs) == 0 {
		return runErr
	}
	sweep.InOrder(file.Runs, jobs)
	cutShort := slices.ContainsFunc(file.Runs, func(r *results.Run) bool { return r.Partial })
	file.Partial = len(sweep.Remaining(jobs, file.Runs)) > 0 || cutShort
	saveErr := folder.Finish()
	onlyFaults := runErr == nil && sweep.Faults(jobs) != nil
	runErr = errors.Join(sweep.Faults(jobs), runErr)
	if saveErr == nil && len(results.GroupBySeed(file.Runs)) == 0 {
		return runErr // there is nothing to compare
	}
	tableErr := console.Conclude(c.OutOrStdout(), file)
	console.Warn(c.ErrOrStderr(), file)
	var reportErr error
	if saveErr == nil {
		reportErr = report.Write(folder.Dir, report.Source{Name: folder.Dir, File: file})
	}
	if reportErr == nil && saveErr == nil && onlyFaults {
		announceReport(c.Command, folder.Dir)
	}
	if err := errors.Join(runErr, saveErr); err != nil {
		return fmt.Errorf("%w\nWhat was saved is in %s. To go on, repeat the command with: --out %s --resume", errors.Join(err, reportErr), folder.Dir, console.Quote(folder.Dir))
	}
	fmt.Fprintf(c.OutOrStdout(), "\nResults are in %s\n", folder.Dir)
	if reportErr != nil {
		return fmt.Errorf("%w\nThe results are saved. To make their report: cachenet report %s", reportErr, console.Quote(folder.Dir))
	}
	announceReport(c.Command, folder.Dir)
	if errors.Is(tableErr, syscall.EPIPE) {
		return nil // the reader has seen all that it wanted
	}
	return tableErr
}
