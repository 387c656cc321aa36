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
type twitter struct {
	unit        time.Duration
	diagnostics *diagnostics
}

var twitterWrites = []string{"set", "add", "replace", "cas", "append", "prepend", "delete", "incr", "decr"}

func unquote(field []byte) []byte { return bytes.Trim(bytes.TrimSpace(field), `"`) }

func (t twitter) parse(line []byte, into *Record) error {
	delimiter := line[max(0, bytes.IndexAny(line, ",;\t"))] // a spreadsheet may have changed it
	stamp, key, _ := bytes.Cut(bytes.TrimRight(line, ",;\t "), []byte{delimiter})
	// Keys are not quoted and may hold commas, so the other fields are taken from the right.
	const keySize, valueSize, client, operation, ttl = 0, 1, 2, 3, 4
	var fields [5][]byte
	for i := len(fields) - 1; i >= 0; i-- {
		cut := bytes.LastIndexByte(key, delimiter)
		fields[i] = unquote(key[cut+1:])
		key = key[:max(0, cut)]
	}
	key = unquote(key)
	seconds, timed := parseDigits(unquote(stamp))
	size, sized := parseByteCount(fields[valueSize])
	hasTTL := isDigits(bytes.TrimPrefix(fields[ttl], []byte{'-'}))
	if timed && sized && len(key) > 0 && isDigits(fields[keySize]) && hasTTL {
		into.TTL = t.diagnostics.readTTL(fields[ttl], into.Line)
		is := func(name string) bool { return bytes.EqualFold(fields[operation], []byte(name)) }
		if is("get") || is("gets") {
			into.stamp = decimal{whole: seconds}.in(t.unit)
			into.Content = key
			into.Client = fields[client]
			into.Size = size
			return nil
		}
		if slices.ContainsFunc(twitterWrites, is) {
			return isWrite
		}
	}
	return inputError(
		input.Quote(line)+" is not a row of Twitter's: time, key, key size, value size, client, operation and TTL",
		"correct or remove the line",
	)
}
