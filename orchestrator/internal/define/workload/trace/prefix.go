package trace

import (
	"bytes"
	_ "embed"
	"slices"
	"sync"

	"go.yaml.in/yaml/v3"

	"github.com/cachenet/cachenet/orchestrator/internal/define/workload/trace/pattern"
	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

//go:embed prefixes.yaml
var prefixFile []byte

// prefixKind is what one collector of logs, such as syslog, writes before each line.
type prefixKind struct {
	Name     string
	Patterns []string
	Sample   string
	compiled []*pattern.Pattern
}

var prefixKinds = sync.OnceValue(func() (kinds []prefixKind) {
	if err := yaml.Unmarshal(prefixFile, &kinds); err != nil {
		panic(err)
	}
	for i, kind := range kinds {
		for _, text := range kind.Patterns {
			compiled, err := pattern.Compile(text)
			if err != nil {
				panic(err)
			}
			kinds[i].compiled = append(kinds[i].compiled, compiled)
		}
	}
	return kinds
})

// prefix cuts one kind of prefix off the lines that have it.
type prefix struct {
	name     string
	matchers []*pattern.Matcher
	plain    []byte
}

func (k prefixKind) newPrefix() *prefix {
	p := &prefix{name: k.Name}
	for _, compiled := range k.compiled {
		p.matchers = append(p.matchers, compiled.Matcher())
	}
	return p
}

// cut returns the rest of a line, without the colours of a terminal. That is valid until the next call.
func (p *prefix) cut(line []byte) (rest []byte, found bool) {
	line = p.withoutColours(line)
	for i, matcher := range p.matchers {
		if rest, found := matcher.Match(line); found {
			if i > 0 { // the next line is likely to have the same
				p.matchers[0], p.matchers[i] = matcher, p.matchers[0]
			}
			return rest, true
		}
	}
	return line, false
}

func (p *prefix) withoutColours(line []byte) []byte {
	const escape = "\x1b["
	if bytes.IndexByte(line, escape[0]) < 0 {
		return line
	}
	p.plain = p.plain[:0]
	for len(line) > 0 {
		text, sequence, _ := bytes.Cut(line, []byte(escape))
		p.plain = append(p.plain, text...)
		sequence = bytes.TrimLeft(sequence, "0123456789;")
		line = sequence[min(1, len(sequence)):]
	}
	return p.plain
}

// unwrapped is a sample without the prefixes of its lines.
type unwrapped struct {
	sample
	prefixes  []*prefix // outermost first
	firstLine int       // the first that had the last of them
}

// unwrappings returns the ways to take prefixes off a sample, those that take off most first.
// There may be several, as when Compose shows what a container has written for syslog.
func (s sample) unwrappings() (all []unwrapped) {
	const maxDepth = 3
	for last := (unwrapped{sample: s}); len(all) < maxDepth; {
		inner, found := last.unwrap()
		if !found {
			break
		}
		all = slices.Insert(all, 0, inner)
		last = inner
	}
	return all
}

func (u unwrapped) unwrap() (inner unwrapped, found bool) {
	for _, kind := range prefixKinds() {
		p := kind.newPrefix()
		rows := u.filter(func(text []byte) bool {
			_, found := p.cut(text)
			return found
		})
		if float64(len(rows)) <= recognisedShare*float64(len(u.sample)) {
			continue
		}
		inner = unwrapped{prefixes: append(slices.Clone(u.prefixes), p), firstLine: rows[0].line}
		for _, row := range u.sample {
			if text, _ := p.cut(row.text); !input.BlankRow(text) {
				inner.sample = append(inner.sample, sampledRow{line: row.line, text: bytes.Clone(text)})
			}
		}
		return inner, len(inner.sample) > 0
	}
	return unwrapped{}, false
}
