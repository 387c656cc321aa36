package control

import "time"

// Congestion names the way in which a download sizes its window.
type Congestion uint8

// The kinds of window.
const (
	Cubic Congestion = iota
	AIMD
	Fixed
)

// Transfer says how a request fetches its whole object. It has a fixed size, and so goes in a frame as it is.
type Transfer struct {
	Congestion Congestion
	Window     uint32 // segments, if that is Fixed
	Segment    uint32 // bytes
	// Video, if it has a length, is watched in place of one download.
	Video Video
}

// Segments returns how many an object of this size has.
func (t *Transfer) Segments(size uint32) uint32 { return (size + t.Segment - 1) / t.Segment }

// SegmentSize returns the bytes of one of them. Only the last may be short.
func (t *Transfer) SegmentSize(size, number uint32) uint32 {
	return min(t.Segment, size-number*t.Segment)
}

// IsVideo reports whether a request watches a video.
func (t *Transfer) IsVideo() bool { return t != nil && t.Video.Length > 0 }

// BitrateRule names the way in which a player chooses the bitrate of its next chunk.
type BitrateRule uint8

// The rules.
const (
	ByThroughput BitrateRule = iota
	ByBuffer
)

// MaxBitrates is the most that a ladder holds.
const MaxBitrates = 16

// Video describes a video and its player.
type Video struct {
	Rule BitrateRule
	// Ladder has the bitrates in kbit/s, rising, and then zeros.
	Ladder                [MaxBitrates]uint32
	Length, Chunk, Buffer time.Duration
	// Watch is how much of it this viewer sees before leaving.
	Watch time.Duration
}

// Bitrates returns the ladder without its zeros.
func (v *Video) Bitrates() []uint32 {
	count := 0
	for count < MaxBitrates && v.Ladder[count] > 0 {
		count++
	}
	return v.Ladder[:count]
}

// Bytes returns the size of a stretch of video at a bitrate.
func Bytes(stretch time.Duration, kbps uint32) float64 {
	const bytesPerKilobit = 125
	return max(1, float64(stretch)*float64(kbps)*bytesPerKilobit/float64(time.Second))
}
