package control

import (
	"encoding/binary"
	"time"
)

var order = binary.LittleEndian

// EventKind says what an Event reports.
type EventKind uint8

// The kinds of event.
const (
	// Done ends the request with this ID.
	Done EventKind = iota
	// Alarm asks that router ID be woken at experiment Time.
	Alarm
	// ControlInFlight reports a change in the number of control packets in flight: ID, as an int32. A router that sends as many
	// as it handles has no change to report, so it also sends one after every so many, with their number in Hops.
	ControlInFlight
	// Registered says that other NDN software has registered or unregistered a prefix at router ID.
	Registered
	// Diagnostics says that router ID has printed or, if the Outcome is Failed, met a Fault. OpDiagnostics fetches it.
	Diagnostics
)

// Outcome is how a request ended.
type Outcome uint8

// Each request ends in exactly one of these.
const (
	CacheHit Outcome = iota
	OriginHit
	Aggregated
	Failed
)

// Event is a report from a router to the orchestrator.
type Event struct {
	Time  time.Duration // with Done, how long the request took
	Lag   time.Duration // how long after its time the request was first sent
	Late  time.Duration // how long after the link model's time the Data came
	Delay time.Duration // the round trip by the links' configured delays
	ID    uint32
	// Missing is the bytes that the answer lacked, as a copy does of a content that has grown since.
	Missing uint32
	Hops    uint16
	Kind    EventKind

	Outcome         Outcome
	Retransmissions uint8
	Corrupt         uint8 // answers with the wrong payload
}

// EventSize is the length of an encoded Event.
const EventSize = 46

// Append encodes e.
func (e *Event) Append(b []byte) []byte {
	b = order.AppendUint64(b, uint64(e.Time))
	b = order.AppendUint64(b, uint64(e.Lag))
	b = order.AppendUint64(b, uint64(e.Late))
	b = order.AppendUint64(b, uint64(e.Delay))
	b = order.AppendUint32(b, e.ID)
	b = order.AppendUint32(b, e.Missing)
	b = order.AppendUint16(b, e.Hops)
	return append(b, byte(e.Kind), byte(e.Outcome), e.Retransmissions, e.Corrupt)
}

// DecodeEvent reads the first EventSize bytes of b.
func DecodeEvent(b []byte) Event {
	return Event{
		Time:            duration(b),
		Lag:             duration(b[8:]),
		Late:            duration(b[16:]),
		Delay:           duration(b[24:]),
		ID:              order.Uint32(b[32:]),
		Missing:         order.Uint32(b[36:]),
		Hops:            order.Uint16(b[40:]),
		Kind:            EventKind(b[42]),
		Outcome:         Outcome(b[43]),
		Retransmissions: b[44],
		Corrupt:         b[45],
	}
}

func duration(b []byte) time.Duration { return time.Duration(order.Uint64(b)) }
