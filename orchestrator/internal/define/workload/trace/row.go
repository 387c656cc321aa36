package trace

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

// maxCount bounds the requests of one row, so that a column of something else cannot become an endless trace.
const maxCount = 1 << 20

// cutter finds the fields of a line. Its error is a skipReason, or an *input.Error without file and line.
type cutter interface {
	cut(line []byte) (*row, error)
}

// operations are the words in a method's field that mean a read or a write, in any letter case.
// One that ends in * stands for all that begin so.
type operations struct{ reads, writes []string }

var usualOperations = operations{
	reads:  []string{"GET", "read", "r", "gets", "get_lease"},
	writes: []string{"PUT", "DELETE", "write", "w", "set"},
}

func isAmong(word []byte, words []string) bool {
	for _, each := range words {
		stem, isOpen := strings.CutSuffix(each, "*")
		fits := len(word) == len(stem) || isOpen && len(word) > len(stem)
		if fits && strings.EqualFold(stem, string(word[:len(stem)])) {
			return true
		}
	}
	return false
}

// rowParser makes requests of rows. It is the one parser of tables, JSON lines and all described formats,
// which differ only in how their lines are cut.
type rowParser struct {
	cutter
	operations
	times       timeParser
	forgiving   bool // a row with an unreadable value is a stray line, and no error
	onlyGets    bool // the first release knew no other word for a read in this format
	diagnostics *diagnostics
	lines       *lineSource

	content []byte
	// The last row stands for count requests for each of its contents. So many have been returned.
	contents    [][]byte
	count, done int
	last        Record
}

func (p *rowParser) next(into *Record, diag *diagnostics) error {
	if p.done == 0 {
		if err := p.lines.next(into, diag); err != nil || p.count == 1 && len(p.contents) < 2 {
			return err
		}
		diag.multiples.count(into.Line, nil)
		diag.correct(correctedCounts)
		p.last = *into
	}
	*into = p.last
	if len(p.contents) > 1 {
		into.Content = p.contents[p.done%len(p.contents)]
	}
	p.done = (p.done + 1) % (p.count * max(1, len(p.contents)))
	return nil
}

func (p *rowParser) parse(line []byte, into *Record) error {
	r, err := p.cut(line)
	if err != nil {
		return err
	}
	method, target := r.values[methodRole], r.values[contentRole]
	if r.has[requestRole] {
		method, target = splitRequest(r.values[requestRole])
	}
	if (r.has[methodRole] || r.has[requestRole]) && string(method) != p.reads[0] && !isAmong(method, p.reads) {
		into.Write = isAmong(method, p.writes)
		if !into.Write {
			return notRead
		}
	} else if p.onlyGets && len(method) > 0 && !isGet(method) {
		p.diagnostics.correct(correctedReads)
	}
	err = noContent
	if len(target) > 0 {
		into.Content = target
		if isGiven(r.values[hostRole]) || isGiven(r.values[queryRole]) {
			into.Content = p.address(r, target)
		}
		err = p.readValues(r, into)
	}
	switch {
	case err == nil:
		return nil
	case into.Write:
		return isWrite
	case p.forgiving && !isSkip(err):
		return malformed
	}
	return err
}

func (p *rowParser) readValues(r *row, into *Record) (err error) {
	v := &r.values
	into.Consumer = v[consumerRole]
	into.Producer = v[producerRole]
	into.Client = v[clientRole]
	into.notModified = string(v[statusRole]) == "304"
	switch {
	case r.has[timeRole] && r.has[dateRole]:
		into.stamp, err = p.times.parseWithDate(v[dateRole], v[timeRole])
	case r.has[timeRole]:
		into.stamp, err = p.times.parse(v[timeRole])
	}
	if err != nil {
		return err
	}
	if r.has[sizeRole] {
		into.Size, err = parseSize(v[sizeRole])
		if err != nil {
			return err
		}
	}
	if isGiven(v[ttlRole]) && v[ttlRole][0] != '-' && string(v[ttlRole]) != "0" {
		into.TTL = parseTTL(v[ttlRole])
		p.diagnostics.ttls.count(into.Line, nil)
	}
	p.contents, p.count = r.contents, 1
	if isGiven(v[countRole]) {
		return p.readCount(v[countRole])
	}
	return nil
}

func (p *rowParser) readCount(text []byte) (err error) {
	p.count, err = parseSize(text)
	if err != nil || p.count > maxCount {
		cause := fmt.Sprintf("the count %s is not a number of requests up to %d", input.Quote(text), maxCount)
		return refuse(cause, "correct the row", ignoreCounts)
	}
	if p.count == 0 {
		p.diagnostics.correct(correctedCounts)
		return zeroCount
	}
	return nil
}

// address joins the host, path and query, where the log keeps them apart.
func (p *rowParser) address(r *row, target []byte) []byte {
	host, query := r.values[hostRole], bytes.TrimPrefix(r.values[queryRole], []byte{'?'})
	p.content = p.content[:0]
	if isGiven(host) {
		p.content = append(p.content, host...)
	}
	p.content = append(p.content, target...)
	if isGiven(query) && !slices.Contains(target, '?') {
		p.content = append(append(p.content, '?'), query...)
	}
	return p.content
}

// isGiven reports whether a field has a value. Logs write a dash for none.
func isGiven(value []byte) bool { return len(value) > 1 || len(value) == 1 && value[0] != '-' }

// splitRequest reads "GET target protocol". HTTP/0.9 names no protocol, and old servers logged spaces within a target.
func splitRequest(request []byte) (method, target []byte) {
	const get, protocol, usual = "GET /", " HTTP/", len(" HTTP/1.1")
	end := len(request) - usual
	if end >= len(get) && string(request[:len(get)]) == get && string(request[end:end+len(protocol)]) == protocol &&
		request[end-1] > ' ' && request[end-1] < utf8.RuneSelf {
		return request[:len("GET")], request[len("GET "):end]
	}
	method, target = cutWord(request)
	end = len(target) - usual
	if end < 0 || string(target[end:end+len(protocol)]) != protocol {
		end = bytes.LastIndex(target, []byte(protocol))
	}
	if end >= 0 {
		target = target[:end]
	}
	return method, bytes.TrimSpace(target)
}
