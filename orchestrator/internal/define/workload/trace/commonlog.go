package trace

import (
	"bytes"
	"time"
)

// commonLog reads the Common Log Format of Apache, nginx and others, with anything after it, as in the Combined format:
//
//	[virtual-host:port] client identity user [time] "GET target protocol" status bytes …
type commonLog struct {
	lastDate  []byte // most lines repeat it, and dates are slow to parse
	lastStamp time.Time
	content   []byte
}

func (c *commonLog) parse(line []byte, into *Record) error {
	dated, rest, found := bytes.Cut(line, []byte(`] "`))
	open := bytes.LastIndexByte(dated, '[')
	if !found || open < 1 || !c.readDate(dated[open+1:]) {
		return malformed
	}
	request, status, size, found := cutRequest(rest)
	if !found {
		return malformed
	}
	method, target := splitRequest(request)
	if !isGet(method) {
		return notGet
	}
	if len(target) == 0 {
		return malformed
	}
	site, client := siteAndClient(dated[:open])
	if len(site) > 0 {
		c.content = append(append(c.content[:0], site...), target...)
		target = c.content
	}
	into.stamp = c.lastStamp
	into.Client = client
	into.Content = target
	into.Size = size
	into.notModified = string(status) == "304"
	return nil
}

// splitRequest reads "GET target protocol". HTTP/0.9 names no protocol, and old servers logged spaces within a target.
func splitRequest(request []byte) (method, target []byte) {
	method, target = cutWord(request)
	if protocol := bytes.LastIndex(target, []byte(" HTTP/")); protocol >= 0 {
		target = target[:protocol]
	}
	return method, bytes.TrimSpace(target)
}

func (c *commonLog) readDate(date []byte) bool {
	if c.lastDate != nil && bytes.Equal(date, c.lastDate) {
		return true
	}
	for _, layout := range []string{logTime, "2/Jan/2006:15:04:05 -0700", "2/Jan/2006:15:04:05", time.RFC3339} {
		if stamp, err := time.Parse(layout, string(date)); err == nil {
			c.lastDate, c.lastStamp = append(c.lastDate[:0], date...), stamp
			return true
		}
	}
	return false
}

// cutRequest ends the request at the first quote that a status and a size follow: not every server escapes quotes.
func cutRequest(text []byte) (request, status []byte, size int, found bool) {
	for end := range text {
		if text[end] != '"' || end+1 == len(text) || text[end+1] != ' ' {
			continue
		}
		status, rest := cutWord(text[end+1:])
		sent, _ := cutWord(rest)
		if size, ok := parseByteCount(sent); ok && (len(status) == 3 && isDigits(status) || string(status) == "-") {
			return text[:end], status, size, true
		}
	}
	return nil, nil, 0, false
}

// siteAndClient reads the words before the time. Apache's vhost_combined has a fourth, in front.
func siteAndClient(text []byte) (site, client []byte) {
	first, rest := cutWord(text)
	second, rest := cutWord(rest)
	_, rest = cutWord(rest)
	fourth, _ := cutWord(rest)
	host, port, _ := bytes.Cut(first, []byte{':'})
	if len(fourth) > 0 && isDigits(port) {
		return host, second
	}
	return nil, first
}
