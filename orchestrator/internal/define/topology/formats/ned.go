package formats

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

const (
	nedGate       = `(\w+)\s*(?:\[([^\]]+)\])?\.\w+\s*(?:\+\+|\[[^\]]*\])?`
	nedArrow      = `\s*(?:<-->|-->|<--)\s*`
	nedChannelUse = `(?:([\w.]*)\s*(?:\{([^}]*)\})?` + nedArrow + `)?`
	maxLoopSteps  = 200_000
	maxNED        = 16 << 20
)

var (
	nedStart       = regexp.MustCompile(`^(package\s+[\w.]+\s*;|import\s+[\w.*]+\s*;|network\s+\w+\s*(extends\s|\{))`)
	nedConnections = regexp.MustCompile(`\bconnections(\s+allowunconnected)?\s*:`)
	nedSetting     = regexp.MustCompile(`(\w+)\s*=\s*(?:default\(([^;]*)\)|([^;]*?))\s*;`)
	nedChannel     = regexp.MustCompile(`\bchannel\s+(\w+)[^{;]*\{([^}]*)\}`)
	nedLoop        = regexp.MustCompile(`^for\s+(\w+)\s*=([^{;]+?)\.\.([^{;]+)\{`)
	nedConnection  = regexp.MustCompile(`^` + nedGate + nedArrow + nedChannelUse + nedGate + `\s*;`)
)

var ned = format{name: "ccnSim network", recognise: hasLine(nedStart.MatchString), read: readNED}

var nedFields = map[string]field{
	"delay":    {quantity: delay, unit: "s", customary: true},
	"datarate": {quantity: bandwidth, unit: "bps", customary: true},
	"per":      {quantity: loss},
}

type nedReader struct {
	*source
	rest     string            // the text not yet parsed
	settings map[string]string // the network's parameters
	channels map[string]string // the body of each channel type
	numbers  variables
	steps    int
}

// statement is a connection or a loop, ready to run.
type statement func() error

func readNED(s *source) error {
	var text strings.Builder
	lines := input.NewLines(s.name, &limitedReader{Reader: s.text, what: "the text", limit: maxNED})
	for lines.Scan() {
		code, _, _ := strings.Cut(lines.Text(), "//")
		text.WriteString(code + "\n")
	}
	s.line = lines.Number()
	at := nedConnections.FindStringIndex(text.String())
	if err := lines.Err(); err != nil {
		return err
	}
	if at == nil {
		return errors.New(`there is no "connections:" section; give the file that lists the network's links`)
	}
	r := nedReader{
		source:   s,
		rest:     text.String(),
		settings: map[string]string{},
		channels: map[string]string{},
		numbers:  variables{},
	}
	r.declarations(r.rest[:at[0]])
	s.line = 1
	r.advance(at[1])
	r.ignoreSettings()
	for i := range r.numbers["n"] {
		if _, err := s.declare(strconv.Itoa(i)); err != nil {
			return err
		}
	}
	if err := r.roles(); err != nil {
		return err
	}
	body, err := r.block(0)
	if err != nil {
		return err
	}
	return body()
}

func (r *nedReader) declarations(text string) {
	for _, m := range nedChannel.FindAllStringSubmatch(text, maxAttributes) {
		r.channels[m[1]] = m[2]
	}
	for _, m := range nedSetting.FindAllStringSubmatch(text, maxAttributes) {
		r.settings[m[1]] = strings.Trim(m[2]+m[3], `"`)
		if value, err := r.numbers.evaluate(m[2] + m[3]); err == nil {
			r.numbers[m[1]] = value
		}
	}
}

// ignoreSettings notes the network's parameters that neither the roles nor the connections use.
func (r *nedReader) ignoreSettings() {
	used := map[string]bool{"n": true, "node_repos": true, "node_clients": true, "num_clients": true}
	for _, text := range append(slices.Collect(maps.Values(r.settings)), r.rest) {
		for word := range strings.FieldsFuncSeq(text, func(c rune) bool { return !isNameRune(c) }) {
			used[word] = true
		}
	}
	for _, name := range slices.Sorted(maps.Keys(r.settings)) {
		if _, ofChannel := nedFields[name]; !ofChannel && !used[name] {
			r.ignore(ofFile, name)
		}
	}
}

func isNameRune(c rune) bool { return c == '_' || unicode.IsLetter(c) || unicode.IsDigit(c) }

