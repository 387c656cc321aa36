package trace

import (
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/orchestrator/internal/define/workload/trace/pattern"
	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

const (
	maxDescription = 64 << 10 // bytes
	maxPatterns    = 20
)

var (
	cuttingKeys     = []string{"pattern", "columns", "header", "json"}
	descriptionKeys = slices.Concat(cuttingKeys, roleNames[:], []string{
		"name", "aliases", "delimiter", "requires", "unit", "time-format", "reads", "writes", "sample", "expect",
	})
	plainName = regexp.MustCompile(`^[\pL\pM\pN._ -]{1,40}$`)
)

// IsDescriptionFile reports whether a value of --trace-format names a file, and not a built-in format.
func IsDescriptionFile(format string) bool {
	extension := strings.ToLower(filepath.Ext(format))
	return extension == ".yaml" || extension == ".yml"
}

// LoadDescription reads a user's description, and tests it on its sample.
func LoadDescription(path string) (*Description, error) {
	source, err := input.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = source.Close() }()
	text, err := source.ReadText(maxDescription)
	if err != nil {
		return nil, err
	}
	file, err := parseDescription(path, text)
	if err != nil {
		return nil, err
	}
	file.SHA256 = fmt.Sprintf("%x", sha256.Sum256(text))
	return &file.Description, file.testSample()
}

// descriptionFile is a description with what only its checks need.
type descriptionFile struct {
	Description
	path   string
	values map[string]*yaml.Node // by key
}

func parseDescription(path string, text []byte) (*descriptionFile, error) {
	var document yaml.Node
	if err := yaml.Unmarshal(text, &document); err != nil {
		line, cause := input.YAMLFault(text, err)
		const cure = "fix the YAML; put a pattern in single quotes"
		return nil, &input.Error{File: path, Line: line, Cause: cause, Cure: cure}
	}
	f := &descriptionFile{path: path}
	f.name = "custom"
	if base := filepath.Base(path); plainName.MatchString(base) {
		f.name = base
	}
	root := &yaml.Node{Line: 1}
	if len(document.Content) > 0 {
		root = document.Content[0]
	}
	var err error
	f.values, err = f.mapping(root, descriptionKeys)
	if err != nil {
		return nil, err
	}
	for pair := range slices.Chunk(root.Content, 2) {
		if err := f.set(pair[0].Value, pair[1]); err != nil {
			return nil, f.faultAt(pair[1], fmt.Errorf("%s: %w", pair[0].Value, err))
		}
	}
	if f.reads == nil {
		f.reads = usualOperations.reads
	}
	if f.writes == nil {
		f.writes = usualOperations.writes
	}
	return f, cmp.Or(f.checkKeys(root), f.compilePatterns())
}

// faultAt locates an error, whose text is a cause and then a cure.
func (f *descriptionFile) faultAt(node *yaml.Node, err error) error {
	cause, cure, _ := strings.Cut(err.Error(), "; ")
	return &input.Error{File: f.path, Line: max(1, node.Line), Cause: cause, Cure: cure}
}

func (f *descriptionFile) mapping(node *yaml.Node, keys []string) (map[string]*yaml.Node, error) {
	if node.Kind != yaml.MappingNode {
		return nil, f.faultAt(node, fmt.Errorf("these are not keys with values; write such as %s: …", keys[0]))
	}
	values := map[string]*yaml.Node{}
	for pair := range slices.Chunk(node.Content, 2) {
		key := pair[0]
		switch {
		case !slices.Contains(keys, key.Value):
			return nil, f.faultAt(key, spec.Unknown("key", key.Value, keys))
		case values[key.Value] != nil:
			return nil, f.faultAt(key, fmt.Errorf("%s is given twice; keep one", key.Value))
		}
		values[key.Value] = pair[1]
	}
	return values, nil
}

func (f *descriptionFile) checkKeys(root *yaml.Node) error {
	given := slices.DeleteFunc(slices.Clone(cuttingKeys), func(key string) bool { return f.values[key] == nil })
	slices.SortFunc(given, func(a, b string) int { return f.values[a].Line - f.values[b].Line })
	switch {
	case len(given) == 0:
		return f.faultAt(root, errors.New("nothing says how a line is cut into fields; "+
			"give pattern, columns, header or json"))
	case len(given) > 1:
		return f.faultAt(f.values[given[1]],
			fmt.Errorf("both %s and %s say how a line is cut; keep one", given[0], given[1]))
	case f.delimiter != 0 && (f.isJSON || given[0] == "pattern"):
		return f.faultAt(f.values["delimiter"], fmt.Errorf("a delimiter has no use beside %s; drop it", given[0]))
	case f.values["sample"] == nil:
		return f.faultAt(root, errors.New("there is no sample to test it; "+
			"add sample: | and below it a line of the trace"))
	}
	return nil
}

func (f *descriptionFile) compilePatterns() error {
	node := f.values["pattern"]
	if node == nil {
		return nil
	}
	numbers := slices.Concat(f.fieldsFor(sizeRole), f.fieldsFor(statusRole), f.fieldsFor(countRole))
	for i, item := range items(node) {
		if i == maxPatterns {
			return f.faultAt(item, fmt.Errorf("there are more than %d patterns; keep fewer", maxPatterns))
		}
		compiled, err := pattern.Compile(strings.TrimSpace(item.Value), numbers...)
		if err != nil {
			return f.faultAt(item, err)
		}
		f.patterns = append(f.patterns, compiled)
	}
	return nil
}
