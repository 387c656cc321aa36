package scenario

import (
	"cmp"
	"errors"
	"iter"
	"math"

	"github.com/cachenet/cachenet/internal/node/content"
	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/orchestrator/internal/define/placement"
	"github.com/cachenet/cachenet/orchestrator/internal/define/transfer"
	"github.com/cachenet/cachenet/orchestrator/internal/define/workload"
)

// describeTransfer says how requests fetch whole objects, if they do. The contents' sizes must be known.
func (s *Scenario) describeTransfer() error {
	video, err := transfer.ParseVideo(s.Video)
	if err != nil {
		return s.SettingError("video", err)
	}
	if video != nil {
		s.Transfer = cmp.Or(s.Transfer, "cubic")
	}
	t, err := transfer.Parse(s.Transfer)
	if t == nil {
		return s.SettingError("transfer", err)
	}
	if s.Chunks > 1 {
		return s.SettingError("chunks", errors.New("--transfer splits contents by their --sizes; drop --chunks"))
	}
	s.Options.Transfer = t
	if video != nil {
		t.Video = *video
		if err := s.checkVideo(); err != nil {
			return err
		}
	}
	s.Options.Segments = s.meanSegments()
	if video != nil || s.Workload.Sizes != nil {
		// No request uses --payload then. It remains the size of a segment that a strategy fetches before anyone asks.
		s.Options.Payload = s.meanItemSize()
	}
	if s.Options.Segments == 1 && !s.hasSizes() && !s.Chosen("payload") {
		s.note("the contents have %d bytes, and so one segment each; give their size, as in --sizes 1MB", s.Payload)
	}
	if s.Mode.Paced() && !s.limitsBandwidth() {
		s.note("no link has a bandwidth, so only delays and the window slow a download; --bandwidth gives them one")
	}
	return nil
}

func (s *Scenario) hasSizes() bool {
	t := s.Workload.Trace
	return s.Workload.Sizes != nil || t != nil && t.Sized > 0
}

func (s *Scenario) checkVideo() error {
	const why = "a video's player chooses bitrates by the time that chunks take"
	switch {
	case !s.Mode.Paced():
		return s.SettingError("replay", errors.New(why+"; use --replay paced"))
	case s.Options.FastWarmup:
		return s.SettingError("warmup-replay", errors.New(why+"; leave the warm-up paced"))
	case s.Placement != "":
		return s.SettingError("placement", errors.New("its table cannot name a video's bitrates; drop it, or --video"))
	}
	s.noEffect("a video's size follows from its bitrate and length", "sizes", "payload")
	return nil
}

// meanSegments counts those of a content of the mean size, or of a video at all its bitrates.
func (s *Scenario) meanSegments() (segments float64) {
	t := s.Options.Transfer
	if !t.IsVideo() {
		return float64(t.Segments(uint32(s.meanSize())))
	}
	chunks := float64(t.Video.Length) / float64(t.Video.Chunk)
	for _, bitrate := range t.Video.Bitrates() {
		segments += chunks * float64(t.Segments(uint32(control.Bytes(t.Video.Chunk, bitrate))))
	}
	return math.Ceil(segments)
}

// itemsPerContent is how many items of a store a content takes, on average.
func (s *Scenario) itemsPerContent() float64 { return cmp.Or(s.Options.Segments, float64(s.Chunks)) }

// meanItemSize is the mean bytes of what a store holds: a content, or a segment.
func (s *Scenario) meanItemSize() int {
	t := s.Options.Transfer
	if t == nil {
		return s.meanSize()
	}
	bytes := float64(s.meanSize())
	if t.IsVideo() {
		bytes = 0
		for _, bitrate := range t.Video.Bitrates() {
			bytes += control.Bytes(t.Video.Length, bitrate)
		}
	}
	return max(1, int(math.Round(bytes/s.Options.Segments)))
}

// transferredBytes is about what one request with a transfer fetches. A video is at its lowest bitrate.
func (s *Scenario) transferredBytes() float64 {
	t := s.Options.Transfer
	if v := &t.Video; t.IsVideo() {
		return control.Bytes(min(v.Length, cmp.Or(v.Watch, v.Length)), v.Ladder[0])
	}
	return float64(s.meanSize())
}

// itemsOf yields the chunk number and the size of each item that a request asks for.
func (s *Scenario) itemsOf(chunk, size int) iter.Seq2[int, int] {
	return func(yield func(chunk, size int) bool) {
		t := s.Options.Transfer
		whole := uint32(cmp.Or(size, int(s.Payload)))
		if t == nil {
			yield(chunk, int(whole))
			return
		}
		for number := range t.Segments(whole) {
			if !yield(int(number), int(t.SegmentSize(whole, number))) {
				return
			}
		}
	}
}

// itemsOfContent yields the same for all the items of a content.
func (s *Scenario) itemsOfContent(size int) iter.Seq2[int, int] {
	if s.Chunks == 1 {
		return s.itemsOf(content.Whole, size)
	}
	return func(yield func(chunk, size int) bool) {
		for chunk := range int(s.Chunks) {
			if !yield(chunk, cmp.Or(size, int(s.Payload))) {
				return
			}
		}
	}
}

// tracedSizes returns the largest size that a trace gives each content of a table, where that decides its segments.
func (s *Scenario) tracedSizes(table *placement.Table) (map[string]int, error) {
	t := s.Workload.Trace
	if s.Options.Transfer == nil || t == nil || t.Sized == 0 {
		return nil, nil
	}
	sizes := map[string]int{}
	for _, row := range table.Copies {
		sizes[workload.ContentName(row.Content)] = 0
	}
	stream, err := workload.Open(s.Workload)
	if err != nil {
		return nil, err
	}
	var request workload.Request
	for range t.Requests {
		if err = stream.Next(&request); err != nil {
			break
		}
		if size, listed := sizes[string(request.Content)]; listed && request.Size > size {
			sizes[string(request.Content)] = request.Size
		}
	}
	return sizes, errors.Join(err, stream.Close())
}
