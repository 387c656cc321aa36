package trace

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// jsonLayout sets up the reading of a JSON log whose fields have usual names, or are named by the user.
func (set *setup) jsonLayout(s sample, lines *lineSource) (layout, error) {
	c, diag := set.columns, set.diagnostics
	f := s.jsonFields()
	isCaddy := f.isCaddy()
	if isCaddy {
		// Its other messages have fields of their own, which must not be taken for a request's.
		switch access := s.filter(func(text []byte) bool { return bytes.Contains(text, []byte(caddyLogger)) }); {
		case len(access) > 0:
			f = access.jsonFields()
		case !f.has(c.names[contentRole]):
			f = placeholderFields(append(caddyFields[:], "logger"))
		default:
			isCaddy = false
		}
	}
	if f.names == nil {
		return layout{}, errNoJSON()
	}
	b, err := bindJSON(f, c, diag)
	if err != nil {
		return layout{}, err
	}
	b.noteIgnored("field", f.names, 0, diag)
	log := newJSONLines(f.names, b)
	log.requestLine = f.mostly(f.names[b[contentRole][0]], requestLine.MatchString)
	if at := slices.Index(f.names, "logger"); isCaddy && at >= 0 {
		log.logger = at
		log.wanted = append(log.wanted, at)
	}
	return set.plainParser(log, f, &b).layout(formatJSON, lines, &b), nil
}

// bindJSON gives each role its field.
func bindJSON(f fieldSample, c columns, diag *diagnostics) (b binding, err error) {
	var paths [roles]string
	for r := range hostRole {
		if r > methodRole && !c.given(r) {
			continue
		}
		paths[r], err = f.choose(r, c)
		if err != nil {
			return b, err
		}
	}
	content := paths[contentRole]
	if content == "" {
		return b, missingField(contentRole, roleNames[contentRole], f)
	}
	if !c.ignored[methodRole] {
		requestLines := f.where(func(path string) bool { return f.mostly(path, requestLine.MatchString) })
		paths[methodRole] = cmp.Or(paths[methodRole], cmp.Or(requestLines...))
	}
	if !c.given(contentRole) && slices.Contains(f.ofServer(contentRole), content) {
		paths[queryRole] = cmp.Or(f.ofServer(queryRole)...)
		// Where nothing else names the client, "host" does, as in the Common Log Format.
		if site := cmp.Or(f.ofServer(hostRole)...); site != "host" || f.ofServer(clientRole) != nil {
			paths[hostRole] = site
		}
	}
	noteGuesses(paths, c, diag)
	if !c.ignored[statusRole] {
		paths[statusRole] = cmp.Or(paths[statusRole], cmp.Or(f.ofServer(statusRole)...))
	}
	for r, path := range paths {
		if path != "" {
			b[r] = []int{slices.Index(f.names, path)}
		}
	}
	f.bindExtras(&b, c, diag)
	return b, nil
}

// placeholderFields makes a sample of fields that are known to appear later in the file.
func placeholderFields(paths []string) (f fieldSample) {
	for _, path := range paths {
		if path != "" {
			f.names = append(f.names, path)
			f.values = append(f.values, []string{"/"})
		}
	}
	return f
}

// noteGuesses records which fields were guessed.
func noteGuesses(paths [roles]string, c columns, diag *diagnostics) {
	var guesses []string
	for r := range hostRole {
		if paths[r] == "" || c.given(r) || paths[r] == roleNames[r] {
			continue
		}
		parts := []string{paths[r]}
		if r == contentRole {
			parts = []string{paths[hostRole], paths[r], paths[queryRole]}
			parts = slices.DeleteFunc(parts, func(path string) bool { return path == "" })
		}
		joined := strings.ReplaceAll(quoteAll(parts), `", "`, `" + "`)
		guesses = append(guesses, fmt.Sprintf("the %s from %s", roleNames[r], joined))
	}
	if guesses != nil {
		diag.note("read %s; --trace-columns names other fields", strings.Join(guesses, ", "))
	}
}
