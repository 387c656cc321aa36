package link

import "time"

// packetQueue counts the frames that wait for a link. The one being sent is not among them.
type packetQueue struct {
	starts    []time.Duration // when each waiting frame will begin to be sent, in order
	busySince time.Duration   // when the link last began to send after being idle
}

// admit reports whether there is room for a frame that is offered at one time and would begin to be sent at another.
func (q *packetQueue) admit(offered, start time.Duration, limit int) bool {
	for len(q.starts) > 0 && q.starts[0] <= offered {
		q.starts = q.starts[1:]
	}
	switch {
	case start == offered:
		q.busySince = offered
	case offered < q.busySince:
		// A process woke late, and offers a frame from before this backlog. A drop would be the machine's doing.
	case len(q.starts) >= limit:
		return false
	default:
		q.starts = append(q.starts, start)
	}
	return true
}
