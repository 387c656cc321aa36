package trace

import (
	"bufio"
	"cmp"
	"container/heap"
	"encoding/binary"
	"errors"
	"io"
	"math"
	"os"
	"slices"
	"time"
)

// packed is a record encoded for sorting: its own length, time, line, size, TTL and
// whether it is a write, and then each name after its length.
type packed []byte

const elapsedAt, lineAt, sizeAt, ttlAt = 4, 12, 20, 24

func pack(to []byte, r *Record) []byte {
	le := binary.LittleEndian
	start := len(to)
	to = le.AppendUint32(to, 0) // the length, filled in below
	to = le.AppendUint64(to, uint64(r.elapsed))
	to = le.AppendUint64(to, uint64(r.Line))
	to = le.AppendUint32(to, uint32(min(r.Size, math.MaxInt32)))
	ttlAndWrite := uint64(r.TTL) << 1
	if r.Write {
		ttlAndWrite++
	}
	to = binary.AppendUvarint(to, ttlAndWrite)
	for _, name := range [...][]byte{r.Content, r.Consumer, r.Producer, r.Client} {
		to = append(binary.AppendUvarint(to, uint64(len(name))), name...)
	}
	le.PutUint32(to[start:], uint32(len(to)-start))
	return to
}

func (p packed) length() int { return int(binary.LittleEndian.Uint32(p)) }

func (p packed) elapsed() time.Duration {
	return time.Duration(binary.LittleEndian.Uint64(p[elapsedAt:]))
}

func (p packed) unpack(r *Record) {
	r.Line = int(binary.LittleEndian.Uint64(p[lineAt:]))
	r.Size = int(binary.LittleEndian.Uint32(p[sizeAt:]))
	ttlAndWrite, n := binary.Uvarint(p[ttlAt:])
	r.TTL, r.Write = time.Duration(ttlAndWrite>>1), ttlAndWrite&1 == 1
	rest := p[ttlAt+n:]
	for _, name := range [...]*[]byte{&r.Content, &r.Consumer, &r.Producer, &r.Client} {
		length, n := binary.Uvarint(rest)
		*name, rest = rest[n:n+int(length)], rest[n+int(length):]
	}
}

// sortKey orders a record by its time, and then by where it came from.
type sortKey struct {
	elapsed time.Duration
	index   int
}

func (a sortKey) compare(b sortKey) int {
	return cmp.Or(cmp.Compare(a.elapsed, b.elapsed), cmp.Compare(a.index, b.index))
}

// batch is the records that are still in memory.
type batch struct {
	data []byte
	keys []sortKey // index is an offset into data
}

func (b *batch) add(r *Record) {
	b.keys = append(b.keys, sortKey{r.elapsed, len(b.data)})
	b.data = pack(b.data, r)
}

func (b *batch) drain(w io.Writer) error {
	slices.SortFunc(b.keys, sortKey.compare)
	for _, p := range b.keys {
		record := packed(b.data[p.index:])
		if _, err := w.Write(record[:record.length()]); err != nil {
			return err
		}
	}
	b.data, b.keys = b.data[:0], b.keys[:0]
	return nil
}

// run is a sorted sequence of packed records, as in an external merge sort.
type run struct {
	data         io.ReaderAt
	offset, size int64
}

func (r run) open() *runReader {
	return &runReader{data: bufio.NewReaderSize(io.NewSectionReader(r.data, r.offset, r.size), 32<<10)}
}

type runReader struct {
	data    *bufio.Reader
	current packed
}

func (r *runReader) advance() error {
	head, err := r.data.Peek(elapsedAt)
	if err != nil {
		return err
	}
	length := packed(head).length()
	r.current = slices.Grow(r.current[:0], length)[:length]
	_, err = io.ReadFull(r.data, r.current)
	return err
}

// spool keeps runs in one scratch file.
type spool struct {
	file *os.File
	runs []run
	size int64
}

func (s *spool) add(write func(io.Writer) error) (err error) {
	if s.file == nil {
		s.file, err = scratchFile()
		if err != nil {
			return err
		}
	}
	out := bufio.NewWriterSize(s.file, 256<<10)
	if err := cmp.Or(write(out), out.Flush()); err != nil {
		return err
	}
	end, err := s.file.Seek(0, io.SeekCurrent)
	s.runs = append(s.runs, run{data: s.file, offset: s.size, size: end - s.size})
	s.size = end
	return err
}

func (s *spool) discard() {
	if s.file != nil {
		_ = s.file.Close() // nothing in it is wanted
	}
}

func merge(w io.Writer, runs []run) error {
	readers, heads := make([]*runReader, len(runs)), make(keyHeap, len(runs))
	for i, r := range runs {
		readers[i] = r.open()
		if err := readers[i].advance(); err != nil {
			return err
		}
		heads[i] = sortKey{readers[i].current.elapsed(), i}
	}
	heap.Init(&heads)
	for len(heads) > 0 {
		first := readers[heads[0].index]
		if _, err := w.Write(first.current); err != nil {
			return err
		}
		switch err := first.advance(); {
		case errors.Is(err, io.EOF):
			heap.Pop(&heads)
		case err != nil:
			return err
		default:
			heads[0].elapsed = first.current.elapsed()
			heap.Fix(&heads, 0)
		}
	}
	return nil
}

// keyHeap holds the key of the next record of each run.
type keyHeap []sortKey

func (p keyHeap) Len() int           { return len(p) }
func (p keyHeap) Less(i, j int) bool { return p[i].compare(p[j]) < 0 }
func (p keyHeap) Swap(i, j int)      { p[i], p[j] = p[j], p[i] }
func (p *keyHeap) Push(x any)        { *p = append(*p, x.(sortKey)) }

func (p *keyHeap) Pop() any {
	last := (*p)[len(*p)-1]
	*p = (*p)[:len(*p)-1]
	return last
}
