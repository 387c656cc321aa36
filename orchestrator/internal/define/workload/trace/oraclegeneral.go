package trace

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"time"
	"unicode"

	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

// oracleRecord is one request in libCacheSim's oracleGeneral format, which is little-endian and has no header.
type oracleRecord [24]byte

func (r *oracleRecord) seconds() uint32 { return binary.LittleEndian.Uint32(r[0:]) }
func (r *oracleRecord) id() uint64      { return binary.LittleEndian.Uint64(r[4:]) }
func (r *oracleRecord) size() uint32    { return binary.LittleEndian.Uint32(r[12:]) }

// plausible checks the last field: the number of the next request for the object, or a mark for never or unknown.
// Almost no other data passes.
func (r *oracleRecord) plausible() bool {
	next := int64(binary.LittleEndian.Uint64(r[16:]))
	return next >= -2 && next < 1<<40 || next == math.MaxInt64
}

func isOracleGeneral(data *bufio.Reader) bool {
	const size = len(oracleRecord{})
	head, _ := data.Peek(100 * size) // reading repeats any error
	if isUTF32(head) {
		return false
	}
	sized := false
	for ; len(head) >= size; head = head[size:] {
		record := (*oracleRecord)(head)
		if !record.plausible() {
			return false
		}
		sized = sized || record.size() > 0
	}
	return sized
}

// isUTF32 recognises the one kind of text that has enough zeros to pass for records.
func isUTF32(head []byte) bool {
	if !bytes.HasPrefix(head, []byte("\xff\xfe\x00\x00")) {
		return false
	}
	for ; len(head) >= 4; head = head[4:] {
		if r := binary.LittleEndian.Uint32(head); r == 0 || r > unicode.MaxRune {
			return false
		}
	}
	return true
}

// oracleGeneral reads such records. A record's number serves as its line.
type oracleGeneral struct {
	path   string
	data   io.Reader
	unit   time.Duration
	record oracleRecord
	number int
	name   [20]byte
}

func (o *oracleGeneral) next(into *Record, diag *diagnostics) error {
	for {
		o.number++
		n, err := io.ReadFull(o.data, o.record[:])
		switch {
		case errors.Is(err, io.ErrUnexpectedEOF):
			return o.damaged(fmt.Sprintf("is truncated: it has %d of its %d bytes", n, len(o.record)))
		case err != nil:
			return err
		case !o.record.plausible():
			return o.damaged("is not in the oracleGeneral format")
		}
		id := strconv.AppendUint(o.name[:0], o.record.id(), 10)
		if o.record.size() == 0 {
			diag.skip(zeroSize, o.number, id)
			continue
		}
		into.Line = o.number
		into.Content = id
		into.Size = int(min(o.record.size(), math.MaxInt32))
		into.stamp = decimal{whole: int64(o.record.seconds())}.in(o.unit)
		return nil
	}
}

func (o *oracleGeneral) damaged(how string) error {
	return &input.Error{
		File:  o.path,
		Line:  o.number,
		Cause: fmt.Sprintf("record %d %s", o.number, how),
		Cure:  "copy or download the file again",
	}
}
