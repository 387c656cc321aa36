package scenario

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"time"

	"github.com/cachenet/cachenet/orchestrator/internal/define/experiment"
	"github.com/cachenet/cachenet/orchestrator/internal/define/workload"
	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

// A paced run on real routers that would take longer than this gets a warning.
const longRun = 30 * time.Minute

func (s *Scenario) describeWorkload() error {
	w := &s.Workload
	if err := s.fitToTrace(); err != nil {
		return err
	}
	s.Shorten()
	w.Seed = uint64(s.Seed)
	w.Catalog = s.Catalog
	w.Alpha = s.Alpha
	w.Plateau = s.Plateau
	w.Rate = s.Rate
	w.Chunks = int(s.Chunks)
	w.Flash = workload.FlashCrowd{
		At: s.Warmup + s.FlashAt, Length: s.FlashLength, Rank: s.FlashRank, Share: s.FlashShare,
	}
	w.Shift = workload.Shift{Every: s.ShiftEvery, By: s.ShiftBy}
	rateErr := s.SettingError("consumer-rate", s.rateConsumers())
	if err := errors.Join(rateErr, s.SettingError("track", s.checkTrack())); err != nil {
		return err
	}
	if err := cmp.Or(s.SettingError("classes", s.classifyConsumers()), s.describeContents()); err != nil {
		return err
	}
	if err := s.describeTransfer(); err != nil {
		return err
	}
	if err := w.Validate(); err != nil {
		return err
	}
	if err := s.checkSpan(); err != nil {
		return err
	}
	if w.Trace != nil {
		s.correctTrace()
	}
	s.fitToLinks()
	s.noteLargeObjects()
	s.thinSamples()
	if s.FlashShare == 0 {
		s.noEffect("there is no flash crowd until --flash-share is above 0", "flash-at", "flash-length", "flash-rank")
	}
	if s.ShiftEvery == 0 {
		s.noEffect("popularity stays put until --shift-every is above 0", "shift-by")
	}
	if takes := s.Duration(); takes > longRun && s.Mode.Paced() && s.Capabilities().Real {
		s.note("at its pace this run takes %s; use --speed %.0f to fit it into a minute, or --replay window:64, or --runtime sim",
			takes.Round(time.Minute), s.Speed*takes.Minutes())
	}
	return nil
}

// describeContents reads their sizes, and how they age.
func (s *Scenario) describeContents() (err error) {
	if s.Sizes != "" {
		if s.Workload.Sizes, err = workload.ParseSizeLaw(s.Sizes); err != nil {
			return s.SettingError("sizes", err)
		}
		if t := s.Workload.Trace; t != nil && t.Sized == t.Requests {
			s.noEffect("the trace has its own, unless --trace-columns size=none ignores them", "sizes")
		}
		s.noEffect("--sizes gives every content its size", "payload")
	}
	if s.AlwaysShaped {
		s.noEffect("in a lab, contents go by the names that you type", "names")
	}
	s.Workload.OpaqueNames = s.Names == workload.OpaqueNames && s.idle["names"] == ""
	s.Workload.Fade = s.Fade.Value()
	s.Options.Lifetime = s.Lifetime.Value()
	return nil
}

// checkSpan refuses requests so rare that their times would overflow.
func (s *Scenario) checkSpan() error {
	const year = 365 * 24 * time.Hour
	const maxYears = 200 // a time.Duration holds 292
	years := float64(s.Warmup+s.Requests) / s.Workload.TotalRate() / year.Seconds()
	if t := s.Workload.Trace; t != nil && t.Timed || years <= maxYears {
		return nil
	}
	const format = "at %.3g requests a second in all, the run would span more than %d years; raise the rate"
	err := fmt.Errorf(format, s.Workload.TotalRate(), maxYears)
	for number, text := range s.Classes {
		if class, _ := s.ParseClass(text); class.Rate != nil || class.ConsumerRate != nil {
			return s.SettingError("classes", classError(number, text, err))
		}
	}
	if len(s.ConsumerRate) > 0 {
		return s.SettingError("consumer-rate", err)
	}
	return s.SettingError("rate", err)
}

// Duration is about how long the requests that are paced take.
func (s *Scenario) Duration() time.Duration {
	if s.Options.FastWarmup {
		return s.countedSpan()
	}
	return s.wholeSpan()
}

