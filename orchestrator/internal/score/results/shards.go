package results

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/cachenet/cachenet/orchestrator/internal/define/experiment"
	"github.com/cachenet/cachenet/orchestrator/internal/files/output"
)

// MaxShards is the most that a sweep is cut into.
const MaxShards = 100_000

// Shards says which part of a sweep a file holds.
type Shards struct {
	// Sweep is a hash of the ids of all its runs, of which there are Runs.
	Sweep string `json:"sweep"`
	Runs  int    `json:"runs"`
	Count int    `json:"count"`
	Held  []int  `json:"held"` // from 1
	// Joined says that `cachenet report` put the file together.
	Joined bool `json:"joined,omitempty"`
}

// Of returns the shard of the run with this number, from 0. Runs are dealt in rounds, and each round
// starts one shard further on, so that no shard gets all the runs of a slow strategy.
func (s *Shards) Of(run int) int { return (run+run/s.Count)%s.Count + 1 }

// numberOf is the inverse of Of, for the run that a shard got in a round.
func (s *Shards) numberOf(shard, round int) int {
	return round*s.Count + (shard-1+s.Count-round%s.Count)%s.Count
}

func (s *Shards) valid() bool {
	if s.Count < 1 || s.Count > MaxShards || len(s.Held) == 0 {
		return false
	}
	return slices.Min(s.Held) >= 1 && slices.Max(s.Held) <= s.Count
}

func (s *Shards) sameAs(other *Shards) bool {
	return other != nil && s.Count == other.Count && slices.Equal(s.Held, other.Held)
}

// Missing names the shards that have runs and are not held, as in "shards 2, 5-7 of 8", or is empty.
func (s *Shards) Missing() string {
	var spans []string
	held, count := slices.Sorted(slices.Values(s.Held)), 0
	for from, i := 1, 0; i <= len(held); i++ {
		to := min(s.Count, s.Runs)
		if i < len(held) {
			to = min(to, held[i]-1)
		}
		count += max(0, to-from+1)
		if from == to {
			spans = append(spans, strconv.Itoa(from))
		} else if from < to {
			spans = append(spans, fmt.Sprint(from, "-", to))
		}
		if i < len(held) {
			from = held[i] + 1
		}
	}
	if count == 0 {
		return ""
	}
	return fmt.Sprintf("%s %s of %d", output.Noun(count, "shard"), strings.Join(spans, ", "), s.Count)
}

// IsShard reports whether the file is one shard, as `cachenet run` wrote it.
func (file *File) IsShard() bool { return file.Shards != nil && !file.Shards.Joined }

// JoinShards makes one file of shards of one sweep. Of two attempts at a run, a whole one counts.
func JoinShards(files []*File) *File {
	joined, shards := *files[0], *files[0].Shards
	joined.Runs = nil
	joined.Superseded = nil
	joined.Shards = &shards
	shards.Held = nil
	shards.Joined = true
	numbers := map[string]int{}
	var partial, whole []*Run
	for _, file := range files {
		shards.Held = append(shards.Held, file.Shards.Held...)
		for round, run := range file.Runs {
			numbers[run.ID] = shards.numberOf(file.Shards.Held[0], round)
			if run.Partial {
				partial = append(partial, run)
			} else {
				whole = append(whole, run)
			}
		}
	}
	shards.Held = slices.Compact(slices.Sorted(slices.Values(shards.Held)))
	joined.Runs = Merge(nil, slices.Concat(partial, whole)...)
	slices.SortStableFunc(joined.Runs, func(a, b *Run) int { return cmp.Compare(numbers[a.ID], numbers[b.ID]) })
	cutShort := slices.ContainsFunc(joined.Runs, func(r *Run) bool { return r.Partial })
	joined.Partial = len(joined.Runs) < shards.Runs || cutShort
	return &joined
}

func (s *Shards) String() string {
	held := make([]string, len(s.Held))
	for i, shard := range s.Held {
		held[i] = strconv.Itoa(shard)
	}
	return fmt.Sprintf("%s %s of %d", output.Noun(len(held), "shard"), strings.Join(held, ", "), s.Count)
}

// ContrastSweep says what sets the sweeps of two files of shards apart, as far as their runs show it.
func (file *File) ContrastSweep(other *File) string {
	if file.Shards.Count != other.Shards.Count {
		return fmt.Sprintf("it was divided by %d and by %d", file.Shards.Count, other.Shards.Count)
	}
	var apart []string
	for _, name := range differingTraits(file.Runs, other.Runs) {
		if input, isHash := strings.CutSuffix(name, "-sha256"); isHash {
			name = "the text of the " + input + "'s file"
		}
		apart = append(apart, name)
	}
	if file.Shards.Runs != other.Shards.Runs {
		apart = append(apart, fmt.Sprintf("the number of runs (%d and %d)", file.Shards.Runs, other.Shards.Runs))
	}
	if apart == nil {
		return "a setting, a seed or a file such as a script was changed between them"
	}
	return "they differ in " + strings.Join(apart, ", ")
}

// differingTraits names what differs between runs of a and of b that should be equal in it:
// what their sweep does not vary, and the scripts of strategies with one name.
func differingTraits(a, b []*Run) (names []string) {
	compare := func(own, others, swept []experiment.Swept) {
		for i, t := range own {
			input := strings.TrimSuffix(t.Setting, "-sha256")
			isSwept := slices.ContainsFunc(swept, func(s experiment.Swept) bool { return s.Setting == input })
			if t != others[i] && !isSwept && !slices.Contains(names, t.Setting) {
				names = append(names, t.Setting)
			}
		}
	}
	others := GroupBySeed(b)
	for _, g := range GroupBySeed(a) {
		run := g.Runs[0]
		for _, o := range others {
			other := o.Runs[0]
			if run.Experiment != other.Experiment {
				continue
			}
			swept := slices.Concat(run.Point, other.Point)
			compare(run.pointTraits(), other.pointTraits(), swept)
			if run.Config.Strategy == other.Config.Strategy {
				compare(run.schemeTraits(), other.schemeTraits(), swept)
			}
		}
	}
	return names
}
