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
	stamp, rest := cutWord(line)
	elapsed, rest := cutWord(rest)
	client, rest := cutWord(rest)
	result, rest := cutWord(rest)
	sent, rest := cutWord(rest)
	method, rest := cutWord(rest)
	url, rest := cutWord(rest)
	_, status, _ := bytes.Cut(result, []byte{'/'})
	size, sized := parseByteCount(sent)
	elapsed = bytes.TrimPrefix(elapsed, []byte{'-'})
	if !sized || !isDigits(status) || !isDigits(elapsed) || len(url) == 0 || len(rest) == 0 {
		return malformed
	}
	seconds, ok := parseDecimal(stamp)
	if !ok {
		return malformed
	}
	if !isGet(method) {
		return notGet
	}
	into.stamp = seconds.in(time.Second)
	into.Client = client
	into.Content = url
	into.Size = size
	into.notModified = string(status) == "304"
	return nil
}
