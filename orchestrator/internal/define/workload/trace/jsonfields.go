package trace

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

// serverFields are the names that web servers' logs use, best first, as input.HeaderKey gives them.
var serverFields = [roles][]string{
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
	statusRole: {"status", "statuscode", "responsestatus", "downstreamstatus", "edgeresponsestatus", "responsecode"},
	hostRole:   {"requesthost", "clientrequesthost", "vhost", "httphost", "authority", "host"},
	queryRole:  {"args", "querystring", "urlquery", "query"},
}

const caddyLogger = "http.log.access"

var caddyFields = [roles]string{
	contentRole: "request.uri", timeRole: "ts", clientRole: "request.remote_ip", sizeRole: "size",
	methodRole: "request.method", statusRole: "status", hostRole: "request.host",
}

var (
	requestLine = regexp.MustCompile(`^[A-Z]+ +(/|\S+ HTTP/)`)
	// These objects repeat the names of a request's fields with another meaning.
	unrelatedObject = regexp.MustCompile(`(?i)(header|refer|upstream|agent|file).*\.`)
)

func (s sample) jsonFields() fieldSample {
	var f fieldSample
	var walker flattener
	positions := map[string]int{}
	for _, row := range s.filter(isJSONObject) {
		walker.walk(row.text, func(path, value []byte) {
			at, known := positions[string(path)]
			if !known && len(path) > 0 {
				at = len(f.names)
				positions[string(path)] = at
				f.names = append(f.names, string(path))
				f.values = append(f.values, nil)
			}
			if len(path) > 0 {
				f.values[at] = append(f.values[at], string(value))
			}
		})
	}
	return f
}

func (f fieldSample) has(path string) bool { return slices.Contains(f.names, path) }

func (f fieldSample) valuesOf(path string) []string { return f.column(slices.Index(f.names, path)) }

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
	for _, path := range f.names {
		if test(path) {
			paths = append(paths, path)
		}
	}
	return paths
}

func (f fieldSample) mostly(path string, test func(value string) bool) bool {
	values := f.valuesOf(path)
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
		return "", inputError("the fields of JSON have names, not numbers", "name one of "+quoteAll(f.names))
	case c.names[r] != "":
		found = f.named(c.names[r])
		if found == nil {
			return "", missingField(r, c.names[r], f)
		}
	case f.has(roleNames[r]) && r != timeRole: // beside a timestamp, "time" is how long the request took
		return roleNames[r], nil
	default:
		found = f.ofServer(r)
		if found == nil {
			found = f.ofTable(r)
			// A constant such as the logger's name is no content.
			if r == contentRole && len(found) == 1 && len(slices.Compact(slices.Clone(f.valuesOf(found[0])))) == 1 {
				found = nil
			}
		}
	}
	if len(found) > 1 {
		return "", ambiguousField(r, found[0], found[1], found[0])
	}
	return cmp.Or(found...), nil
}

func errNoJSON() error {
	return inputError("none of the first lines is a JSON object with a string or a number",
		"write one object on each line, as jq -c does")
}

// isCaddy reports whether this is a log of Caddy, even if the sample holds only messages other than requests.
func (f fieldSample) isCaddy() bool {
	return f.has("ts") && f.has("msg") && slices.ContainsFunc(f.valuesOf("logger"), func(logger string) bool {
		module, _, _ := strings.Cut(logger, ".")
		return module == "admin" || module == "tls" || strings.HasPrefix(logger, "http.log.")
	})
}
