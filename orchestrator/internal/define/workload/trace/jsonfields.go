package trace

import (
	"bytes"
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

// serverFields are the names that web servers' logs use, best first, as input.HeaderKey gives them.
var serverFields = [jsonFields][]string{
	contentRole: {"requesturi", "clientrequesturi", "requesturl", "urloriginal", "requestpath", "request", "requestline", "url", "uri", "path", "urlpath"},
	timeRole:    {"ts", "msec", "timestamp", "timeiso8601", "timelocal", "time", "datetime", "startutc", "starttime", "edgestarttimestamp"},
	clientRole:  {"clientip", "remoteip", "remoteaddr", "remoteaddress", "clienthost", "clientaddr", "remote", "sourceip", "ip"},
	sizeRole:    {"size", "bodybytessent", "bytessent", "downstreamcontentsize", "responsesize", "edgeresponsebytes", "bytes"},
	methodRole:  {"requestmethod", "httpmethod", "clientrequestmethod", "method", "verb"},
	siteField:   {"requesthost", "clientrequesthost", "vhost", "httphost", "authority", "host"},
	queryField:  {"args", "querystring", "urlquery", "query"},
}

const caddyLogger = "http.log.access"

var caddyFields = [jsonFields]string{
	contentRole: "request.uri", timeRole: "ts", clientRole: "request.remote_ip", sizeRole: "size",
	methodRole: "request.method", siteField: "request.host",
}

var (
	requestLine = regexp.MustCompile(`^[A-Z]+ +(/|\S+ HTTP/)`)
	// These objects repeat the names of a request's fields with another meaning.
	sideObject = regexp.MustCompile(`(?i)(header|refer|upstream|agent|file).*\.`)
)

// fieldSample is the sampled values of each field of a JSON log.
type fieldSample struct {
	paths  []string // in order of appearance
	values map[string][]string
}

func (s sample) fields() fieldSample {
	f := fieldSample{values: map[string][]string{}}
	var walker flattener
	for _, row := range s.filter(isJSONObject) {
		walker.walk(row.text, func(path, value []byte) {
			if !f.has(string(path)) {
				f.paths = append(f.paths, string(path))
			}
			f.values[string(path)] = append(f.values[string(path)], string(value))
		})
	}
	return f
}

func (f fieldSample) has(path string) bool { return f.values[path] != nil }

// called returns the fields that have a name: in full, or else as their last part.
func (f fieldSample) called(name string) []string {
	if f.has(name) {
		return []string{name}
	}
	key := input.HeaderKey(name)
	if found := f.where(func(path string) bool { return key != "" && input.HeaderKey(path) == key }); found != nil {
		return found
	}
	return f.where(func(path string) bool {
		return key != "" && input.HeaderKey(path[strings.LastIndexByte(path, '.')+1:]) == key && !sideObject.MatchString(path)
	})
}

func (f fieldSample) where(test func(path string) bool) (paths []string) {
	for _, path := range f.paths {
		if test(path) {
			paths = append(paths, path)
		}
	}
	return paths
}

func (f fieldSample) mostly(path string, test func(value string) bool) bool {
	values := f.values[path]
	return 2*len(slices.DeleteFunc(slices.Clone(values), test)) < len(values)
}

// ofServer returns the fields that a web server would give a role, or nothing.
func (f fieldSample) ofServer(r role) []string {
	for _, name := range serverFields[r] {
		found := f.called(name)
		if r == contentRole { // "request" may as well be an id
			found = slices.DeleteFunc(found, func(path string) bool {
				return !f.mostly(path, func(value string) bool { return strings.Contains(value, "/") })
			})
		}
		if found != nil {
			return found
		}
	}
	return nil
}

// ofTable returns the fields that a table's header would give a role.
func (f fieldSample) ofTable(r role) (found []string) {
	outer := f.where(func(path string) bool { return !strings.Contains(path, ".") })
	for _, at := range (columns{}).headingsFor(r, outer) {
		found = append(found, outer[at-1])
	}
	return found
}

func (f fieldSample) choose(r role, c columns) (string, error) {
	var found []string
	switch {
	case c.ignored[r]:
		return "", nil
	case c.numbers[r] > 0:
		return "", fault("the fields of JSON have names, not numbers", fmt.Sprintf("write --trace-columns %s=NAME, with one of %s", roleNames[r], quoteAll(f.paths)))
	case c.names[r] != "":
		if found = f.called(c.names[r]); found == nil {
			return "", f.missing(r, c.names[r])
		}
	case f.has(roleNames[r]) && r != timeRole: // beside a timestamp, "time" is how long the request took
		return roleNames[r], nil
	default:
		if found = f.ofServer(r); found == nil {
			found = f.ofTable(r)
			// A constant such as the logger's name is no content.
			if r == contentRole && len(found) == 1 && len(slices.Compact(slices.Clone(f.values[found[0]]))) == 1 {
				found = nil
			}
		}
	}
	if len(found) > 1 {
		return "", fault(fmt.Sprintf("both %s and %s may be the %s", input.Quote(found[0]), input.Quote(found[1]), roleNames[r]),
			fmt.Sprintf("choose one with --trace-columns %s=NAME", roleNames[r]))
	}
	return cmp.Or(found...), nil
}

func (f fieldSample) missing(r role, name string) error {
	if f.paths == nil {
		return fault("none of the first lines is a JSON object with a string or a number", "write one object on each line, as jq -c does")
	}
	cure := fmt.Sprintf("if it is a log of requests, say which with --trace-columns %s=NAME", roleNames[r])
	if path, ok := spec.Closest(name, f.paths); ok {
		cure = fmt.Sprintf("did you mean %s? Say which with --trace-columns %s=NAME", input.Quote(path), roleNames[r])
	}
	return fault(fmt.Sprintf("no field of this JSON is called %q among %s", name, quoteAll(f.paths)), cure)
}

// isCaddy also holds for a log that starts with Caddy's other messages.
func (f fieldSample) isCaddy() bool {
	return f.has("ts") && f.has("msg") && slices.ContainsFunc(f.values["logger"], func(logger string) bool {
		module, _, _ := strings.Cut(logger, ".")
		return module == "admin" || module == "tls" || strings.HasPrefix(logger, "http.log.")
	})
}

func newJSONLines(s sample, c columns, j *journal) (_ *jsonLines, err error) {
	f, l := s.fields(), &jsonLines{}
	if f.isCaddy() {
		// Its other messages have fields of their own, which must not be taken for a request's.
		switch access := s.filter(func(text []byte) bool { return bytes.Contains(text, []byte(caddyLogger)) }); {
		case len(access) > 0:
			f, l.paths[loggerField] = access.fields(), "logger"
		case !f.has(c.names[contentRole]):
			f, l.paths[loggerField] = unseenFields(caddyFields[:]), "logger"
		}
	}
	for r := range roles {
		if l.paths[r], err = f.choose(r, c); err != nil {
			return nil, err
		}
	}
	content := l.paths[contentRole]
	if content == "" {
		return nil, f.missing(contentRole, roleNames[contentRole])
	}
	l.requestLine = f.mostly(content, requestLine.MatchString)
	if lines := f.where(func(path string) bool { return f.mostly(path, requestLine.MatchString) }); !c.ignored[methodRole] {
		l.paths[methodRole] = cmp.Or(l.paths[methodRole], cmp.Or(lines...))
	}
	if !c.given(contentRole) && slices.Contains(f.ofServer(contentRole), content) {
		l.paths[queryField] = cmp.Or(f.ofServer(queryField)...)
		// Where nothing else names the client, "host" does, as in the Common Log Format.
		if site := cmp.Or(f.ofServer(siteField)...); site != "host" || f.ofServer(clientRole) != nil {
			l.paths[siteField] = site
		}
	}
	l.clock = clock{unit: cmp.Or(c.unit, headingUnit(l.paths[timeRole])), journal: j}
	l.explain(c, j)
	return l, nil
}

// unseenFields stands for a sample of fields that are known to come later.
func unseenFields(paths []string) fieldSample {
	f := fieldSample{values: map[string][]string{}}
	for _, path := range paths {
		if path != "" {
			f.paths, f.values[path] = append(f.paths, path), []string{"/"}
		}
	}
	return f
}

// explain tells which fields were guessed.
func (l *jsonLines) explain(c columns, j *journal) {
	var guesses []string
	for r := range roles {
		if l.paths[r] == "" || c.given(r) || l.paths[r] == roleNames[r] {
			continue
		}
		parts := []string{l.paths[r]}
		if r == contentRole {
			parts = slices.DeleteFunc([]string{l.paths[siteField], l.paths[r], l.paths[queryField]}, func(path string) bool { return path == "" })
		}
		guesses = append(guesses, fmt.Sprintf("the %s from %s", roleNames[r], strings.ReplaceAll(quoteAll(parts), `", "`, `" + "`)))
	}
	if guesses != nil {
		j.remark("read %s; --trace-columns names other fields", strings.Join(guesses, ", "))
	}
}
