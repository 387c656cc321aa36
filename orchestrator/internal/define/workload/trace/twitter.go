package trace

import (
	"bytes"
	"slices"
	"time"

	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

// twitter reads the traces of github.com/twitter/cache-trace:
//
//	seconds,key,key size,value size,client,operation,TTL
type twitter struct{ unit time.Duration }

var twitterWrites = []string{"set", "add", "replace", "cas", "append", "prepend", "delete", "incr", "decr"}

func bare(field []byte) []byte { return bytes.Trim(bytes.TrimSpace(field), `"`) }

func (t twitter) parse(line []byte, into *Record) error {
	delimiter := line[max(0, bytes.IndexAny(line, ",;\t"))] // a spreadsheet may have changed it
	stamp, key, _ := bytes.Cut(bytes.TrimRight(line, ",;\t "), []byte{delimiter})
	// Keys are not quoted and may hold commas, so the other fields are taken from the right.
	var fields [5][]byte
	for i := len(fields) - 1; i >= 0; i-- {
		cut := bytes.LastIndexByte(key, delimiter)
		key, fields[i] = key[:max(0, cut)], bare(key[cut+1:])
	}
	keySize, valueSize, client, operation, ttl := fields[0], fields[1], fields[2], fields[3], fields[4]
	seconds, timed := whole(bare(stamp))
	size, sized := byteCount(valueSize)
	if key = bare(key); timed && sized && len(key) > 0 && isDigits(keySize) && isDigits(bytes.TrimPrefix(ttl, []byte{'-'})) {
		is := func(name string) bool { return bytes.EqualFold(operation, []byte(name)) }
		if is("get") || is("gets") {
			into.stamp, into.Content, into.Client, into.Size = decimal{whole: seconds}.in(t.unit), key, client, size
			return nil
		}
		if slices.ContainsFunc(twitterWrites, is) {
			return notGet
		}
	}
	return fault(input.Quote(line)+" is not a row of Twitter's: time, key, key size, value size, client, operation and TTL", "correct or remove the line")
}
