package lab

import (
	"errors"
	"slices"

	"github.com/cachenet/cachenet/internal/node/content"
	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/internal/node/packet"
	"github.com/cachenet/cachenet/node/strategy"
	"github.com/cachenet/cachenet/orchestrator/internal/lab/pcap"
)

// watchable is a simulator that can report each packet that arrives over a link.
type watchable interface {
	Watch(capture func(router int, face strategy.Face, p *packet.Packet))
}

// Tap collects what crosses a simulated link, as the frames that a real one would carry.
type Tap struct {
	lab        *Lab
	link, size int
	batch      pcap.Batch
}

// Tap taps the link between two simulated routers.
func (l *Lab) Tap(a, b string) (*Tap, error) {
	return runShared(l, func() (*Tap, error) {
		link, err := l.findLink(a, b)
		if err != nil {
			return nil, err
		}
		m, ok := l.net.(*simulation)
		if !ok {
			return nil, errors.New("a real link is tapped from inside a router's namespace")
		}
		t := &Tap{lab: l, link: link}
		m.taps = append(m.taps, t)
		return t, nil
	})
}

// Take returns the frames captured since it was last called.
func (t *Tap) Take() (batch pcap.Batch) {
	t.lab.mu.Lock()
	defer t.lab.mu.Unlock()
	batch, t.batch = t.batch, pcap.Batch{}
	t.size = 0
	return batch
}

// Close ends the tap.
func (t *Tap) Close() {
	t.lab.mu.Lock()
	defer t.lab.mu.Unlock()
	m := t.lab.net.(*simulation)
	m.taps = slices.DeleteFunc(m.taps, func(other *Tap) bool { return other == t })
}

func (m *simulation) capture(router int, face strategy.Face, p *packet.Packet) {
	for _, t := range m.taps {
		switch planned := m.lab.plan; {
		case face < 0 || planned.Nodes[router].Ports[face].Link != t.link:
		case t.size > pcap.BufferBytes:
			t.batch.Missed++
		default:
			from := planned.Address(t.link, planned.Nodes[router].Ports[face].Peer)
			to := planned.Address(t.link, router)
			frame := pcap.Datagram(from, to, control.Port, withPayload(*p).AppendFrame(nil))
			t.batch.Frames = append(t.batch.Frames, pcap.Frame{At: m.epoch.Add(m.Now()), Bytes: frame})
			t.size += len(frame)
		}
	}
}

// withPayload puts back the payload and signature that the simulator leaves out of a Data.
func withPayload(p packet.Packet) *packet.Packet {
	if p.Elided > 0 {
		elided := p
		p.Body = packet.Body{}
		if p.Flags&packet.Message != 0 {
			p.SetData(elided.Name(), elided.Key, elided.Content())
		} else {
			new(content.Payloads).Make(&p.Body, &elided)
		}
		p.Expires = elided.Expires
	}
	return &p
}
