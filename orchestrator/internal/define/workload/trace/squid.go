package trace

import (
	"bytes"
	"time"
)

// squid reads Squid's native access log:
//
//	seconds.millis elapsed client result/status bytes method URL …
type squid struct{}

func (squid) parse(line []byte, into *Record) error {
	var fields [7][]byte
	for i := range fields {
		fields[i], line = word(line)
	}
	stamp, elapsed, client, result, sent, method, url := fields[0], fields[1], fields[2], fields[3], fields[4], fields[5], fields[6]
	_, status, _ := bytes.Cut(result, []byte{'/'})
	size, sized := byteCount(sent)
	if !sized || !isDigits(status) || !isDigits(bytes.TrimPrefix(elapsed, []byte{'-'})) || len(url) == 0 || len(line) == 0 {
		return malformed
	}
	seconds, ok := parseDecimal(stamp)
	if !ok {
		return malformed
	}
	if !isGet(method) {
		return notGet
	}
	into.stamp, into.Client, into.Content, into.Size = seconds.in(time.Second), client, url, size
	return nil
}
