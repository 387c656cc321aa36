package formats

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"go.starlark.net/syntax"
)

// mininet reads the calls of addHost, addSwitch and addLink in a Python program. The program is never run,
// so each call must stand on its own, outside any loop or condition, with constants for its names and values.
var mininet = format{
	name:      "Mininet program",
	recognise: func([]string) bool { return true },
	confirm: func(s *source) (bool, error) { // a licence and a docstring may fill the first lines
		mentioned := bytes.Contains(s.start, []byte("import")) || bytes.Contains(s.start, []byte("addLink"))
		return mentioned && (pythonStart.Match(s.start) || strings.HasSuffix(s.name, ".py")), nil
	},
	read: readMininet,
}

const (
	maxPython      = 1 << 20
	maxStatement   = 10_000 // bytes; this also bounds the parser's recursion
	nodeMethods    = `add(?:Host|Switch|Node|Router|Docker|Station|AccessPoint|P4Switch|P4RuntimeSwitch)`
	listTheLinks   = `list the links in a file of their own, one a line, as in "h1 s1 5ms 10Mbps"`
	pythonIsNotRun = "and Python is not run here; " + listTheLinks
)

var (
	pythonStart = regexp.MustCompile(
		`(^|[\r\n])(from +[\w.]+ +import[ (*]|import +mininet\b|[ \t]*(\w+ *= *)?[\w.]+\.addLink *\()`)
	nodeMethod   = regexp.MustCompile(`^` + nodeMethods + `$`)
	linkFunction = regexp.MustCompile(`^(addLink|Link|TCLink)$`)
	buildingCall = regexp.MustCompile(`\.(` + nodeMethods + `|addLinks?)\b|\b(TC)?Link\s*\(`)
	laterChange  = regexp.MustCompile(`\.(set(?:Bw|Delay|Loss)\w*|config(?:LinkStatus)?|del(?:ete)?Link\w*|addNAT)\s*\(`)

	mainGuard = regexp.MustCompile(`^if\s*\(?\s*__name__\s*==`)
)

// block is a compound statement that is still open.
type block struct {
	pythonLine
	keyword string
}

// uncertain reports whether the block may run several times, or not at all.
func (b block) uncertain() bool {
	return !slices.Contains([]string{"class", "def", "try", "finally", "with"}, b.keyword) &&
		!mainGuard.MatchString(b.code)
}

type mininetReader struct {
	*source
	open      []block
	constants map[string]constant
	bindings  map[string]int // how many statements bind or change each name
	variables []string       // the constants whose names are bound more than once
	linksIn   int            // the line of the function that adds the links, or 0 for none
	calls     int            // of those that add a node or link, how many have been read
}

func readMininet(s *source) error {
	program, err := io.ReadAll(&limitedReader{Reader: s.text, what: "the program", limit: maxPython})
	if err != nil {
		return err
	}
	lines, whole := pythonLines(program)
	if !whole {
		s.line = bytes.Count(program, []byte("\n"))
		return truncatedError("inside a string or bracket")
	}
	r := mininetReader{source: s, constants: map[string]constant{}, bindings: map[string]int{}}
	for _, line := range lines {
		for _, name := range boundNames(line.code) {
			r.bindings[name]++
		}
	}
	for _, line := range lines {
		s.line = line.number
		if err := r.statement(line); err != nil {
			return err
		}
	}
	if len(s.Links) == 0 {
		return s.errorAt(1, "this program has no call of addLink, and Python is not run here", listTheLinks)
	}
	return nil
}

func (r *mininetReader) statement(line pythonLine) error {
	if err := r.followBlocks(line); err != nil {
		return err
	}
	for _, m := range laterChange.FindAllStringSubmatch(line.code, -1) {
		r.ignore(ofFile, "calls of "+m[1])
	}
	builds := buildingCall.MatchString(line.code)
	doubt := slices.IndexFunc(r.open, block.uncertain)
	if builds && doubt >= 0 {
		return fmt.Errorf("the %q of line %d decides what is added here, %s",
			r.open[doubt].keyword, r.open[doubt].number, pythonIsNotRun)
	}
	var statements []syntax.Stmt
	if doubt < 0 && len(line.text) <= maxStatement {
		// Starlark's grammar covers the simple statements of Python that matter here.
		if file, err := new(syntax.FileOptions).Parse("", line.text, 0); err == nil {
			statements = file.Stmts
		}
	}
	before := r.calls
	values, err := r.evaluateAll(statements)
	if err != nil {
		return err
	}
	if r.calls-before < len(buildingCall.FindAllString(line.code, -1)) {
		return errors.New("what this line adds is computed, " + pythonIsNotRun)
	}
	for _, name := range boundNames(line.code) {
		delete(r.constants, name)
	}
	for name, value := range values {
		r.constants[name] = value
		if r.bindings[name] > 1 {
			r.variables = append(r.variables, name)
		}
	}
	return nil
}

// followBlocks closes the blocks that end before a line, and opens the one that it begins.
func (r *mininetReader) followBlocks(line pythonLine) error {
	before := r.function()
	r.open = slices.DeleteFunc(r.open, func(b block) bool { return b.indent >= line.indent })
	if m := blockKeyword.FindStringSubmatch(line.code); m != nil {
		r.open = append(r.open, block{line, m[1]})
	}
	if len(r.open) > maxNesting {
		return errNesting
	}
	if r.function() != before { // it may be called at any time, so only what is bound once is certain
		for _, name := range r.variables {
			delete(r.constants, name)
		}
		r.variables = nil
	}
	return nil
}

// function returns the line of the innermost open function, or 0.
func (r *mininetReader) function() (line int) {
	for _, b := range r.open {
		if b.keyword == "def" {
			line = b.number
		}
	}
	return line
}

// addNodeCall declares the node of a call such as addHost("h1", ip="10.0.0.1").
func (r *mininetReader) addNodeCall(call arguments) (constant, error) {
	name := call.text(0, "name")
	if name == "" {
		return constant{}, errors.New("the name of this node is computed, " + pythonIsNotRun)
	}
	for _, option := range call.keywords {
		if option.key != "name" {
			r.ignore(ofRouters, option.key)
		}
	}
	node, err := r.Node(name)
	delete(r.undeclared, node)
	return constant{text: name}, err
}

func (r *mininetReader) addLinkCall(call arguments) error {
	function := r.function()
	if len(r.Links) > 0 && function != r.linksIn {
		return errors.New("a second function adds links here, so the file may hold several networks, " + pythonIsNotRun)
	}
	r.linksIn = function
	a, b := call.text(0, "node1"), call.text(1, "node2")
	if a == "" || b == "" || call.incomplete {
		return errors.New("the ends or options of this link are computed, " + pythonIsNotRun)
	}
	link := newLink()
	for _, option := range call.keywords {
		if _, needed := mininetFields[option.key]; option.text == "" && (needed || option.key == "weight") {
			return fmt.Errorf("the %s of this link is computed, %s", option.key, pythonIsNotRun)
		}
		if option.key == "node1" || option.key == "node2" {
			continue
		}
		if err := r.setLinkOption(&link, option.key, option.text); err != nil {
			return err
		}
	}
	return r.link(a, b, link)
}
