package trace

import (
	"bytes"
	"net/netip"
)

// A JSON log has these fields beside those of a table.
const (
	siteField role = roles + iota
	queryField
	loggerField
	jsonFields
)

// jsonLines reads a log of one JSON object a line, as Caddy, nginx and Traefik write.
type jsonLines struct {
	paths       [jsonFields]string // empty where the log has no such field
	requestLine bool               // the content's field is like "GET /a HTTP/1.1"
	timeParser  timeParser

	flattener flattener
	values    [jsonFields][]byte
	content   []byte
}

func (l *jsonLines) keep(path, value []byte) {
	for i := range l.paths {
		if len(path) > 0 && l.paths[i] == string(path) {
			l.values[i] = append(l.values[i][:0], bytes.TrimSpace(value)...)
		}
	}
}

func (l *jsonLines) parse(line []byte, into *Record) (err error) {
	for i := range l.values {
		l.values[i] = l.values[i][:0]
	}
	if !l.flattener.walk(line, l.keep) {
		return malformed
	}
	v := &l.values
	target := v[contentRole]
	if l.requestLine {
		_, target = splitRequest(target)
	}
	method, _ := cutWord(v[methodRole])
	switch {
	case len(v[loggerField]) > 0 && !bytes.HasPrefix(v[loggerField], []byte(caddyLogger)):
		return notAccess // Caddy's reports of errors repeat the request
	case len(method) > 0 && !isGet(method):
		return notGet
	case len(target) == 0:
		return noContent
	case l.paths[timeRole] != "" && len(v[timeRole]) == 0:
		return malformed
	}
	into.Content = l.address(target)
	into.Consumer = v[consumerRole]
	into.Producer = v[producerRole]
	into.Client = withoutPort(v[clientRole])
	if l.paths[timeRole] != "" {
		into.stamp, err = l.timeParser.parse(v[timeRole])
		if err != nil {
			return err
		}
	}
	into.TTL = l.timeParser.diagnostics.readTTL(v[ttlRole], into.Line)
	into.Size, err = parseSize(v[sizeRole])
	return err
}

// address joins the site, path and query, where the log keeps them apart.
func (l *jsonLines) address(target []byte) []byte {
	logged := func(value []byte) bool { return len(value) > 0 && string(value) != "-" }
	l.content = l.content[:0]
	if site := l.values[siteField]; logged(site) && target[0] == '/' {
		l.content = append(l.content, site...)
	}
	l.content = append(l.content, target...)
	if query := bytes.TrimPrefix(l.values[queryField], []byte{'?'}); logged(query) && bytes.IndexByte(target, '?') < 0 {
		l.content = append(append(l.content, '?'), query...)
	}
	return l.content
}

// withoutPort keeps a client the same across its connections.
func withoutPort(client []byte) []byte {
	if colon := bytes.LastIndexByte(client, ':'); colon > 0 {
		if _, err := netip.ParseAddrPort(string(client)); err == nil {
			return client[:colon]
		}
	}
	return client
}