// wholeSpan is about how long all the requests take at their own pace.
func (s *Scenario) wholeSpan() time.Duration {
	const longest = 100 * 365 * 24 * float64(time.Hour)
	requests := float64(s.Warmup + s.Requests)
	span := requests / s.Workload.TotalRate() * float64(time.Second)
	if t := s.Workload.Trace; t != nil && t.Timed {
		span = float64(t.Duration) * requests / float64(t.Requests)
	}
	return time.Duration(min(span/s.Speed, longest))
}

// countedSpan is the part of wholeSpan that follows the warm-up.
func (s *Scenario) countedSpan() time.Duration {
	return time.Duration(float64(s.wholeSpan()) * float64(s.Requests) / float64(s.Warmup+s.Requests))
}

func (s *Scenario) fitToTrace() error {
	t := s.Workload.Trace
	if t == nil {
		if s.TraceColumns != "" || s.TraceFormat != "" {
			return errors.New("--trace-columns and --trace-format describe a trace; give it with --trace")
		}
		if s.TraceOrder != "" || s.TraceSample != "" {
			return errors.New("--trace-order and --trace-sample apply to a trace; give it with --trace")
		}
		return nil
	}
	left := t.Requests - s.Warmup
	switch {
	case left <= 0:
		return s.SettingError("warmup", fmt.Errorf("%s has %d requests, so none would be left to count; give a shorter warm-up", s.Trace, t.Requests))
	case !s.Given("requests"):
		s.Requests = left
	case s.Requests > left:
		s.note("%s has only %d requests after the warm-up, not %d", s.Trace, left, s.Requests)
		s.Requests = left
	}
	s.noEffect("the contents are the trace's",
		"catalog", "alpha", "plateau", "flash-at", "flash-length", "flash-rank", "shift-by")
	s.noEffect("the names are the trace's", "names")
	if t.Timed {
		const why = "the trace has its own times, which --speed scales"
		s.noEffect(why, "rate")
		if len(t.Consumers) > 0 {
			s.noEffect(why, "consumer-rate")
		}
	}
	if t.Sized == t.Requests {
		s.noEffect("the trace gives every content its size", "payload")
	}
	s.Catalog = t.Contents
	return nil
}

func (s *Scenario) checkTrack() error {
	if s.Track == "" {
		return nil
	}
	if t := s.Workload.Trace; t != nil {
		s.Track = workload.ContentName(s.Track)
		found, err := t.Contains(s.Track)
		if err == nil && !found[0] {
			s.noEffect("no request of the trace is for "+input.Quote(s.Track), "track")
		}
		return err
	}
	rank, err := experiment.ParseWhole(s.Track, 1, s.lastContent())
	s.Track = strconv.FormatInt(rank, 10)
	return err
}

// lastContent is the highest number that a generated content may have.
func (s *Scenario) lastContent() float64 {
	if s.Fade != "" {
		return workload.MaxCatalog // new ones keep coming
	}
	return float64(s.Catalog)
}

// rateConsumers gives each consumer its own rate, else the rate for everyone, else its share of --rate.
func (s *Scenario) rateConsumers() error {
	s.rateSources = slices.Repeat([]string{"rate"}, len(s.Options.Consumers))
	given, err := s.assignments(s.ConsumerRate)
	if err != nil || len(given) == 0 {
		return err
	}
	consumers := s.Options.Consumers
	rates := slices.Repeat([]float64{s.Rate / float64(len(consumers))}, len(consumers))
	slices.SortStableFunc(given, func(a, b assignment) int { return a.node - b.node })
	for i, a := range given {
		rate, err := input.ParseNumber(a.value)
		at := slices.Index(consumers, a.node)
		switch {
		case err != nil || rate < 0 || input.AmbiguousComma(a.value):
			return fmt.Errorf("%s will not do; give requests a second, or ID=RATE", input.Quote(a.value))
		case i > 0 && given[i-1].node == a.node:
			return errors.New("one consumer gets two rates; keep one, or list several in an experiment file to compare them")
		case a.node < 0:
			rates = slices.Repeat([]float64{rate}, len(consumers))
			s.rateSources = slices.Repeat([]string{"consumer-rate"}, len(consumers))
			s.noEffect("--consumer-rate gives every consumer its rate", "rate")
		case at < 0:
			return fmt.Errorf("%s is not a consumer; add it to --consumers", s.Graph.Nodes[a.node].ID)
		default:
			rates[at] = rate
			s.rateSources[at] = "consumer-rate"
		}
	}
	s.Workload.ConsumerRates = rates
	return nil
}
