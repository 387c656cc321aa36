package workload

import (
	"errors"
	"io"

	"github.com/cespare/xxhash/v2"

	"github.com/cachenet/cachenet/orchestrator/internal/define/workload/trace"
	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

// records is the requests of a trace, from its file or its sorted copy.
type records interface {
	Next() (*trace.Record, error)
	Close() error
}

func (t *Trace) records() (records, error) {
	if t.sorted != nil {
		return t.sorted.Open(), nil
	}
	return t.open()
}

// next reads one of the requests that Scan counted.
func (t *Trace) next(from records) (*trace.Record, error) {
	record, err := from.Next()
	if errors.Is(err, io.EOF) {
		return nil, &input.Error{File: t.Path, Cause: "the file has become shorter since it was checked", Cure: "replay a copy that does not change"}
	}
	return record, err
}

// replay streams a trace that Scan has checked.
type replay struct {
	demand
	trace                      *Trace
	reader                     records
	consumerIndex, originIndex map[string]int
	sent                       int64
}

func openReplay(c Config) (Stream, error) {
	reader, err := c.Trace.records()
	if err != nil {
		return nil, err
	}
	return &replay{
		demand: newDemand(c), trace: c.Trace, reader: reader,
		consumerIndex: indexOf(c.Consumers), originIndex: indexOf(c.Origins),
	}, nil
}

func indexOf(names []string) map[string]int {
	index := make(map[string]int, len(names))
	for i, name := range names {
		index[name] = i
	}
	return index
}

func (p *replay) Next(r *Request) error {
	if p.sent == p.trace.Requests { // a live log may have grown since Scan
		return io.EOF
	}
	record, err := p.trace.next(p.reader)
	if err != nil {
		return err
	}
	p.sent++
	origin, named := p.originIndex[string(record.Producer)]
	if !named {
		origin = p.origin(record.Content)
	}
	*r = Request{Time: record.Time, Content: record.Content, Chunk: -1, Consumer: p.consumerOf(record), Origin: origin, Size: record.Size}
	if r.Size == 0 {
		r.Size = p.size(r.Content)
	}
	if !p.trace.Timed {
		r.Time, err = p.nextTime()
	}
	return err
}

func (p *replay) consumerOf(record *trace.Record) int {
	client := record.Client
	if len(record.Consumer) > 0 {
		if index, ok := p.consumerIndex[string(record.Consumer)]; ok {
			return index
		}
		client = record.Consumer
	}
	if len(client) == 0 {
		return p.nextConsumer()
	}
	return below(xxhash.Sum64(client), p.consumers)
}

func (p *replay) Close() error { return p.reader.Close() }
