package formats

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

// offer is the options that might cure a refusal. Each is tried on the file, and shown only if the file then loads.
type offer struct {
	options   []string
	otherwise string // the cure if none works; without one, the fault that the first option met is reported
}

// refuse rejects a file that an option might make readable.
func (s *source) refuse(line int, cause string, o offer) error {
	s.offer = o
	return s.ambiguityError(line, cause, o.otherwise)
}

// suffix is what adds an option to the file's name as the user gave it.
func (s *source) suffix(option string) string {
	if s.given == "" {
		return ":" + option
	}
	return "," + option
}

// withCures completes a refusal with those of the offered options that work.
func (s *source) withCures(refusal error) error {
	fault, ok := errors.AsType[*input.Error](refusal)
	if !ok || len(s.candidates()) == 0 {
		return refusal
	}
	text, err := s.wholeText()
	if err != nil {
		return err
	}
	working, obstacle := s.tryCures(text)
	switch {
	case len(working) > 0 && len(s.offer.options) > 0:
		fault.Cure = s.wordCures(working)
	case len(working) > 0:
		fault.Cure += "; or, if each row lists a router's neighbours, " + s.wordCures(working)
	case fault.Cure == "":
		return obstacle
	}
	return fault
}

func (s *source) candidates() []string {
	const asAdjacency = "format=" + adjacencyKey
	if s.mayListNeighbours && !slices.Contains(s.offer.options, asAdjacency) {
		return append(slices.Clone(s.offer.options), asAdjacency)
	}
	return s.offer.options
}

// tryCures returns the options with which text loads, and the first fault that another met.
// Where an option leads to a further question, it is returned together with each answer to that.
// No option can be given twice, so the questions end.
func (s *source) tryCures(text []byte) (working []string, obstacle error) {
	for _, option := range s.candidates() {
		trial := newSource(s.name, strings.TrimPrefix(s.given+","+option, ","))
		_, err := trial.load(bufio.NewReaderSize(bytes.NewReader(text), input.PeekSize))
		if err == nil {
			working = append(working, option)
			continue
		}
		further, furtherErr := trial.tryCures(text)
		for _, answer := range further {
			working = append(working, option+","+answer)
		}
		obstacle = cmp.Or(obstacle, furtherErr, err)
	}
	return working, obstacle
}

func (s *source) wordCures(options []string) string {
	var named, added, ways []string
	for _, option := range options {
		if !strings.HasPrefix(option, "columns=") {
			added = append(added, s.suffix(option))
		} else if named == nil { // it is an example, so one will do
			named = append(named, strings.TrimPrefix(s.given+","+option, ","))
		}
	}
	if named != nil {
		ways = append(ways, fmt.Sprintf(
			"name the columns after the file's name, as in FILE:%s (each is delay, bandwidth, loss, weight or skip)",
			named[0]))
	}
	if added != nil {
		ways = append(ways, "add "+strings.Join(added, " or ")+" to the file's name")
	}
	cure := strings.Join(ways, ", or ")
	if s.offer.otherwise != "" {
		return s.offer.otherwise + ", or " + cure
	}
	return cure
}

// keepText has the text remembered as it is read, for wholeText.
func (s *source) keepText() {
	if s.buffered == nil {
		s.text = io.TeeReader(s.text, &s.kept)
	}
}

// wholeText returns the text from its start, after a reader has stopped in it.
func (s *source) wholeText() ([]byte, error) {
	if s.buffered != nil {
		return s.buffered, nil
	}
	if _, err := io.Copy(io.Discard, s.text); err != nil {
		return nil, s.withLine(bytes.Count(s.kept.Bytes(), []byte("\n"))+1, err)
	}
	return s.kept.Bytes(), nil
}

// columnOptions proposes names for the columns of rows like these: first the likeliest, and then only what is certain.
func columnOptions(rows [][]string) []string {
	widest := slices.MaxFunc(rows, func(a, b []string) int { return len(a) - len(b) })
	cells := widest[min(2, len(widest)):]
	certain := slices.Repeat([]string{"skip"}, len(cells))
	for i, cell := range cells {
		if q := quantityByUnit(cell); q != 0 && !slices.Contains(certain, q.String()) {
			certain[i] = q.String()
		}
	}
	likely := slices.Clone(certain)
	for i, cell := range cells {
		for _, q := range []quantity{delay, bandwidth} {
			if likely[i] == "skip" && isNumber(cell) && !slices.Contains(likely, q.String()) {
				likely[i] = q.String()
			}
		}
	}
	option := func(names []string) string {
		return "columns=" + strings.Join(append([]string{"source", "target"}, names...), "+")
	}
	return slices.Compact([]string{option(likely), option(certain)})
}
