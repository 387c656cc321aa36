package input

import (
	"bytes"
	"errors"
	"io"
	"regexp"
	"sort"
	"strconv"

	"go.yaml.in/yaml/v3"
)

var yamlFault = regexp.MustCompile(`^yaml: (?:line (\d+): )?(.*)`)

// YAMLFault returns the line and the cause of the error that decoding text gave. The library names
// the line where the enclosing value began, or the one before, so the fault is taken to be on the
// first line with which the text fails in the same way.
func YAMLFault(text []byte, err error) (line int, cause string) {
	parts := yamlFault.FindStringSubmatch(err.Error())
	if parts == nil {
		return 1, err.Error()
	}
	ends := []int{0}
	for each := range bytes.Lines(text) {
		ends = append(ends, ends[len(ends)-1]+len(each))
	}
	last := len(ends) - 1
	failsBy := func(line int) bool { return line >= last || firstYAMLError(text[:ends[line]]) == err.Error() }
	// Each try reads the text again, and the fault is seldom far off.
	from, _ := strconv.Atoi(parts[1])
	from, span := max(1, from), 1
	for ; !failsBy(from + span - 1); span *= 2 {
		from += span
	}
	line = min(from+sort.Search(span-1, func(i int) bool { return failsBy(from + i) }), max(1, last))
	if written := text[ends[line-1]:]; bytes.HasPrefix(bytes.TrimLeft(written, " "), []byte("\t")) {
		return line, "a tab indents this line"
	}
	return line, parts[2]
}

func firstYAMLError(text []byte) string {
	for decoder := yaml.NewDecoder(bytes.NewReader(text)); ; {
		if err := decoder.Decode(new(yaml.Node)); errors.Is(err, io.EOF) {
			return ""
		} else if err != nil {
			return err.Error()
		}
	}
}