// roles makes gateways of the nodes with a repository, because in ccnSim those cache too.
func (r *nedReader) roles() error {
	for i, role := range []*[]int{&r.Gateways, &r.Consumers} {
		setting := []string{"node_repos", "node_clients"}[i]
		for id := range strings.FieldsSeq(strings.ReplaceAll(r.settings[setting], ",", " ")) {
			node, ok := r.Index(id)
			if !ok {
				return fmt.Errorf("%s names the node %s; give numbers below n", setting, input.Quote(id))
			}
			*role = append(*role, node)
		}
	}
	if len(r.Consumers) == 0 && r.numbers["num_clients"] >= len(r.Nodes) {
		for node := range r.Nodes {
			r.Consumers = append(r.Consumers, node)
		}
	}
	return nil
}

// advance skips the given number of bytes, and the blanks after them.
func (r *nedReader) advance(bytes int) {
	rest := strings.TrimLeft(r.rest[bytes:], " \t\n")
	r.line += strings.Count(r.rest[:len(r.rest)-len(rest)], "\n")
	r.rest = rest
}

// block parses up to the closing brace.
func (r *nedReader) block(depth int) (statement, error) {
	if depth > maxNesting {
		return nil, errNesting
	}
	var body []statement
	for !strings.HasPrefix(r.rest, "}") {
		next, err := r.statement(depth)
		if err != nil {
			return nil, err
		}
		body = append(body, next)
	}
	r.advance(1)
	return func() error {
		for _, run := range body {
			if err := run(); err != nil {
				return err
			}
		}
		return nil
	}, nil
}

func (r *nedReader) statement(depth int) (statement, error) {
	line := r.line
	ahead := r.rest[:min(len(r.rest), maxExpression)]
	if m := nedConnection.FindStringSubmatch(ahead); m != nil {
		r.advance(len(m[0]))
		r.BothWays = r.BothWays || !strings.Contains(m[0], "<-->")
		settings := nedSetting.FindAllStringSubmatch(r.channels[m[3]]+m[4], -1)
		return func() error {
			r.line = line
			return r.connect(m, settings)
		}, nil
	}
	if m := nedLoop.FindStringSubmatch(ahead); m != nil {
		r.advance(len(m[0]))
		body, err := r.block(depth + 1)
		return func() error {
			r.line = line
			return r.loop(m[1], m[2], m[3], body)
		}, err
	}
	if !strings.Contains(r.rest, "}") {
		r.line = min(r.line, line+strings.Count(r.rest, "\n")-1)
		return nil, truncatedError("inside its connections")
	}
	first, _, _ := strings.Cut(ahead, "\n")
	return nil, fmt.Errorf(
		"%s is not a plain connection or for loop; write each link as node[0].face++ <--> {delay = 1ms;} <--> node[1].face++",
		input.Quote(first))
}

func (r *nedReader) loop(variable, fromText, toText string, body statement) error {
	from, errFrom := r.numbers.evaluate(fromText)
	to, errTo := r.numbers.evaluate(toText)
	err := cmp.Or(errFrom, errTo)
	r.steps += max(1, to-from+1)
	if r.steps > maxLoopSteps {
		return fmt.Errorf("the loops take more than the limit of %d steps; shorten them", maxLoopSteps)
	}
	for i := from; i <= to && err == nil; i++ {
		r.numbers[variable] = i
		err = body()
	}
	return err
}

func (r *nedReader) connect(m []string, settings [][]string) error {
	a, errA := r.module(m[1], m[2])
	b, errB := r.module(m[5], m[6])
	err := cmp.Or(errA, errB)
	link := newLink()
	for _, setting := range settings {
		if f, ok := nedFields[setting[1]]; ok {
			err = cmp.Or(err, r.set(&link, f, setting[2]+setting[3]))
		} else {
			r.ignore(ofLinks, setting[1])
		}
	}
	err = cmp.Or(err, r.Connect(a, b, link))
	if err == nil && !strings.Contains(m[0], "-->") { // a <-- b leads from b to a
		added := &r.Links[len(r.Links)-1]
		added.A, added.B = added.B, added.A
	}
	return err
}

// module names ccnSim's node[3] as 3, and any other module as it is written.
func (r *nedReader) module(name, indexText string) (string, error) {
	if indexText == "" {
		return name, nil
	}
	index, err := r.numbers.evaluate(indexText)
	if name != "node" {
		return fmt.Sprintf("%s[%d]", name, index), err
	}
	if n, known := r.numbers["n"]; err == nil && (index < 0 || known && index >= n) {
		err = fmt.Errorf("there is no node[%d], as n is %d; raise n or fix the index", index, n)
	}
	return strconv.Itoa(index), err
}
