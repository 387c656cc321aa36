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
	"github.com/cachenet/cachenet/orchestrator/internal/files/output"
)

// serverFields are the names that web servers' logs use, best first, as input.HeaderKey gives them.
var serverFields = [jsonFields][]string{
	contentRole: {
		"requesturi", "clientrequesturi", "requesturl", "urloriginal", "requestpath",
		"request", "requestline", "url", "uri", "path", "urlpath",
	},
	timeRole: {
		"ts", "msec", "timestamp", "timeiso8601", "timelocal",
		"time", "datetime", "startutc", "starttime", "edgestarttimestamp",
	},
	clientRole: {
		"clientip", "remoteip", "remoteaddr", "remoteaddress", "clienthost", "clientaddr", "remote", "sourceip", "ip",
	},
	sizeRole: {
		"size", "bodybytessent", "bytessent", "downstreamcontentsize", "responsesize", "edgeresponsebytes", "bytes",
	},
	methodRole: {"requestmethod", "httpmethod", "clientrequestmethod", "method", "verb"},
	siteField:  {"requesthost", "clientrequesthost", "vhost", "httphost", "authority", "host"},
	queryField: {"args", "querystring", "urlquery", "query"},
}

const caddyLogger = "http.log.access"

var caddyFields = [jsonFields]string{
	contentRole: "request.uri", timeRole: "ts", clientRole: "request.remote_ip", sizeRole: "size",
	methodRole: "request.method", siteField: "request.host",
}

