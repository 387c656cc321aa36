package report

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/cachenet/cachenet/orchestrator/internal/files/output"
	"github.com/cachenet/cachenet/orchestrator/internal/score/metric"
	"github.com/cachenet/cachenet/orchestrator/internal/score/ranking"
	"github.com/cachenet/cachenet/orchestrator/internal/score/results"
	"github.com/cachenet/cachenet/orchestrator/internal/show/report/chart"
	"github.com/cachenet/cachenet/orchestrator/internal/show/report/netmap"
	"github.com/cachenet/cachenet/orchestrator/internal/show/report/sheet"
)

// What a whole report holds, in equal shares for its sections. It keeps the file at a few megabytes.
const (
	maxTableRows = 4000
	maxPoints    = 12_000 // in the plots of further metrics
	maxRouters   = 5000   // in pictures and tables
	maxDrawn     = 40     // sections with plots; the others have their tables
	maxCloseUps  = 6
)

// page is what page.html shows.
type page struct {
	Title, About string
	Notices      []notice
	Claims       *claimsView
	Ranking      *rankingView
	Sections     []section
	Yardsticks   bool
	figures      []*figure
	ranked       *ranking.Table
}

type section struct {
	ID, Name, Title             string
	Summary                     table
	Main, Further, Convergence  []*figure
	Notes                       []string
	Networks                    []networkView
	NetworkNote                 string
	Settings, SettingsAtDefault []setting
}

// networkView is one run, router by router.
type networkView struct {
	Name    string
	Picture *figure
	About   string // with Rings, in place of the picture
	Rings   *table
	Routers table
	Links   *table
}

type builder struct {
	page
	sections       int
	severalFolders bool
	styles         map[string]int
	names          fileNames
	atlas          netmap.Atlas
}

func buildPage(sources []Source) *page {
	studies := gatherStudies(sources)
	b := &builder{
		sections:       min(len(studies), maxDrawn),
		severalFolders: len(sources) > 1,
		styles:         map[string]int{},
		names:          fileNames{},
	}
	b.describe(sources)
	b.Notices = notices(sources)
	b.Claims = judge(sources)
	b.rank(sources)
	for i, s := range studies {
		sec := section{ID: fmt.Sprint("experiment-", i+1), Name: s.Name, Title: cmp.Or(s.Title, s.Name, "Results")}
		sec.Summary = s.summary(max(1, maxTableRows/len(studies)), b.severalFolders)
		sec.Settings, sec.SettingsAtDefault = s.settings()
		if i < maxDrawn {
			b.plotMetrics(&sec, s)
			b.plotCloseUps(&sec, s)
		} else {
			note := fmt.Sprintf("Only the first %d experiments of a report have plots.", maxDrawn)
			sec.Notes = append(sec.Notes, note)
		}
		b.Sections = append(b.Sections, sec)
		b.Yardsticks = b.Yardsticks || s.hasYardsticks()
	}
	return &b.page
}

func (b *builder) describe(sources []Source) {
	var runs []*results.Run
	for _, source := range sources {
		runs = append(runs, source.File.Runs...)
	}
	list := func(of func(*results.Config) string) string {
		return listed(distinct(runs, func(r *results.Run) string { return of(&r.Config) }), 6, ", ")
	}
	b.Title = sources[0].File.Title
	runtimes := list(func(c *results.Config) string { return c.Runtime })
	versions := list(func(c *results.Config) string { return c.Version })
	b.About = fmt.Sprintf("%s %s on %s, made by cachenet %s", count(len(runs)), output.Noun(len(runs), "run"),
		runtimes, versions)
	if b.severalFolders {
		b.Title = "Comparison of " + listed(distinct(sources, func(s Source) string { return s.Name }), 4, ", ")
	} else if b.Title == "" {
		strategies := list(func(c *results.Config) string { return c.Strategy })
		topologies := list(func(c *results.Config) string { return filepath.Base(c.Topo) })
		b.Title = strategies + " on " + topologies
	}
}

