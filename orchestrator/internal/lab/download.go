package lab

import (
	"strings"

	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/orchestrator/internal/lab/view"
)

// transfer returns how the lab's contents are downloaded, or nil if each is one packet.
// A video is only watched in a replay.
func (l *Lab) transfer() *control.Transfer {
	if t := l.config.Scenario.Options.Transfer; !t.IsVideo() {
		return t
	}
	return nil
}

// isContent tells a content of the workload, such as "film", from a whole NDN name.
func isContent(text string) bool {
	return text != "" && !strings.HasPrefix(text, "/") && !strings.HasPrefix(text, "ndn:/")
}

// ending is how one request of a Get went.
type ending struct {
	control.Event // of its packet, or of its download's first segment
	download      *view.Download
}

// add takes one of the request's events.
func (end *ending) add(e control.Event) {
	switch d := end.download; {
	case d == nil:
		end.Event = e
	case e.Kind == control.Downloaded:
		d.Whole = e.Outcome != control.Failed
		d.Bytes = int64(e.Size)
		d.Time = view.Milliseconds(e.Time)
	case e.Kind == control.Segment:
		if e.Traced {
			end.Event = e
		}
		if e.Outcome != control.Failed {
			d.Received++
		}
		if e.Outcome == control.CacheHit {
			d.CacheHits++
		}
		d.Retransmissions += int(e.Retransmissions)
	}
}
