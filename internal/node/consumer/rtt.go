package consumer

import "time"

const (
	initialRTO     = time.Second
	minRTO         = 200 * time.Millisecond
	maxRTO         = time.Minute
	meanGain       = 1.0 / 8
	deviationGain  = 1.0 / 4
	deviationSlack = 8
)

// rttEstimator derives the retransmission timeout from the round trips so far (RFC 6298).
type rttEstimator struct {
	smoothed, deviation time.Duration
	rto                 time.Duration
	sampled             bool
}

// add takes one round trip. A large window gives many in each, so each of them weighs less (RFC 7323, appendix G).
func (e *rttEstimator) add(rtt time.Duration, inFlight int) {
	if e.sampled {
		samples := float64(max(1, (inFlight+1)/2))
		e.deviation += time.Duration(deviationGain / samples * float64((rtt-e.smoothed).Abs()-e.deviation))
		e.smoothed += time.Duration(meanGain / samples * float64(rtt-e.smoothed))
	} else {
		e.smoothed = rtt
		e.deviation = rtt / 2
		e.sampled = true
	}
	e.rto = min(max(e.smoothed+deviationSlack*e.deviation, minRTO), maxRTO)
}

// backOff doubles the timeout, but not beyond limit.
func (e *rttEstimator) backOff(limit time.Duration) { e.rto = max(e.rto, min(2*e.rto, limit)) }
