package experiment

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"go.yaml.in/yaml/v3"

	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

const largestFile = 4 << 20

// The keys that a file may have beside the settings. The provenance keys are those that a result's config
// adds; they are ignored, so that such a config can be run as it is.
var (
	fileKeys       = []string{"title", "repetitions", "out", "rank-by", "rivals", "experiments", "claims"}
	experimentKeys = []string{"name", "title", "repetitions", "tuned"}
	provenanceKeys = []string{
		"$schema", "version", "resolved", "quick", "corrections", "scheme-corrections",
		"topo-sha256", "trace-sha256", "trace-format-sha256", "strategy-sha256", "policy-sha256", "placement-sha256",
	}
)

// axis is the values of one setting: more than one make a sweep.
type axis struct {
	values []value
	source
	entrants []string // those of the strategies that were found in a folder
}

// section is the top of a file, or one of its experiments.
type section struct {
	Heading
	axes map[string]axis
}

// file is read from YAML's nodes, not its values, to keep line numbers and ids such as 007.
type file struct {
	path string
	section
	experiments []section
	claims      []Claim
	notes       []string
}

func readFile(path string) (*file, error) {
	if text, builtIn := builtInText(path); builtIn {
		return parseFile(path, text)
	}
	opened, err := input.Open(path)
	if err != nil {
		return nil, err
	}
	defer opened.Close()
	text, err := opened.ReadText(largestFile)
	if err != nil {
		return nil, err
	}
	f, err := parseFile(path, text)
	if err == nil {
		f.notes = append(opened.Notes(), f.notes...)
	}
	return f, err
}

func parseFile(path string, text []byte) (*file, error) {
	var document, second yaml.Node
	decoder := yaml.NewDecoder(bytes.NewReader(text))
	err := decoder.Decode(&document)
	if err == nil {
		if err = decoder.Decode(&second); errors.Is(err, io.EOF) {
			err = nil
		}
	}
	f := &file{path: path}
	switch {
	case errors.Is(err, io.EOF):
		return nil, &input.Error{File: path, Cause: "it holds no settings", Cure: `write lines such as "topo: att"`}
	case err != nil:
		return nil, syntaxError(path, text, err)
	case hasKey(document.Content[0], "links"):
		return nil, &input.Error{
			File: path, Cause: "this is a topology, not an experiment", Cure: "give it after --topo",
		}
	case len(second.Content) > 0 && second.Content[0].Tag != "!!null":
		return nil, f.fault(&second, "a second YAML document begins", `list several experiments under "experiments:"`)
	}
	if err := input.MergeKeys(path, &document); err != nil {
		return nil, err
	}
	f.section, err = f.parseSection(document.Content[0], fromFile)
	return f, err
}

// syntaxError explains why text is not YAML.
func syntaxError(path string, text []byte, err error) error {
	fault := &input.Error{File: path, Cure: `an experiment file is YAML: lines of "key: value", indented with spaces`}
	fault.Line, fault.Cause = input.YAMLFault(text, err)
	if !slices.Contains([]string{".yaml", ".yml", ".json"}, strings.ToLower(filepath.Ext(path))) {
		fault.Cure += "; a topology goes after --topo, and a trace after --trace"
	}
	// The library gives no line for a character that YAML forbids.
	if at := bytes.IndexFunc(text, isForbidden); at >= 0 {
		fault.Line, fault.Cure = 1+bytes.Count(text[:at], []byte("\n")), "save the file as UTF-8 text"
	} else if bytes.Contains(text, []byte(":\u00a0")) {
		fault.Cure = "a no-break space follows a colon, as in text copied from a web page; type a plain space"
	}
	return fault
}

func hasKey(node *yaml.Node, key string) bool {
	for pair := range slices.Chunk(node.Content, 2) {
		if node.Kind == yaml.MappingNode && normalKey(pair[0].Value) == key {
			return true
		}
	}
	return false
}