var (
	requestLine = regexp.MustCompile(`^[A-Z]+ +(/|\S+ HTTP/)`)
	// These objects repeat the names of a request's fields with another meaning.
	unrelatedObject = regexp.MustCompile(`(?i)(header|refer|upstream|agent|file).*\.`)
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

// named returns the fields whose whole path is name, or else those whose path ends in it: "uri" finds "request.uri".
func (f fieldSample) named(name string) []string {
	if f.has(name) {
		return []string{name}
	}
	key := input.HeaderKey(name)
	if found := f.where(func(path string) bool { return key != "" && input.HeaderKey(path) == key }); found != nil {
		return found
	}
	return f.where(func(path string) bool {
		lastPart := path[strings.LastIndexByte(path, '.')+1:]
		return key != "" && input.HeaderKey(lastPart) == key && !unrelatedObject.MatchString(path)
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

// ofServer returns the fields that hold a role under a name that web servers use, if there are any.
func (f fieldSample) ofServer(r role) []string {
	for _, name := range serverFields[r] {
		found := f.named(name)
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

// ofTable returns the top-level fields that hold a role under a name that a table's header would use.
func (f fieldSample) ofTable(r role) (found []string) {
	outer := f.where(func(path string) bool { return !strings.Contains(path, ".") })
	for _, at := range (columns{}).headingsFor(r, outer) {
		found = append(found, outer[at-1])
	}
	return found
}

// choose returns the path of the field that holds a role, or "" if there is none.
func (f fieldSample) choose(r role, c columns) (string, error) {
	var found []string
	switch {
	case c.ignored[r]:
		return "", nil
	case c.numbers[r] > 0:
		return "", inputError(
			"the fields of JSON have names, not numbers",
			fmt.Sprintf("write --trace-columns %s=NAME, with one of %s", roleNames[r], quoteAll(f.paths)),
		)
	case c.names[r] != "":
		found = f.named(c.names[r])
		if found == nil {
			return "", f.missing(r, c.names[r])
		}
	case f.has(roleNames[r]) && r != timeRole: // beside a timestamp, "time" is how long the request took
		return roleNames[r], nil
	default:
		found = f.ofServer(r)
		if found == nil {
			found = f.ofTable(r)
			// A constant such as the logger's name is no content.
			if r == contentRole && len(found) == 1 && len(slices.Compact(slices.Clone(f.values[found[0]]))) == 1 {
				found = nil
			}
		}
	}
	if len(found) > 1 {
		one, other := input.Quote(found[0]), input.Quote(found[1])
		return "", inputError(fmt.Sprintf("both %s and %s may be the %s", one, other, roleNames[r]),
			fmt.Sprintf("choose one with --trace-columns %s=NAME", roleNames[r]))
	}
	return cmp.Or(found...), nil
}

func (f fieldSample) missing(r role, name string) error {
	if f.paths == nil {
		return inputError(
			"none of the first lines is a JSON object with a string or a number",
			"write one object on each line, as jq -c does",
		)
	}
	cure := fmt.Sprintf("if it is a log of requests, say which with --trace-columns %s=NAME", roleNames[r])
	if path, ok := spec.Closest(name, f.paths); ok {
		cure = fmt.Sprintf("did you mean %s? Say which with --trace-columns %s=NAME", input.Quote(path), roleNames[r])
	}
	return inputError(fmt.Sprintf("no field of this JSON is called %q among %s", name, quoteAll(f.paths)), cure)
}

// isCaddy reports whether this is a log of Caddy, even if the sample holds only messages other than requests.
func (f fieldSample) isCaddy() bool {
	return f.has("ts") && f.has("msg") && slices.ContainsFunc(f.values["logger"], func(logger string) bool {
		module, _, _ := strings.Cut(logger, ".")
		return module == "admin" || module == "tls" || strings.HasPrefix(logger, "http.log.")
	})
}

func newJSONLines(s sample, c columns, diag *diagnostics) (_ *jsonLines, err error) {
	f, l := s.fields(), &jsonLines{}
	if f.isCaddy() {
		// Its other messages have fields of their own, which must not be taken for a request's.
		switch access := s.filter(func(text []byte) bool { return bytes.Contains(text, []byte(caddyLogger)) }); {
		case len(access) > 0:
			f = access.fields()
			l.paths[loggerField] = "logger"
		case !f.has(c.names[contentRole]):
			f = placeholderFields(caddyFields[:])
			l.paths[loggerField] = "logger"
		}
	}
	for r := range roles {
		l.paths[r], err = f.choose(r, c)
		if err != nil {
			return nil, err
		}
	}
	content := l.paths[contentRole]
	if content == "" {
		return nil, f.missing(contentRole, roleNames[contentRole])
	}
	l.requestLine = f.mostly(content, requestLine.MatchString)
	if !c.ignored[methodRole] {
		requestLines := f.where(func(path string) bool { return f.mostly(path, requestLine.MatchString) })
		l.paths[methodRole] = cmp.Or(l.paths[methodRole], cmp.Or(requestLines...))
	}
	if !c.given(contentRole) && slices.Contains(f.ofServer(contentRole), content) {
		l.paths[queryField] = cmp.Or(f.ofServer(queryField)...)
		// Where nothing else names the client, "host" does, as in the Common Log Format.
		if site := cmp.Or(f.ofServer(siteField)...); site != "host" || f.ofServer(clientRole) != nil {
			l.paths[siteField] = site
		}
	}
	l.timeParser = timeParser{unit: cmp.Or(c.unit, headingUnit(l.paths[timeRole])), diagnostics: diag}
	l.noteGuesses(c, diag)
	if unused := f.where(func(path string) bool { return !slices.Contains(l.paths[:], path) }); unused != nil {
		diag.note("ignored the %s %s", output.Noun(len(unused), "field"), quoteAll(unused))
	}
	return l, nil
}

// placeholderFields makes a sample of fields that are known to appear later in the file.
func placeholderFields(paths []string) fieldSample {
	f := fieldSample{values: map[string][]string{}}
	for _, path := range paths {
		if path != "" {
			f.paths = append(f.paths, path)
			f.values[path] = []string{"/"}
		}
	}
	return f
}

// noteGuesses records which fields were guessed.
func (l *jsonLines) noteGuesses(c columns, diag *diagnostics) {
	var guesses []string
	for r := range roles {
		if l.paths[r] == "" || c.given(r) || l.paths[r] == roleNames[r] {
			continue
		}
		parts := []string{l.paths[r]}
		if r == contentRole {
			parts = []string{l.paths[siteField], l.paths[r], l.paths[queryField]}
			parts = slices.DeleteFunc(parts, func(path string) bool { return path == "" })
		}
		joined := strings.ReplaceAll(quoteAll(parts), `", "`, `" + "`)
		guesses = append(guesses, fmt.Sprintf("the %s from %s", roleNames[r], joined))
	}
	if guesses != nil {
		diag.note("read %s; --trace-columns names other fields", strings.Join(guesses, ", "))
	}
}
