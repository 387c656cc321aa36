package formats

import (
	"regexp"

	"github.com/cachenet/cachenet/orchestrator/internal/define/topology/graph"
	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

// dropTailQueue matches ndnSIM's long form of a queue, as in ns3::DropTailQueue<Packet>,MaxSize=100p.
var dropTailQueue = regexp.MustCompile(`(?i)^ns3::DropTailQueue(?:<\w+>)?,Max(?:Packets|Size)=(\w+)$`)

func (s *source) setQueue(link *graph.Link, text string) error {
	packets, err := input.ParseQueue(text)
	if err != nil {
		return err
	}
	link.Queue = int32(packets)
	link.Bare = false
	s.Correct(correctedQueues)
	return nil
}

// setForeignQueue reads a queue from another tool's file, which may give one in bytes or by its discipline.
func (s *source) setForeignQueue(link *graph.Link, text string) {
	if m := dropTailQueue.FindStringSubmatch(text); m != nil {
		text = m[1]
	}
	if s.setQueue(link, text) != nil {
		s.ignore(ofLinks, "queue "+text)
	}
}

// setStrictly is set for cachenet's own notation, in which a queue that is no number of packets is a mistake.
func (s *source) setStrictly(link *graph.Link, f field, text string) error {
	if f.quantity == queue && !isMissing(text) {
		return s.setQueue(link, text)
	}
	return s.set(link, f, text)
}
