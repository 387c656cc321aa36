package consumer

import (
	"time"

	"github.com/cachenet/cachenet/internal/node/control"
)

// bitrateRule chooses from a ladder of bitrates, in kbit/s.
type bitrateRule interface {
	// choose returns the bitrate of the next chunk, given how much video the buffer holds.
	choose(buffered time.Duration) uint32
	// observe is told of each chunk that has arrived.
	observe(bytes uint32, took time.Duration)
}

func newBitrateRule(video *control.Video) bitrateRule {
	if video.Rule == control.ByBuffer {
		return &bufferRule{ladder: video.Bitrates(), room: video.Buffer - video.Chunk}
	}
	return &throughputRule{ladder: video.Bitrates()}
}

const (
	throughputHistory = 5 // chunks
	throughputMargin  = 0.9
)

// throughputRule takes the highest bitrate that the harmonic mean of the recent throughputs carries, with a margin.
type throughputRule struct {
	ladder []uint32
	paces  []float64 // of the recent chunks, in seconds for a kilobit
}

func (r *throughputRule) observe(bytes uint32, took time.Duration) {
	r.paces = append(r.paces, took.Seconds()/(8*float64(bytes)/1000))
	r.paces = r.paces[max(0, len(r.paces)-throughputHistory):]
}

func (r *throughputRule) choose(time.Duration) uint32 {
	var pace float64
	for _, sample := range r.paces {
		pace += sample / float64(len(r.paces))
	}
	chosen := r.ladder[0]
	for _, bitrate := range r.ladder {
		if len(r.paces) > 0 && float64(bitrate)*pace <= throughputMargin {
			chosen = bitrate
		}
	}
	return chosen
}

// Up to the first share of its room, the buffer calls for the lowest bitrate, and from the second for the highest.
const reservoirShare, cushionEnd = 0.25, 0.9

// bufferRule maps the buffer's level linearly to a bitrate, and moves once that has passed a neighbouring step
// of the ladder. This is BBA-0, of Huang et al., "A Buffer-Based Approach to Rate Adaptation" (SIGCOMM 2014).
type bufferRule struct {
	ladder []uint32
	room   time.Duration // the most that the buffer holds when a chunk is asked for
	step   int
}

func (*bufferRule) observe(uint32, time.Duration) {}

func (r *bufferRule) choose(buffered time.Duration) uint32 {
	top := len(r.ladder) - 1
	level := (float64(buffered)/float64(r.room) - reservoirShare) / (cushionEnd - reservoirShare)
	mapped := float64(r.ladder[0]) + level*float64(r.ladder[top]-r.ladder[0])
	for r.step < top && mapped >= float64(r.ladder[r.step+1]) {
		r.step++
	}
	for r.step > 0 && mapped <= float64(r.ladder[r.step-1]) {
		r.step--
	}
	return r.ladder[r.step]
}
