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
	// ControlInFlight reports a change in the number of control packets in flight: ID, as an int32.
	// A router that sends as many as it handles has no change to report, so it also sends one after every so many,
	// with their number in Hops.
	ControlInFlight
	// Registered says that other NDN software has registered or unregistered a prefix at router ID.
	Registered
	// Diagnostics says that router ID has printed or, if the Outcome is Failed, met a Fault. OpDiagnostics fetches it.
	Diagnostics

	// The others tell how a request with a Transfer goes. Its Done, which comes last, is Failed or not.

	// Segment says how a segment of this Size ended, as Done does for a single packet.
	Segment
	// Downloaded ends the download of Size bytes. If it Failed, Missing is those that it never asked for.
	Downloaded
	// Started says that a video began to play, after this Time.
	Started
	// Stalled says that a video stood still for this Time.
	Stalled
	// Played says that this Time of a video is watched at Size kbit/s.
	Played
	// Switched says that the viewer sees the bitrate change.
	Switched
)

// OfRequest reports whether an event of this kind has the ID of a request.
func (k EventKind) OfRequest() bool { return k == Done || k >= Segment }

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
	Missing  uint32
	Size     uint32
	NameSize uint16 // of a segment
	Hops     uint16
	Kind     EventKind

	Outcome         Outcome
	Retransmissions uint8
	Corrupt         uint8 // answers with the wrong payload
	Traced          bool  // the Segment is the first of a traced request
}

// EventSize is the length of an encoded Event.
const EventSize = 53

// Append encodes e.
func (e *Event) Append(b []byte) []byte {
	b = order.AppendUint64(b, uint64(e.Time))
	b = order.AppendUint64(b, uint64(e.Lag))
	b = order.AppendUint64(b, uint64(e.Late))
	b = order.AppendUint64(b, uint64(e.Delay))
	b = order.AppendUint32(b, e.ID)
	b = order.AppendUint32(b, e.Missing)
	b = order.AppendUint32(b, e.Size)
	b = order.AppendUint16(b, e.NameSize)
	b = order.AppendUint16(b, e.Hops)
	var traced byte
	if e.Traced {
		traced = 1
	}
	return append(b, byte(e.Kind), byte(e.Outcome), e.Retransmissions, e.Corrupt, traced)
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
		Size:            order.Uint32(b[40:]),
		NameSize:        order.Uint16(b[44:]),
		Hops:            order.Uint16(b[46:]),
		Kind:            EventKind(b[48]),
		Outcome:         Outcome(b[49]),
		Retransmissions: b[50],
		Corrupt:         b[51],
		Traced:          b[52] != 0,
	}
}

func duration(b []byte) time.Duration { return time.Duration(order.Uint64(b)) }
