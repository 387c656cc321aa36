package cli

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/cachenet/cachenet/orchestrator/internal/define/topology"
	"github.com/cachenet/cachenet/orchestrator/internal/define/topology/export"
	"github.com/cachenet/cachenet/orchestrator/internal/files/output"
	"github.com/cachenet/cachenet/orchestrator/internal/show/console"
)

func init() { register(newTopoCommand) }

type topoOptions struct {
	json, force  bool
	seed         uint64
	path, format string
}

func newTopoCommand() *cobra.Command {
	var o topoOptions
	cmd := &cobra.Command{
		Use:   "topo NAME[:key=value,…]|FILE",
		Short: "Describe a topology, draw it or convert it",
		Example: `  cachenet topo att
  cachenet topo kary:k=3,depth=4 --seed 7 --export tree.svg
  cachenet topo Geant2012.graphml --format yaml
  cachenet topo 20120601.as-rel.txt:root=7018,depth=3 --json
  cachenet topo links.txt:columns=source+target+delay+bandwidth`,
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) != 1 {
				return badInput(errors.New(`give one topology, as in "cachenet topo att"; "cachenet list" shows those built in`))
			}
			return nil
		},
		ValidArgsFunction: func(*cobra.Command, []string, string) (names []string, _ cobra.ShellCompDirective) {
			for _, builtin := range topology.Builtins() {
				names = append(names, builtin.Name+"\t"+builtin.Summary)
			}
			return names, cobra.ShellCompDirectiveDefault
		},
		RunE: func(cmd *cobra.Command, args []string) error { return o.run(cmd, args[0]) },
	}
	flags := cmd.Flags()
	flags.BoolVar(&o.json, "json", false, "print the description as JSON")
	flags.Uint64Var(&o.seed, "seed", 1, "seed of a random topology")
	flags.StringVar(&o.path, "export", "", "write the topology to this `file`, in the format of its extension")
	flags.StringVar(&o.format, "format", "",
		"the export's format: "+strings.Join(export.Names(), ", ")+"; without --export it is printed")
	flags.BoolVar(&o.force, "force", false, "let --export replace a file")
	return cmd
}

func (o topoOptions) run(cmd *cobra.Command, name string) (err error) {
	var format export.Format
	if o.path != "" || o.format != "" {
		if format, err = export.Choose(o.format, o.path); err != nil {
			return badInput(err)
		}
	}
	printed := o.format != "" && (o.path == "" || o.path == "-")
	if printed && o.json {
		return badInput(errors.New("--json and --format would both print; add --export FILE, or drop one"))
	}
	g, err := topology.Load(name, o.seed)
	if err != nil {
		return badInput(err)
	}
	var content []byte
	var exportNotes []string
	if format.Name != "" {
		content, exportNotes = format.Render(g)
	}
	for _, note := range slices.Concat(g.Notes, exportNotes) {
		_, _ = fmt.Fprintf(cmd.ErrOrStderr(), "%s: %s\n", g.Name, note)
	}
	if printed {
		_, err := console.Raw(cmd.OutOrStdout()).Write(content)
		return err
	}
	if o.path != "" {
		target := output.Target{Path: o.path, Replace: o.force}
		if err := target.Check(); err != nil {
			return badInput(err)
		}
		if err := target.Save(func(w io.Writer) error {
			_, err := w.Write(content)
			return err
		}); err != nil {
			return err
		}
		_, _ = fmt.Fprintf(cmd.ErrOrStderr(), "wrote %s\n", o.path)
	}
	if o.json {
		return output.JSON(cmd.OutOrStdout(), topology.Summarise(g))
	}
	return printTopology(cmd.OutOrStdout(), g)
}

func printTopology(out io.Writer, g *topology.Graph) error {
	s := topology.Summarise(g)
	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	row := func(format string, args ...any) {
		_, _ = fmt.Fprintf(table, format+"\n", args...) // Flush reports any error
	}
	row("%s: %s\n", s.Name, s.Description)
	row("routers\t%d\nlinks\t%d", s.Nodes, s.Links)
	row("degree\t%.0f to %.0f, median %g, mean %.2f", s.Degree.Min, s.Degree.Max, s.Degree.Median, s.Degree.Mean)
	row("delay\t%.4g to %.4g ms, median %.4g", s.DelayMS.Min, s.DelayMS.Max, s.DelayMS.Median)
	if b := s.BandwidthMbps; b != nil {
		row("bandwidth\t%g to %g Mbit/s, where it is limited", b.Min, b.Max)
	}
	if q := s.Queue; q != nil {
		row("queue\t%.0f to %.0f packets, where it is given", q.Min, q.Max)
	}
	if s.AsymmetricLinks > 0 {
		row("asymmetric\t%s", output.Counted(s.AsymmetricLinks, "link"))
	}
	estimated := fmt.Sprintf(" (estimated from %d routers)", s.Sampled)
	if s.PathsEstimated {
		row("diameter\tat least %d hops\nmean path\t%.2f hops%s", s.Diameter, s.MeanPath, estimated)
	} else {
		row("diameter\t%d hops\nmean path\t%.2f hops", s.Diameter, s.MeanPath)
	}
	for i, nodes := range [][]int{g.Producers, g.Gateways, g.Consumers, g.Hosts} {
		if len(nodes) > 0 {
			row("%s\t%s", []string{"producers", "gateways", "consumers", "hosts"}[i], g.ListIDs(nodes))
		}
	}
	if !s.CentralEstimated {
		estimated = ""
	}
	row("\nmost central\tdegree\tbetweenness%s", estimated)
	for _, router := range s.Central {
		name := router.ID
		if router.Label != "" && router.Label != router.ID {
			name += " (" + router.Label + ")"
		}
		row("%s\t%d\t%.1f", name, router.Degree, router.Betweenness)
	}
	return table.Flush()
}
