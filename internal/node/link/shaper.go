// Package link carries frames between routers: the model of a link's delay, loss and bandwidth,
// which every runtime shares, and the socket of a real router.
package link

import (
	"math/rand/v2"
	"time"

	"github.com/cachenet/cachenet/internal/node/content"
	"github.com/cachenet/cachenet/internal/node/packet"
)

// QueueBytes is how much may wait for a link's bandwidth, unless its queue is given in packets.
// Frames beyond that are dropped.
const QueueBytes = 256 << 10

// Shape describes one direction of a link.
type Shape struct {
	Delay     time.Duration
	Bandwidth float64 // bits a second; 0 is unlimited
	Loss      float64 // the probability that a frame is lost
	Queue     int     `json:",omitempty"` // the frames that may wait behind the one being sent; 0 stands for QueueBytes
}

// Counters is what one direction of a link was given. Lost and Dropped are among Packets.
type Counters struct {
	Packets        uint64 `json:"packets"`
	Bytes          uint64 `json:"bytes"`
	ControlPackets uint64 `json:"control_packets"`
	ControlBytes   uint64 `json:"control_bytes"`
	Lost           uint64 `json:"lost"`
	Dropped        uint64 `json:"queue_drops"`
	// OmittedBytes is what Data would have added to Bytes, had each carried its whole object.
	OmittedBytes uint64 `json:"-"`
	// Busy is the time that sending the frames took, at the link's bandwidth.
	Busy time.Duration `json:"-"`
}

// Add adds other to c.
func (c *Counters) Add(other Counters) {
	c.Packets += other.Packets
	c.Bytes += other.Bytes
	c.ControlPackets += other.ControlPackets
	c.ControlBytes += other.ControlBytes
	c.Lost += other.Lost
	c.Dropped += other.Dropped
	c.OmittedBytes += other.OmittedBytes
	c.Busy += other.Busy
}

// Shaper applies delay, loss and bandwidth to the frames on one direction of a link.
type Shaper struct {
	Shape    Shape
	Counters Counters
	// NewRandom is called at the first frame that may be lost, since most links lose none.
	NewRandom func() *rand.Rand

	random    *rand.Rand
	busyUntil time.Duration
	queue     *packetQueue // nil until a frame meets a queue that is given in packets
}

// Count counts p, whose frame has size bytes.
func (s *Shaper) Count(p *packet.Packet, size int) {
	s.Counters.Packets++
	s.Counters.Bytes += uint64(size)
	if p.Size > content.MaxPayload && p.Kind == packet.Data {
		s.Counters.OmittedBytes += uint64(p.Size - content.MaxPayload)
	}
	if p.Flags&packet.Control != 0 {
		s.Counters.ControlPackets++
		s.Counters.ControlBytes += uint64(size)
	}
}

// Admit returns when a frame that is offered at the given time arrives, if it does.
// Frames leave in the order in which they were offered.
func (s *Shaper) Admit(offered time.Duration, size int) (arrives time.Duration, ok bool) {
	start := max(s.busyUntil, offered)
	if s.Shape.Bandwidth > 0 {
		if !s.hasRoom(offered, start) {
			s.Counters.Dropped++
			return 0, false
		}
		sending := s.Shape.SendingTime(size)
		s.Counters.Busy += sending
		start += sending
	}
	s.busyUntil = start
	if s.Shape.Loss > 0 {
		if s.random == nil {
			s.random = s.NewRandom()
		}
		if s.random.Float64() < s.Shape.Loss {
			s.Counters.Lost++
			return 0, false
		}
	}
	return start + s.Shape.Delay, true
}

// Backlog is how long a frame that was offered now would wait for those before it.
func (s *Shaper) Backlog(now time.Duration) time.Duration { return max(0, s.busyUntil-now) }

func (s *Shaper) hasRoom(offered, start time.Duration) bool {
	if s.Shape.Queue == 0 {
		return start-offered <= s.Shape.SendingTime(QueueBytes)
	}
	if s.queue == nil {
		s.queue = &packetQueue{}
	}
	return s.queue.admit(offered, start, s.Shape.Queue)
}

// SendingTime is how long size bytes occupy the link.
func (s Shape) SendingTime(size int) time.Duration {
	if s.Bandwidth == 0 {
		return 0
	}
	return time.Duration(float64(8*size) * float64(time.Second) / s.Bandwidth)
}
