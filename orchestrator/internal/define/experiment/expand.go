package experiment

import (
	"fmt"
	"slices"
)

const (
	maxRuns = 100_000
	// What a quick run is cut to.
	quickRequests    = 2000
	quickRepetitions = 2
)

// expand appends a run for each combination of the axes' values.
func expand(runs []Run, heading Heading, axes map[string]axis, quick bool) ([]Run, error) {
	first := Run{Experiment: heading.Name, Quick: quick, tuned: heading.Tuned != "", sources: map[string]source{}}
	for key, a := range axes {
		first.sources[key] = a.source
	}
	if err := first.takeScripts(axes); err != nil {
		return nil, err
	}
	made := []Run{first}
	for i := range Options {
		o := &Options[i]
		values, err := valuesOf(o, axes, quick)
		if err != nil {
			return nil, err
		}
		if len(runs)+len(made)*len(values) > maxRuns {
			tooMany := fmt.Errorf("the sweep grows beyond %d runs; shorten its lists", maxRuns)
			return nil, first.SettingError(o.Name, tooMany)
		}
		if made, err = vary(made, o, values); err != nil {
			return nil, first.SettingError(o.Name, err)
		}
	}
	for i := range made {
		if made[i].CacheTotal != "" {
			made[i].Cache = ""
		}
		made[i].Entrant = slices.Contains(axes["strategy"].entrants, made[i].Strategy)
	}
	return append(runs, made...), nil
}

func vary(runs []Run, o *Option, values []value) ([]Run, error) {
	if len(values) > 1 {
		runs = repeatEach(runs, len(values))
	}
	for i := range runs {
		run := &runs[i]
		if err := run.assign(o, values[i%len(values)]); err != nil {
			return nil, err
		}
		if len(values) > 1 && o.Name != "seed" && o.Name != "strategy" {
			run.Point = append(slices.Clip(run.Point), Swept{o.Name, o.Value(&run.Settings)})
		}
	}
	return runs, nil
}

func repeatEach(runs []Run, times int) []Run {
	repeated := make([]Run, len(runs)*times)
	for i := range repeated {
		repeated[i] = runs[i/times]
	}
	return repeated
}

func valuesOf(o *Option, axes map[string]axis, quick bool) ([]value, error) {
	values := axes[o.Name].values
	if values == nil {
		values = []value{{o.Default}}
	}
	if o.Kind == Names && o.Name != "strategy" { // those are split as they are entered
		values = splitValues(values)
	}
	if o.Name != "seed" {
		return values, nil
	}
	seeds, err := repeatSeeds(values, axes)
	if quick {
		seeds = seeds[:min(len(seeds), quickRepetitions)]
	}
	return seeds, err
}

func splitValues(values []value) (split []value) {
	for _, v := range values {
		for _, name := range splitNames(v[0]) {
			split = append(split, value{name})
		}
	}
	return split
}

// repeatSeeds counts up from one seed. A list of seeds is its own repetitions.
func repeatSeeds(seeds []value, axes map[string]axis) ([]value, error) {
	repetitions, given := axes["repetitions"]
	if !given || len(seeds) > 1 && axes["seed"].rank > repetitions.rank {
		return seeds, nil
	}
	count, err := ParseWhole(repetitions.values[0][0], 1, maxRepetitions)
	if err == nil && len(seeds) > 1 && axes["seed"].rank == repetitions.rank {
		err = fmt.Errorf("seed is already a list of %d; give one seed to count up from, or no repetitions", len(seeds))
	}
	if err != nil {
		return nil, repetitions.blame("repetitions", err)
	}
	first, err := ParseWhole(seeds[0][0], 0, maxSeed-maxRepetitions)
	if err != nil {
		return nil, axes["seed"].blame("seed", err)
	}
	seeds = make([]value, count)
	for i := range seeds {
		seeds[i] = value{fmt.Sprint(first + int64(i))}
	}
	return seeds, nil
}

// Shorten cuts a quick run, once the length of its trace is known, and moves what it counts in
// requests to match.
func (r *Run) Shorten() {
	total := r.Warmup + r.Requests
	if !r.Quick || total <= quickRequests {
		return
	}
	for _, o := range Options {
		if o.requests == nil {
			continue
		}
		if count := o.requests(&r.Settings); *count > 0 {
			*count = max(*count*quickRequests/total, 1)
		}
	}
	// Tuned periods and lifetimes suit the whole experiment's length in time, so the fewer requests are spread over it.
	if r.tuned && r.Replay != "paced" {
		r.Rate *= quickRequests / float64(total)
		if r.Fade != "" {
			r.Catalog = max(r.Catalog*quickRequests/total, r.FlashRank)
		}
	}
}
