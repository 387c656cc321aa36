package results

import (
	"fmt"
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

	// KernelDropsUnknown says that the kernel did not tell what it dropped. KernelDrops is then only what
	// it refused to send.
	KernelDropsUnknown bool `json:"kernel_drops_unknown,omitempty"`
}

// Advice says what to change so that the machine keeps up.
func (r *Run) Advice() string {
	otherwise := "or --runtime sim"
	if r.Config.Capabilities().Packs && r.Config.Pack == "" {
		otherwise = "--pack auto, " + otherwise
	}
	switch f := r.Fidelity; {
	case f.SuggestedRate > 0 && (r.Config.Trace != "" || len(r.Config.ConsumerRate) > 0 || r.Config.Speed != 1):
		speed := r.Config.Speed * f.SuggestedRate / f.RequestedRate
		return fmt.Sprintf("try --speed %.2g (%g requests a second), %s", speed, f.SuggestedRate, otherwise)
	case f.SuggestedRate > 0:
		return fmt.Sprintf("try --rate %g, %s", f.SuggestedRate, otherwise)
	}
	return "try a smaller window, a larger net.core.rmem_max, " + otherwise
}
