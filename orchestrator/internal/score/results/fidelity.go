package results

import (
	"fmt"
	"math"
	"time"

	"github.com/cachenet/cachenet/orchestrator/internal/run/replay"
)

// What the machine may add before it, and not the model, is said to have shaped a paced run.
const (
	leastRateShare  = 0.95
	mostLag         = 50 * time.Millisecond // at the 99th percentile
	mostDelayError  = time.Millisecond      // on average, or
	mostDelayShare  = 0.05                  // this share of the modelled latency
	briefRun        = time.Second           // a shorter run has no rate worth judging
	suggestionShare = 0.125                 // att keeps time up to about a sixth of what it reaches overloaded
)

// Fidelity says whether the model shaped the result, or the machine did.
type Fidelity struct {
	OK      bool     `json:"ok"`
	Reasons []string `json:"reasons,omitempty"`
	// SuggestedRate is a rate, in requests a second, that leaves the machine room.
	SuggestedRate float64 `json:"suggested_rate,omitempty"`

	RequestedRate   float64 `json:"requested_rate"` // 0 unless paced
	AchievedRate    float64 `json:"achieved_rate"`
	SendLagMean     float64 `json:"send_lag_mean_ms"`
	SendLagP99      float64 `json:"send_lag_p99_ms"`
	DelayErrorMean  float64 `json:"delay_error_mean_ms"`
	DelayErrorP99   float64 `json:"delay_error_p99_ms"`
	KernelDrops     uint64  `json:"kernel_drops"`
	QueueDrops      uint64  `json:"queue_drops"` // behind a link's bandwidth, so part of the model
	PITOverflows    uint64  `json:"pit_overflows"`
	Retransmissions uint64  `json:"retransmissions"`
	BadPayloads     uint64  `json:"bad_payloads"`

	// KernelDropsUnknown says that the kernel did not tell what it dropped. KernelDrops is then only what it refused to send.
	KernelDropsUnknown bool `json:"kernel_drops_unknown,omitempty"`
}

func judge(run *Run, last *replay.Snapshot, pace *replay.Pace, realTime bool) Fidelity {
	f := Fidelity{
		SendLagMean: milliseconds(pace.Lag.Mean()), SendLagP99: milliseconds(pace.Lag.Quantile(0.99)),
		DelayErrorMean: milliseconds(pace.Late.Mean()), DelayErrorP99: milliseconds(pace.Late.Quantile(0.99)),
		Retransmissions: last.Tally.Retransmissions, BadPayloads: last.Tally.Corrupt,
	}
	for i := range last.Routers {
		f.KernelDrops += last.Routers[i].KernelDrops
		f.KernelDropsUnknown = f.KernelDropsUnknown || last.Routers[i].KernelDropsUnknown
		f.PITOverflows += last.Routers[i].Counters.Overflows
	}
	for _, l := range run.Links {
		f.QueueDrops += l.Dropped
	}
	paced := run.Config.Replay == replay.Mode{}.String()
	if paced && pace.Planned > 0 {
		f.RequestedRate, f.AchievedRate = float64(run.Summary.Requests)/pace.Planned.Seconds(), float64(run.Summary.Requests)/pace.Taken.Seconds()
	} else if !paced && run.Timing.Replay > 0 {
		f.AchievedRate = float64(uint64(run.Config.Warmup)+run.Summary.Requests) / run.Timing.Replay
	}
	f.blameIf(f.BadPayloads > 0, "%d answers had the wrong payload", f.BadPayloads)
	f.blameIf(f.KernelDrops > 0, "the kernel dropped %d datagrams", f.KernelDrops)
	if realTime && paced {
		f.judgePace(run, pace)
	} else if realTime && len(run.Config.Events) == 0 {
		f.blameIf(f.Retransmissions > 0, "%d requests were sent again, on links without loss", f.Retransmissions)
	}
	f.OK = len(f.Reasons) == 0
	return f
}

func (f *Fidelity) judgePace(run *Run, pace *replay.Pace) {
	allowed := max(milliseconds(mostDelayError), mostDelayShare*(run.Summary.LatencyMean-f.DelayErrorMean))
	f.blameIf(pace.Taken > briefRun && f.AchievedRate < leastRateShare*f.RequestedRate,
		"it reached %.0f requests a second of the %.0f asked for", f.AchievedRate, f.RequestedRate)
	f.blameIf(f.SendLagP99 > milliseconds(mostLag), "one request in a hundred left over %.0f ms late", f.SendLagP99)
	f.blameIf(f.DelayErrorMean > allowed, "answers took %.1f ms longer than the links' delays, on average", f.DelayErrorMean)
	if len(f.Reasons) > 0 && f.AchievedRate > 0 {
		// Overloaded routers work in large batches, which a run that keeps time cannot.
		rate := suggestionShare * f.AchievedRate
		magnitude := math.Pow(10, math.Floor(math.Log10(rate)))
		f.SuggestedRate = math.Floor(rate/magnitude) * magnitude
	}
}

func (f *Fidelity) blameIf(so bool, format string, args ...any) {
	if so {
		f.Reasons = append(f.Reasons, fmt.Sprintf(format, args...))
	}
}

// Advice says what to change so that the machine keeps up.
func (r *Run) Advice() string {
	otherwise := "or --runtime sim"
	if r.Config.Runtime == "netns" && r.Config.Pack == "" {
		otherwise = "--pack auto, " + otherwise
	}
	switch f := r.Fidelity; {
	case f.SuggestedRate > 0 && (r.Config.Trace != "" || len(r.Config.ConsumerRate) > 0 || r.Config.Speed != 1):
		return fmt.Sprintf("try --speed %.2g (%g requests a second), %s", r.Config.Speed*f.SuggestedRate/f.RequestedRate, f.SuggestedRate, otherwise)
	case f.SuggestedRate > 0:
		return fmt.Sprintf("try --rate %g, %s", f.SuggestedRate, otherwise)
	}
	return "try a smaller window, a larger net.core.rmem_max, " + otherwise
}
