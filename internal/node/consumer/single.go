package consumer

import (
	"time"

	"github.com/cachenet/cachenet/internal/node/control"
)

// singles is the list of the requests for one packet. They all have the same timeout, so the order in which they
// were sent is that of their deadlines, and they need no heap.
const singles = 0

// sendSingle sends or retransmits a request's Interest, and starts its timeout.
func (c *Consumers) sendSingle(slot int32) {
	in := &c.pending.slots[slot]
	in.deadline = c.now + c.setup.Timeout
	in.due = 0
	if c.setup.Paced {
		in.due = c.now
	}
	c.pending.push(singles, slot)
	c.sending = true
	sent := in.router.Express(in)
	c.sending = false
	if !sent {
		c.finish(slot, control.Done, nil)
	}
}

func (c *Consumers) singlesDeadline() time.Duration {
	return c.pending.slots[c.pending.first(singles)].deadline
}

// retransmitSingle sends a request again, or fails it if it has no retries left.
func (c *Consumers) retransmitSingle(slot int32) {
	in := &c.pending.slots[slot]
	if int(in.retransmissions) >= c.setup.Retries {
		c.finish(slot, control.Done, nil)
		return
	}
	in.retransmissions++
	c.pending.unlink(slot)
	c.sendSingle(slot)
}
