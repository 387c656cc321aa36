package measure

import (
	"fmt"
	"math"
	"time"

	"github.com/cachenet/cachenet/orchestrator/internal/run/replay"
	"github.com/cachenet/cachenet/orchestrator/internal/score/metric"
	"github.com/cachenet/cachenet/orchestrator/internal/score/results"
)

// What the machine may add before it, and not the model, is said to have shaped a paced run.
const (
	minRateShare    = 0.95
	maxLag          = 50 * time.Millisecond // at the 99th percentile
	maxDelayError   = time.Millisecond      // on average, or
	maxDelayShare   = 0.05                  // this share of the modelled latency
	briefRun        = time.Second           // a shorter run has no rate worth judging
	suggestionShare = 0.125                 // att keeps time up to about a sixth of what it reaches overloaded
)

// fidelity collects the evidence on whether the machine kept up with a run.
type fidelity struct{ results.Fidelity }

func judgeFidelity(run *results.Run, last *replay.Snapshot, pace *replay.Pace, realTime bool) results.Fidelity {
	f := fidelity{results.Fidelity{
		SendLagMean:     metric.InMilliseconds(pace.Lag.Mean()),
		SendLagP99:      metric.InMilliseconds(pace.Lag.Quantile(0.99)),
		DelayErrorMean:  metric.InMilliseconds(pace.Late.Mean()),
		DelayErrorP99:   metric.InMilliseconds(pace.Late.Quantile(0.99)),
		Retransmissions: last.Tally.Retransmissions,
		BadPayloads:     last.Tally.Corrupt,
	}}
	for i := range last.Routers {
		router := &last.Routers[i]
		f.KernelDrops += router.KernelDrops
		f.KernelDropsUnknown = f.KernelDropsUnknown || router.KernelDropsUnknown
		f.PITOverflows += router.Counters.Overflows
	}
	for _, l := range run.Links {
		f.QueueDrops += l.Dropped
	}
	paced, requests := run.Config.Paced(), float64(run.Ended())
	if paced && pace.Planned > 0 {
		f.RequestedRate = requests / pace.Planned.Seconds()
		f.AchievedRate = requests / pace.Taken.Seconds()
	} else if !paced && run.Timing.Replay > 0 {
		f.AchievedRate = (float64(run.Config.Warmup) + requests) / run.Timing.Replay
	}
	f.failIf(f.BadPayloads > 0, "%d answers had the wrong payload", f.BadPayloads)
	f.failIf(f.KernelDrops > 0, "the kernel dropped %d datagrams", f.KernelDrops)
	if realTime && paced {
		f.judgePace(run, pace)
	} else if realTime && len(run.Config.Events) == 0 {
		f.failIf(f.Retransmissions > 0, "%d requests were sent again, on links without loss", f.Retransmissions)
	}
	f.OK = len(f.Reasons) == 0
	return f.Fidelity
}

func (f *fidelity) judgePace(run *results.Run, pace *replay.Pace) {
	modelled := run.Summary.Value(metric.LatencyMean) - f.DelayErrorMean
	allowed := max(metric.InMilliseconds(maxDelayError), maxDelayShare*modelled)
	f.failIf(pace.Taken > briefRun && f.AchievedRate < minRateShare*f.RequestedRate,
		"it reached %.0f requests a second of the %.0f asked for", f.AchievedRate, f.RequestedRate)
	f.failIf(f.SendLagP99 > metric.InMilliseconds(maxLag),
		"one request in a hundred left over %.0f ms late", f.SendLagP99)
	f.failIf(f.DelayErrorMean > allowed,
		"answers took %.1f ms longer than the links' delays, on average", f.DelayErrorMean)
	if len(f.Reasons) > 0 && f.AchievedRate > 0 {
		// Overloaded routers work in large batches, which a run that keeps time cannot.
		rate := suggestionShare * f.AchievedRate
		magnitude := math.Pow(10, math.Floor(math.Log10(rate)))
		f.SuggestedRate = math.Floor(rate/magnitude) * magnitude
	}
}

func (f *fidelity) failIf(failed bool, format string, args ...any) {
	if failed {
		f.Reasons = append(f.Reasons, fmt.Sprintf(format, args...))
	}
}
