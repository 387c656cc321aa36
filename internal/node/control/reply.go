package control

import (
	"encoding/binary"
	"encoding/json"
	"errors"
	"slices"
	"time"

	"github.com/cachenet/cachenet/internal/node/forwarder"
	"github.com/cachenet/cachenet/internal/node/link"
)

// sampleHeader is a Sample without its lists.
type sampleHeader struct {
	Router             int64
	Counters           forwarder.Counters
	Levels             forwarder.Levels
	Access             AccessCounters
	Elapsed            time.Duration
	KernelDrops        uint64
	KernelDropsUnknown bool
}

type listElement interface {
	sampleHeader | link.Counters | uint64
}

// AppendFrame encodes r. Its samples go before the JSON, in binary,
// because encoding those of a large network as text would hold up its replay.
func (r *Reply) AppendFrame(b []byte) ([]byte, error) {
	if len(r.Samples) == 0 {
		return AppendJSON(b, r)
	}
	headers := make([]sampleHeader, len(r.Samples))
	for i := range headers {
		s := &r.Samples[i]
		headers[i] = sampleHeader{
			int64(s.Router), s.Counters, s.Levels, s.Access, s.Elapsed, s.KernelDrops, s.KernelDropsUnknown,
		}
	}
	start := len(b)
	b = appendList(appendHeader(b, SamplesFrame, 0), headers)
	for i := range r.Samples {
		s := &r.Samples[i]
		b = appendList(b, s.Links)
		b = appendList(b, s.Tallies)
		b = appendList(b, s.Keys)
	}
	text, err := json.Marshal(r)
	b = append(b, text...)
	order.PutUint32(b[start:], uint32(len(b)-start-headerSize))
	return b, err
}

func appendList[T listElement](b []byte, list []T) []byte {
	b = order.AppendUint32(b, uint32(len(list)))
	b, _ = binary.Append(b, order, list) // it fails only on a type of no fixed size
	return b
}

// DecodeReply reads the body of a frame that came from a router.
func DecodeReply(kind FrameKind, body []byte) (r Reply, err error) {
	if kind == SamplesFrame {
		headers := takeList[sampleHeader](&body)
		r.Samples = slices.Grow(r.Samples, len(headers))
		for _, h := range headers {
			r.Samples = append(r.Samples, Sample{
				Router:             int(h.Router),
				Counters:           h.Counters,
				Levels:             h.Levels,
				Access:             h.Access,
				Elapsed:            h.Elapsed,
				KernelDrops:        h.KernelDrops,
				KernelDropsUnknown: h.KernelDropsUnknown,
				Links:              takeList[link.Counters](&body),
				Tallies:            takeList[uint64](&body),
				Keys:               takeList[uint64](&body),
			})
		}
	}
	if err := json.Unmarshal(body, &r); err != nil {
		return Reply{}, errors.Join(ErrFrame, err)
	}
	return r, nil
}

// takeList decodes a list from the front of body. A truncated list empties body, so decoding the JSON then fails.
func takeList[T listElement](body *[]byte) []T {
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
