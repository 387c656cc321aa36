// Package trace reads request traces in the formats that users bring, one record at a time.
package trace

import (
	"encoding/binary"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"time"
	"unicode/utf8"

	"github.com/cespare/xxhash/v2"

	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

// MaxName is the length in bytes to which longer names are shortened.
const MaxName = 255

// Options says which file to read, and how.
type Options struct {
	Path, Columns, Format string                    // the values of --trace, --trace-columns and --trace-format
	Description           *Description              // the user's own format, which replaces Format
	Writes                bool                      // whether writes are returned too, and not skipped
	Keep                  func(content []byte) bool // nil keeps every request
	// SizesComplete says that an earlier reading had no size to fill in, so that none need be remembered.
	SizesComplete bool
}

// Record is one request. It is valid until the next is read.
type Record struct {
	Time               time.Duration // since the first request; never decreases
	Content            []byte
	Hash               uint64 // of the content; not in a sorted copy
	Consumer, Producer []byte // may name nodes
	Client             []byte
	Size               int           // bytes, or 0 if no row so far has given the content's
	TTL                time.Duration // 0 where none is given
	Write              bool          // the content is changed, not requested; see Options.Writes
	Line               int

	notModified bool // the reply was a 304
	stamp       time.Time
	elapsed     time.Duration // like Time, but as the file has it, so it may decrease
}

// source reads the next request of a file, and records in the diagnostics what it skips.
type source interface {
	next(*Record, *diagnostics) error
}

// Reader streams the requests of a trace.
type Reader struct {
	layout
	options     Options
	file        *input.File
	ignored     [roles]bool
	diagnostics diagnostics
	sizes       sizeHistory

	record      Record
	read, kept  int64
	start       time.Time
	latest      time.Duration
	nameBuffers [3][MaxName]byte // for the shortened content, consumer and producer
}

// Open opens a trace and recognises its format.
func Open(options Options) (*Reader, error) {
	r, err := open(options)
	return r, options.tryOffers(err)
}

func open(options Options) (*Reader, error) {
	columns, err := parseColumns(options.Columns)
	if err != nil {
		return nil, fmt.Errorf("--trace-columns: %w", err)
	}
	r := &Reader{options: options, ignored: columns.ignored}
	set := setup{
		path: options.Path, columns: columns, description: options.Description,
		keepsWrites: options.Writes, diagnostics: &r.diagnostics,
	}
	if err := set.chooseFormat(options.Format); err != nil {
		return nil, fmt.Errorf("--trace-format: %w", err)
	}
	r.file, err = input.Open(options.Path)
	if err != nil {
		return nil, err
	}
	r.layout, err = set.detectLayout(r.file)
	if err != nil {
		_ = r.file.Close()
		return nil, err
	}
	r.timed = r.timed && !r.ignored[timeRole]
	r.sized = r.sized && !r.ignored[sizeRole] && !options.SizesComplete
	r.sizes.limit = rememberedSizes
	return r, nil
}

// Next returns the next request, io.EOF after the last, or an *input.Error. A file without requests is an error.
func (r *Reader) Next() (*Record, error) {
	record, err := r.next()
	if err != nil {
		return nil, r.options.tryOffers(err)
	}
	return record, nil
}

func (r *Reader) next() (*Record, error) {
	record := &r.record
	if err := r.nextKept(record); err != nil {
		return nil, err
	}
	r.kept++
	if r.kept == 1 {
		r.start = record.stamp
	}
	if r.timed {
		if err := r.setTime(record); err != nil {
			return nil, err
		}
	}
	if r.ignored[sizeRole] {
		record.Size = 0
	}
	if r.ignored[clientRole] {
		record.Client = nil
	}
	if max(len(record.Content), len(record.Consumer), len(record.Producer)) > MaxName {
		r.shortenNames(record)
	}
	record.Hash = xxhash.Sum64(record.Content)
	if r.sized && !record.Write && r.sizes.complete(record) {
		r.diagnostics.correct(CorrectedSizes)
	}
	return record, nil
}

func (r *Reader) shortenNames(record *Record) {
	if len(record.Content) > MaxName {
		r.diagnostics.longNames.count(record.Line, nil)
	}
	record.Content = Shorten(r.nameBuffers[0][:0], record.Content)
	record.Consumer = Shorten(r.nameBuffers[1][:0], record.Consumer)
	record.Producer = Shorten(r.nameBuffers[2][:0], record.Producer)
}

func (r *Reader) nextKept(record *Record) error {
	for {
		if err := r.source.next(record, &r.diagnostics); err != nil {
			if errors.Is(err, io.EOF) && r.read == 0 {
				return r.diagnostics.noRequests(r.options.Path)
			}
			return err
		}
		r.read++
		if r.options.Keep == nil || r.options.Keep(record.Content) {
			return nil
		}
	}
}

func (r *Reader) setTime(record *Record) error {
	// Sub is slow, and only needed where the span may overflow.
	const safeSeconds = 1 << 32
	seconds := record.stamp.Unix() - r.start.Unix()
	elapsed := time.Duration(seconds)*time.Second + time.Duration(record.stamp.Nanosecond()-r.start.Nanosecond())
	if seconds > safeSeconds || seconds < -safeSeconds {
		elapsed = record.stamp.Sub(r.start)
	}
	switch {
	case elapsed == math.MaxInt64:
		return spanTooLong(r.options.Path, record.Line)
	case elapsed < r.latest:
		r.diagnostics.outOfOrder.count(record.Line, nil)
	default:
		r.latest = elapsed
	}
	record.Time, record.elapsed = r.latest, elapsed
	return nil
}

func spanTooLong(path string, line int) error {
	err := refuse("with this request the trace spans more than 292 years", "correct its time", ignoreTimes)
	return locate(err, path, line)
}

// Shorten returns name if it fits MaxName. Otherwise it appends the start of name and a hash of all of it to buffer.
func Shorten(buffer, name []byte) []byte {
	if len(name) <= MaxName {
		return name
	}
	var hash [8]byte
	binary.BigEndian.PutUint64(hash[:], xxhash.Sum64(name))
	kept := MaxName - len("~") - hex.EncodedLen(len(hash))
	for kept > 0 && !utf8.RuneStart(name[kept]) {
		kept--
	}
	return hex.AppendEncode(append(append(buffer, name[:kept]...), '~'), hash[:])
}

// Format returns the name of the file's format.
func (r *Reader) Format() string { return r.format }

// Timed reports whether the records have times.
func (r *Reader) Timed() bool { return r.timed }

// Skipped returns how many lines were skipped so far, not counting blank ones.
func (r *Reader) Skipped() int64 { return r.diagnostics.skipped() }

// Filtered returns how many requests Options.Keep has rejected so far.
func (r *Reader) Filtered() int64 { return r.read - r.kept }

// Backwards returns how many requests so far were earlier than one before them, and the line of the first.
func (r *Reader) Backwards() (requests int64, line int) {
	return r.diagnostics.outOfOrder.lines, r.diagnostics.outOfOrder.first
}

// Notes describes what was skipped, changed or assumed so far.
func (r *Reader) Notes() []string {
	return slices.Concat(r.diagnostics.notes(), r.sizes.notes(), r.file.Notes())
}

// Resized returns how many contents so far have changed their size, or were first requested without one.
func (r *Reader) Resized() int64 { return r.sizes.resizedContents() }

// Corrections names the ways in which the first release misread the requests so far. They are part of a run's id.
func (r *Reader) Corrections() []string {
	return slices.Sorted(slices.Values(r.diagnostics.corrections))
}

// Close releases the file.
func (r *Reader) Close() error { return r.file.Close() }
