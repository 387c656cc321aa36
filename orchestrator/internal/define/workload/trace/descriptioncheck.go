package trace

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"time"

	"go.yaml.in/yaml/v3"

	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

// expectable are the keys of expect. But for the number of requests, they are about the first.
var expectable = []string{"content", "time", "client", "size", "requests"}

// testSample reads a description's sample as a trace, and compares the result with what the description expects.
func (f *descriptionFile) testSample() error {
	lines, _ := texts(f.values["sample"])
	text := strings.Join(lines, "\n") + "\n"
	if err := f.checkFields(text); err != nil {
		return err
	}
	got, err := f.readSample(text)
	if err != nil {
		return f.sampleFault(err)
	}
	if f.values["expect"] == nil {
		return nil
	}
	expected, err := f.mapping(f.values["expect"], expectable)
	if err != nil {
		return err
	}
	for _, key := range expectable {
		if node := expected[key]; node != nil && got[key] != canonicalValue(key, node.Value) {
			const format = "the sample gives the %s %s, not %s; fix the description, or what it expects"
			return f.faultAt(node, fmt.Errorf(format, key, input.Quote(got[key]), input.Quote(node.Value)))
		}
	}
	return nil
}

func canonicalValue(key, value string) string {
	if key != "time" {
		return value
	}
	parser := timeParser{diagnostics: &diagnostics{}}
	stamp, err := parser.parse([]byte(value))
	if err != nil {
		return value
	}
	return stamp.UTC().Format(time.RFC3339Nano)
}

func sampleReader(text string) *bufio.Reader {
	return bufio.NewReaderSize(strings.NewReader(text), input.PeekSize)
}

// checkFields finds misspelt fields, which would else leave a role empty in silence.
func (f *descriptionFile) checkFields(text string) error {
	s, err := takeSample(f.path, sampleReader(text))
	if err != nil {
		return f.sampleFault(err)
	}
	choices := f.headingsIn(s)
	if len(choices) == 0 {
		return f.sampleFault(inputError("no line names the fields", "begin the sample with the trace's header"))
	}
	all := slices.Concat(choices...)
	for r := range roles {
		found := slices.ContainsFunc(choices, func(headings []string) bool { return f.locate(r, headings) != nil })
		if f.fields[r] != nil && f.fields[r][0] != "none" && !found {
			return f.faultAt(f.values[roleNames[r]], spec.Unknown("field", f.fields[r][0], all))
		}
	}
	for _, headings := range choices {
		if f.locate(contentRole, headings) == nil && f.locate(requestRole, headings) == nil {
			cause := "no field is the content; add content: or request: with one of " + quoteAll(headings)
			return f.faultAt(&yaml.Node{}, errors.New(cause))
		}
	}
	for _, name := range f.requires {
		if findField(name, all) < 0 {
			return f.faultAt(f.values["requires"], spec.Unknown("field", name, all))
		}
	}
	return nil
}

func (f *descriptionFile) readSample(text string) (got map[string]string, err error) {
	diag := &diagnostics{}
	set := setup{path: f.path, description: &f.Description, diagnostics: diag}
	l, err := set.textLayout(sampleReader(text))
	if err != nil {
		return nil, err
	}
	parser := l.source.(*rowParser)
	parser.forgiving = false
	for requests := 1; requests <= maxCount; requests++ {
		var r Record
		err := parser.next(&r, diag)
		if at := slices.IndexFunc(diag.skips, func(c lineCount) bool { return c.reason == malformed }); at >= 0 {
			return nil, mismatch(parser, text, diag.skips[at].first)
		}
		switch {
		case errors.Is(err, io.EOF) && got == nil:
			return nil, diag.noRequests(f.path)
		case errors.Is(err, io.EOF):
			return got, nil
		case err != nil:
			return nil, err
		case got == nil:
			got = map[string]string{
				"content": string(r.Content), "time": r.stamp.UTC().Format(time.RFC3339Nano),
				"client": string(r.Client), "size": strconv.Itoa(r.Size),
			}
		}
		got["requests"] = strconv.Itoa(requests)
	}
	return got, nil
}

// mismatch says how far a line of the sample follows the description.
func mismatch(parser *rowParser, text string, line int) error {
	fault := &input.Error{Line: line, Cause: "this line lacks the fields described", Cure: "fix the one or the other"}
	log, isPattern := parser.cutter.(*patternLog)
	lines := strings.Split(text, "\n")
	if !isPattern || line > len(lines) {
		return fault
	}
	_, _ = log.cut(parser.lines.unwrap([]byte(lines[line-1])))
	furthest := -1
	for _, matcher := range log.matchers {
		if number, name := matcher.FailedAt(); number > furthest {
			furthest = number
			fault.Cause = fmt.Sprintf("this line departs from the pattern at $%s, its field %d", name, number+1)
		}
	}
	fault.Cure = "fix the pattern there; a field with blanks in it is written ${name:text}"
	return fault
}

// sampleFault moves an error from its line in the sample to that line in the description.
func (f *descriptionFile) sampleFault(err error) error {
	fault := input.Error{Cause: err.Error()}
	if known, ok := errors.AsType[*input.Error](err); ok {
		fault = *known
	}
	node := f.values["sample"]
	line := node.Line
	switch {
	case node.Kind == yaml.SequenceNode:
		line = node.Content[min(max(1, fault.Line), len(node.Content))-1].Line
	case node.Style == yaml.LiteralStyle:
		line += max(1, fault.Line)
	}
	if strings.Contains(fault.Cause, "the time ") {
		fault.Cure = "describe it with unit or time-format"
	}
	return &input.Error{File: f.path, Line: line, Cause: "in the sample: " + fault.Cause, Cure: fault.Cure}
}
