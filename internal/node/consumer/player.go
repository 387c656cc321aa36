package consumer

import (
	"time"

	"github.com/cachenet/cachenet/internal/node/content"
	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/internal/node/packet"
)

// player watches a video. It downloads one chunk after another while its buffer has room, and plays from the first.
// A chunk in the buffer will play whatever the network does, so it is reported as played when it arrives.
type player struct {
	*fetch
	video *control.Video
	name  packet.Name
	rule  bitrateRule
	wait  timer

	bitrate  uint32        // of the last chunk that arrived
	fetched  time.Duration // how much of the video has
	emptyAt  time.Duration // the clock time at which the buffer runs dry
	leavesAt time.Duration // never until all that the viewer will watch has arrived
}

func newPlayer(f *fetch, name packet.Name) *player {
	video := &f.transfer.Video
	p := &player{fetch: f, video: video, name: name, rule: newBitrateRule(video), emptyAt: f.now, leavesAt: never}
	p.wait = timer{at: never, ring: p.fetchChunk}
	return p
}

func (p *player) fetchChunk() {
	bitrate := p.rule.choose(max(0, p.emptyAt-p.now))
	length := min(p.video.Chunk, p.video.Length-p.fetched)
	// The segments of a bitrate are numbered through all its chunks, so that a strategy sees one content.
	segmentsPerChunk := p.transfer.Segments(uint32(control.Bytes(p.video.Chunk, bitrate)))
	chunk := object{
		name:  content.WithBitrate(p.name, bitrate),
		first: uint32(p.fetched/p.video.Chunk) * segmentsPerChunk,
		size:  uint32(control.Bytes(length, bitrate)),
	}
	asked := p.now
	p.download(chunk, func(whole bool) {
		if !whole {
			p.giveUp()
			return
		}
		p.rule.observe(chunk.size, p.now-asked)
		p.addToBuffer(length, bitrate)
		p.scheduleNext()
	})
}

func (p *player) addToBuffer(length time.Duration, bitrate uint32) {
	if toWatch := p.video.Watch - p.fetched; toWatch > 0 {
		switch {
		case p.fetched == 0:
			p.report(control.Started, p.id).Time = p.now - p.began
		case p.now > p.emptyAt:
			p.report(control.Stalled, p.id).Time = p.now - p.emptyAt
		}
		if p.fetched > 0 && bitrate != p.bitrate {
			p.report(control.Switched, p.id)
		}
		played := p.report(control.Played, p.id)
		played.Time = min(length, toWatch)
		played.Size = bitrate
		if toWatch <= length {
			p.leavesAt = max(p.emptyAt, p.now) + toWatch
		}
	}
	p.emptyAt = max(p.emptyAt, p.now) + length
	p.fetched += length
	p.bitrate = bitrate
}

// scheduleNext goes on until the viewer leaves, since a real player does not know when that will be.
func (p *player) scheduleNext() {
	hasRoomAt := p.emptyAt - (p.video.Buffer - p.video.Chunk)
	switch {
	case p.fetched == p.video.Length, p.leavesAt <= max(p.now, hasRoomAt):
		p.end(true)
	case hasRoomAt <= p.now:
		p.fetchChunk()
	default:
		p.timers.setBy(&p.wait, hasRoomAt)
	}
}

// giveUp counts the wait, and all that the viewer had yet to see, as stalled.
// Otherwise a failure would improve a score.
func (p *player) giveUp() {
	toWatch := p.video.Watch - p.fetched
	if toWatch > 0 {
		p.report(control.Stalled, p.id).Time = max(0, p.now-p.emptyAt) + toWatch
	}
	p.end(toWatch <= 0)
}
