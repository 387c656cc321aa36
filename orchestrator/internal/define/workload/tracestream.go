package workload

import (
	"errors"
	"io"
	"slices"

	"github.com/cespare/xxhash/v2"

	"github.com/cachenet/cachenet/orchestrator/internal/define/workload/trace"
	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

// recordReader reads the requests of a trace, from its file or its sorted copy.
type recordReader interface {
	Next() (*trace.Record, error)
	Close() error
}

func (t *Trace) openRecords() (recordReader, error) {
	if t.sorted != nil {
		return t.sorted.Open(), nil
	}
	return t.open()
}

// next reads one of the requests that Scan counted.
func (t *Trace) next(from recordReader) (*trace.Record, error) {
	record, err := from.Next()
	if errors.Is(err, io.EOF) {
		return nil, &input.Error{
			File:  t.Path,
			Cause: "the file has become shorter since it was checked",
			Cure:  "replay a copy that does not change",
		}
	}
	return record, err
}

// traceStream is the Stream of a trace that Scan has validated.
type traceStream struct {
	demand
	trace                      *Trace
	reader                     recordReader
	consumerIndex, originIndex map[string]int
	dealKey                    uint64
	sent                       int64
	places                     map[uint64]place // of the contents that move, once they have been requested
}

func openTraceStream(c Config) (Stream, error) {
	reader, err := c.Trace.openRecords()
	if err != nil {
		return nil, err
	}
	return &traceStream{
		demand: newDemand(c), trace: c.Trace, reader: reader,
		consumerIndex: indexOf(c.Consumers), originIndex: indexOf(c.Origins), dealKey: c.dealKey(),
		places: map[uint64]place{},
	}, nil
}

func indexOf(names []string) map[string]int {
	index := make(map[string]int, len(names))
	for i, name := range names {
		index[name] = i
	}
	return index
}

func (s *traceStream) Next(r *Request) error {
	if s.sent == s.trace.Requests { // a live log may have grown since Scan
		return io.EOF
	}
	record, err := s.trace.next(s.reader)
	if err != nil {
		return err
	}
	s.sent++
	origin, named := s.originIndex[string(record.Producer)]
	if !named {
		origin = s.origin(record.Content)
	}
	*r = Request{
		Time:     record.Time,
		Content:  record.Content,
		Chunk:    -1,
		Consumer: s.consumerOf(record),
		Origin:   origin,
		Size:     record.Size,
	}
	if len(s.trace.moved) > 0 {
		s.followMove(r, named)
	}
	if r.Size == 0 {
		r.Size = s.size(r.Content)
	}
	if !s.trace.Timed {
		r.Time, err = s.nextTime()
	}
	return err
}

// consumerOf returns the consumer that a record names. Failing that, a client always maps to the same consumer,
// and a request with no client goes to a random one.
func (s *traceStream) consumerOf(record *trace.Record) int {
	client := record.Client
	if len(record.Consumer) > 0 {
		if index, ok := s.consumerIndex[string(record.Consumer)]; ok {
			return index
		}
		client = record.Consumer
	}
	if len(client) == 0 {
		return s.nextConsumer()
	}
	hash := xxhash.Sum64(client)
	if s.dealKey != 0 {
		hash = mix(hash ^ s.dealKey)
	}
	return scaleToIndex(hash, s.consumers)
}

// dealKey makes each seed deal the clients to the consumers anew. Seed 1 has none, so that its saved runs stay valid.
func (c Config) dealKey() uint64 {
	if c.Seed == 1 {
		return 0
	}
	return streamKey(c.Seed, "clients")
}

// DealsClientsAnew reports whether the trace's clients may be at other consumers than they are with seed 1.
func (c Config) DealsClientsAnew() bool {
	consumers := indexOf(c.Consumers)
	isUnknown := func(n NamedAt) bool {
		_, known := consumers[n.Name]
		return !known
	}
	hashed := c.Trace.hasUnplaced || slices.ContainsFunc(c.Trace.Consumers, isUnknown)
	return hashed && len(c.Consumers) > 1 && c.dealKey() != 0
}

func (s *traceStream) Close() error { return s.reader.Close() }