func (b *builder) plotMetrics(sec *section, s *study) {
	main, further := s.metrics()
	plot := func(name, caption string, c *chart.Chart) *figure { return b.figure(c.Sheet, caption, s.Name, name) }
	for _, m := range main {
		sec.Main = append(sec.Main, plot(m.Name, s.metricTitle(m), b.metricChart(s, m)))
	}
	if s.hasYardsticks() {
		hits := b.metricChart(s, metric.HitRatio, staticHits, ceiling)
		hops := b.metricChart(s, metric.HopReduction, staticHops, boundHops)
		beside := []*figure{
			plot("hit_ratio-yardsticks", metric.HitRatio.Title()+" beside the yardsticks", hits),
			plot("hop_reduction-yardsticks", metric.HopReduction.Title()+" beside the yardstick", hops),
		}
		// Bars carry their values. In other plots a far ceiling presses the strategies together, so both
		// forms are shown.
		if len(s.dimensions) == 0 {
			sec.Further = slices.Clone(sec.Main[:len(beside)])
			sec.Main = append(beside, sec.Main[len(beside):]...)
		} else {
			sec.Main = slices.Insert(sec.Main, len(beside), beside...)
		}
	}
	// The axes of a panel weigh as much as some points.
	const axes = 15
	panels := len(s.panels())
	room := maxPoints / b.sections / (len(s.trials)*min(panels, maxPanels)/panels + axes*min(panels, maxPanels))
	for _, m := range atMost(further, room) {
		sec.Further = append(sec.Further, plot(m.Name, s.metricTitle(m), b.metricChart(s, m)))
	}
	leftOut := func(shown, all int, what string) {
		if shown < all {
			note := fmt.Sprintf("The plots show %d of %s %s; runs.csv has them all.", shown, count(all), what)
			sec.Notes = append(sec.Notes, note)
		}
	}
	leftOut(room, len(further), "further metrics")
	leftOut(maxPanels, panels, "panels")
	leftOut(maxSeries, len(s.series), "strategies")
	if len(s.dimensions) > 0 && s.dimensions[0].numbers == nil {
		leftOut(maxRows, len(s.dimensions[0].values), "values of "+s.dimensions[0].name)
	}
}

// plotCloseUps adds the plots over time, and the views of the network, for a few points of the sweep.
func (b *builder) plotCloseUps(sec *section, s *study) {
	points := atMost(s.closeUps(), maxCloseUps)
	for _, m := range []*metric.Metric{metric.HitRatio, metric.HopReduction, metric.TrackedHitRatio} {
		if c := b.convergence(points, m); c != nil && (m == metric.HitRatio || results.Measured(m, s.runs())) {
			caption := c.YTitle + " in each interval, mean over seeds"
			sec.Convergence = append(sec.Convergence, b.figure(c.Sheet, caption, s.Name, m.Name+"-over-time"))
		}
	}
	b.plotEvents(sec, s, points)
	if c := b.downloadTimes(points); c != nil {
		const caption = "The distribution of download times up to 99%, mean over seeds"
		sec.Main = append(sec.Main, b.figure(c.Sheet, caption, s.Name, "download-times"))
	}
	const maxViews = 14
	room, offered := maxRouters/b.sections, 0
	for _, point := range points {
		var networks []*netmap.Network
		for _, t := range point.trials {
			run := t.Counted()[0]
			offered++
			room -= min(len(run.Nodes), netmap.MaxDrawn)
			// A section compares two runs at least.
			if offered <= 2 || room >= 0 && offered <= maxViews {
				networks = append(networks, b.atlas.Network(run))
			}
		}
		for i, n := range networks {
			view := b.viewNetwork(s, n, netmap.NewScale(networks), point.trials[i].series, point.name, len(points) > 1)
			sec.Networks = append(sec.Networks, view)
		}
	}
	sec.NetworkNote = output.When(len(sec.Networks) < len(s.trials),
		"%d of the %s rows of the summary are shown; nodes.csv and links.csv have every run.",
		len(sec.Networks), count(len(s.trials)))
}

func (b *builder) viewNetwork(
	s *study, n *netmap.Network, scale netmap.Scale, series, point string, severalPoints bool,
) networkView {
	view := networkView{Name: series + output.When(severalPoints, ", %s", point), Routers: routerTable(n)}
	view.Links = linkTable(n.Run)
	hitRatio := chart.Percent(n.Run.Summary.Value(metric.HitRatio))
	title := fmt.Sprintf("%s%s, seed %d: %s of requests hit a cache",
		series, output.When(point != "", ", %s", point), n.Run.Config.Seed, hitRatio)
	if n.Drawable() {
		draw := func() *sheet.Sheet { return n.Picture(scale, title) }
		view.Picture = b.figure(draw, "Routers by hit ratio, links by load", s.Name, "topology", view.Name)
	} else {
		view.Rings = ringTable(n)
		view.About = fmt.Sprintf(
			"%s. With %s routers and %s links the network is not drawn, but summed up by distance from the origins.",
			title, count(len(n.Nodes)), count(len(n.Links)))
	}
	return view
}
