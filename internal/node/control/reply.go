package control

import (
	"encoding/binary"
	"encoding/json"
	"errors"
	"slices"

	"github.com/cachenet/cachenet/internal/node/forwarder"
	"github.com/cachenet/cachenet/internal/node/link"
)

// sampleHead is a Sample without its lists.
type sampleHead struct {
	Router             int64
	Counters           forwarder.Counters
	Levels             forwarder.Levels
	Access             link.Counters
	KernelDrops        uint64
	KernelDropsUnknown bool
}

type listed interface {
	sampleHead | link.Counters | uint64
}

// AppendFrame encodes r. Its samples go before the JSON, in binary: as text, those of a large network would hold up its replay.
func (r *Reply) AppendFrame(b []byte) ([]byte, error) {
	if len(r.Samples) == 0 {
		return AppendJSON(b, r)
	}
	heads := make([]sampleHead, len(r.Samples))
	for i := range heads {
		s := &r.Samples[i]
		heads[i] = sampleHead{int64(s.Router), s.Counters, s.Levels, s.Access, s.KernelDrops, s.KernelDropsUnknown}
	}
	start := len(b)
	b = appendList(appendHead(b, SamplesFrame, 0), heads)
	for i := range r.Samples {
		s := &r.Samples[i]
		b = appendList(appendList(appendList(b, s.Links), s.Tallies), s.Keys)
	}
	text, err := json.Marshal(r)
	b = append(b, text...)
	order.PutUint32(b[start:], uint32(len(b)-start-headSize))
	return b, err
}

func appendList[T listed](b []byte, list []T) []byte {
	b, _ = binary.Append(order.AppendUint32(b, uint32(len(list))), order, list) // it fails only on a type of no fixed size
	return b
}

// DecodeReply reads the body of a frame that came from a router.
func DecodeReply(kind FrameKind, body []byte) (r Reply, err error) {
	if kind == SamplesFrame {
		heads := takeList[sampleHead](&body)
		r.Samples = slices.Grow(r.Samples, len(heads))
		for _, h := range heads {
			r.Samples = append(r.Samples, Sample{
				Router: int(h.Router), Counters: h.Counters, Levels: h.Levels, Access: h.Access, KernelDrops: h.KernelDrops, KernelDropsUnknown: h.KernelDropsUnknown,
				Links: takeList[link.Counters](&body), Tallies: takeList[uint64](&body), Keys: takeList[uint64](&body),
			})
		}
	}
	if err := json.Unmarshal(body, &r); err != nil {
		return Reply{}, errors.Join(ErrFrame, err)
	}
	return r, nil
}

// takeList takes a list off the front of body. One that is cut short leaves nothing, and so no JSON either.
func takeList[T listed](body *[]byte) []T {
	var count uint32
	var item T
	countSize, err := binary.Decode(*body, order, &count)
	if err != nil || uint64(count) > uint64((len(*body)-countSize)/binary.Size(item)) {
		*body = nil
		return nil
	}
	list := make([]T, count)
	size, _ := binary.Decode((*body)[countSize:], order, list)
	*body = (*body)[countSize+size:]
	return list
}
