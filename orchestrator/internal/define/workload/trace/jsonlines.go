package trace

import (
	"bytes"
	"net/netip"
)

// jsonLines cuts a log of one JSON object a line, as Caddy, nginx and Traefik write.
type jsonLines struct {
	paths       []string
	wanted      []int // indexes into paths
	logger      int   // that of the field by which Caddy marks its entries, or -1
	requestLine bool  // the content's field is like "GET /a HTTP/1.1"

	flattener flattener
	fields    [][]byte
	row       *row
	list      []byte // holds the row's contents
}

func newJSONLines(paths []string, b binding) *jsonLines {
	l := &jsonLines{paths: paths, logger: -1, fields: make([][]byte, len(paths)), row: newRow(b)}
	for at := range paths {
		if b.uses(at) {
			l.wanted = append(l.wanted, at)
		}
	}
	return l
}

func (l *jsonLines) keep(path, value []byte) {
	for _, at := range l.wanted {
		if l.paths[at] != string(path) {
			continue
		}
		value = bytes.TrimSpace(value)
		if !l.flattener.inList {
			l.fields[at] = append(l.fields[at][:0], value...)
		}
		if content := l.row.binding[contentRole]; len(content) == 1 && content[0] == at {
			l.addContent(value)
		}
	}
}

func (l *jsonLines) addContent(name []byte) {
	if !l.flattener.inList {
		l.row.contents = l.row.contents[:0]
	}
	if len(name) > 0 {
		l.list = append(l.list, name...)
		l.row.contents = append(l.row.contents, l.list[len(l.list)-len(name):])
	}
}

func (l *jsonLines) cut(line []byte) (*row, error) {
	for _, at := range l.wanted {
		l.fields[at] = l.fields[at][:0]
	}
	l.list, l.row.contents = l.list[:0], l.row.contents[:0]
	if !l.flattener.walk(line, l.keep) {
		return nil, malformed
	}
	if l.logger >= 0 && len(l.fields[l.logger]) > 0 && !bytes.HasPrefix(l.fields[l.logger], []byte(caddyLogger)) {
		return nil, notAccess // Caddy's reports of errors repeat the request
	}
	r := l.row.fill(l.fields)
	v := &r.values
	if len(r.contents) > 0 {
		v[contentRole] = r.contents[0]
	}
	if l.requestLine {
		_, v[contentRole] = splitRequest(v[contentRole])
	}
	v[methodRole], _ = cutWord(v[methodRole])
	r.has[methodRole] = len(v[methodRole]) > 0
	if r.has[timeRole] && len(v[timeRole]) == 0 && len(v[contentRole]) > 0 {
		return nil, malformed
	}
	if !r.has[requestRole] && !bytes.HasPrefix(v[contentRole], []byte{'/'}) {
		v[hostRole] = nil
	}
	v[clientRole] = withoutPort(v[clientRole])
	return r, nil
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
