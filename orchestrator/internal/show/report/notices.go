package report

import (
	"fmt"
	"strings"

	"github.com/cachenet/cachenet/orchestrator/internal/files/output"
	"github.com/cachenet/cachenet/orchestrator/internal/score/metric"
	"github.com/cachenet/cachenet/orchestrator/internal/score/results"
)

// notice is something to know before the figures are trusted.
type notice struct {
	Title, Text string
	Warning     bool
	Items       []string
}

// kindsOfNotice are the notices about single runs. item gives a run's line in one, or "" if it does not apply.
var kindsOfNotice = []struct {
	notice
	item func(run *results.Run, name string) string
}{
	{
		notice{
			Title:   "A strategy or policy failed.",
			Text:    "These runs are in no table, plot or claim.",
			Warning: true,
		},
		func(r *results.Run, name string) string { return output.When(r.Faulty, "%s: %s", name, r.Error) },
	},
	{
		notice{
			Title:   "Runs cut short.",
			Text:    "They are left out of every mean that has a whole run, and out of the claims.",
			Warning: true,
		},
		func(r *results.Run, name string) string {
			ended := count(r.Ended())
			planned := count(uint64(r.Config.Requests))
			return output.When(r.Partial && !r.Faulty, "%s ended after %s of %s requests: %s",
				name, ended, planned, r.Error)
		},
	},
	{
		notice{
			Title:   "The machine did not keep up.",
			Text:    "It shaped these results, and not the model alone.",
			Warning: true,
		},
		func(r *results.Run, name string) string {
			reasons := strings.Join(r.Fidelity.Reasons, ", and ")
			return output.When(!r.Fidelity.OK && !r.Faulty, "%s: %s; %s", name, reasons, r.Advice())
		},
	},
	{
		notice{
			Title:   "Requests failed.",
			Text:    "They had no route, or no answer after their retransmissions.",
			Warning: true,
		},
		func(r *results.Run, name string) string {
			failed := r.Summary.Count(metric.Failed)
			return output.When(failed > 0, "%s: %s of %s", name, count(failed), count(r.Summary.Count(metric.Requests)))
		},
	},
	{
		notice{
			Title: "Stand-in topology.",
			Text:  "This is not the network that the paper measured, so figures may differ for that reason alone.",
		},
		func(r *results.Run, _ string) string {
			return output.When(r.OnStandIn(), "%s is %s", r.Config.Topo, r.Config.Resolved.Description)
		},
	},
	{
		notice{Title: "Yardsticks left out.", Text: "Some runs have none."},
		func(r *results.Run, _ string) string { return r.NoYardsticks },
	},
}

func notices(sources []Source) (all []notice) {
	const maxItems = 12
	var quick, partial []string
	items := make([][]string, len(kindsOfNotice))
	for _, source := range sources {
		folder := output.When(len(sources) > 1, "%s: ", source.Name)
		if shards := source.File.Shards; shards != nil && shards.Missing() != "" {
			const format = "%sThis lacks %s. Make them, and give `cachenet report` all the shards' folders."
			text := fmt.Sprintf(format, folder, shards.Missing())
			all = append(all, notice{Title: "Shards are missing.", Text: text, Warning: true})
		} else if source.File.Partial {
			partial = append(partial, source.Name)
		}
		for _, run := range source.File.Runs {
			if run.Config.Quick {
				quick = append(quick, source.Name)
			}
			name := fmt.Sprintf("%s%s, seed %d", folder, run.Label(), run.Config.Seed)
			for i, kind := range kindsOfNotice {
				if item := kind.item(run, name); item != "" {
					items[i] = append(items[i], item)
				}
			}
		}
	}
	ofFolders := func(folders []string, title, text string) {
		if len(folders) > 0 {
			text += output.When(len(sources) > 1, " This concerns %s.", strings.Join(unique(folders), ", "))
			all = append(all, notice{Title: title, Text: text, Warning: true})
		}
	}
	ofFolders(quick, "Quick run.", "--quick cut the requests and the repetitions. The figures and verdicts show that the experiment runs; do not quote them.")
	ofFolders(partial, "Partial results.", "Runs of the sweep are missing or were cut short. Repeat its command with --resume to complete it.")
	for i, kind := range kindsOfNotice {
		kind.Items = unique(items[i])
		if len(kind.Items) > maxItems {
			more := fmt.Sprintf("and %s more; see results.json", count(len(kind.Items)-maxItems))
			kind.Items = append(kind.Items[:maxItems], more)
		}
		if len(kind.Items) > 0 {
			all = append(all, kind.notice)
		}
	}
	return all
}

func unique(names []string) []string {
	return distinct(names, func(name string) string { return name })
}