func isForbidden(r rune) bool {
	return unicode.IsControl(r) && !strings.ContainsRune("\t\n\r\u0085", r)
}

func (f *file) fault(at *yaml.Node, cause, cure string) error {
	return &input.Error{File: f.path, Line: at.Line, Cause: cause, Cure: cure}
}

func resolve(node *yaml.Node) *yaml.Node {
	if node.Kind == yaml.AliasNode {
		return node.Alias
	}
	return node
}

// normalKey accepts the spelling of results.json, with underscores, as well as that of the flags.
func normalKey(key string) string {
	return strings.ReplaceAll(strings.ToLower(strings.TrimSpace(key)), "_", "-")
}

func (f *file) experimentNames() (names []string) {
	for _, s := range f.experiments {
		names = append(names, s.Name)
	}
	return names
}

func (f *file) parseSection(node *yaml.Node, level rank) (s section, err error) {
	node = resolve(node)
	if node.Kind != yaml.MappingNode {
		return s, f.fault(node, "settings are expected here", `write lines such as "topo: att"; a topology goes after --topo, and a trace after --trace`)
	}
	own := fileKeys
	if level == fromExperiment {
		own = experimentKeys
	}
	known := slices.Concat(own, optionNames(), scriptKeys)
	s.axes = map[string]axis{}
	firstLine := map[string]int{}
	saved := slices.ContainsFunc(node.Content, func(key *yaml.Node) bool { return key.Value == "resolved" })
	for pair := range slices.Chunk(node.Content, 2) {
		at, content := pair[0], resolve(pair[1])
		key := normalKey(at.Value)
		if line, repeated := firstLine[key]; repeated {
			cause := fmt.Sprintf("%s is already set on line %d", key, line)
			return s, f.fault(at, cause, "to compare values, write them as one list: [a, b]")
		}
		firstLine[key] = at.Line
		switch {
		case slices.Contains(provenanceKeys, key):
		case !slices.Contains(known, key):
			err = f.fault(at, spec.Unknown("key", at.Value, known).Error(), "")
		default:
			err = f.parseKey(&s, key, content, source{level, f.path, at.Line, saved})
		}
		if err != nil {
			return s, err
		}
	}
	return s, nil
}

func (f *file) parseKey(s *section, key string, content *yaml.Node, from source) (err error) {
	option := FindOption(key)
	if key == rivalsOption.Name {
		option = &rivalsOption
	}
	switch {
	case key == "experiments":
		return f.parseExperiments(content)
	case key == "claims":
		return f.parseClaims(content)
	case key == tunedOption.Name:
		a := axis{source: from}
		a.values, err = f.parseValues(&tunedOption, content)
		if err == nil {
			s.Tuned, err = parseTuning(a)
		}
	case option == nil && content.Kind != yaml.ScalarNode:
		return f.fault(content, key+" takes one value", "remove the list")
	case key == "name":
		s.Name = content.Value
	case key == "title":
		s.Title = content.Value
	case option == nil:
		s.axes[key] = axis{values: []value{{content.Value}}, source: from}
	case content.Tag != "!!null":
		a := axis{source: from}
		a.values, err = f.parseValues(option, content)
		s.axes[key] = a
	}
	return err
}

func (f *file) parseExperiments(list *yaml.Node) error {
	if list.Kind != yaml.SequenceNode || len(list.Content) == 0 {
		return f.fault(list, "experiments takes a list", `begin each with "- name: NAME"`)
	}
	for _, node := range list.Content {
		s, err := f.parseSection(node, fromExperiment)
		switch {
		case err != nil:
			return err
		case s.Name == "":
			return f.fault(node, "this experiment has no name", `add "name: NAME"`)
		case slices.Contains(f.experimentNames(), s.Name):
			return f.fault(node, "two experiments are named "+input.Quote(s.Name), "rename one")
		}
		f.experiments = append(f.experiments, s)
	}
	return nil
}
