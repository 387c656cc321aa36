package formats

import (
	"bytes"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/orchestrator/internal/define/topology/graph"
	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

var edgeList = format{
	name: "edge list", plain: true, params: []spec.Param{delaysOption, countsOption}, read: readEdgeList,
}

var (
	// spaced matches a link whose fields are separated by spaces, as in "a b 1,5". A comma in it is not a separator.
	spaced     = regexp.MustCompile(`^[^\s,;|]+ +[^\s,;|]+ +([\d{#]|\w+=)`)
	dotStart   = regexp.MustCompile(`(?i)^(strict\s+)?(di)?graph\b[^{]*\{`)
	pajekStart = regexp.MustCompile(`(?i)^\*vertices\s`)
	pythonItem = regexp.MustCompile(`['"]([^'"]+)['"]\s*:\s*(?:np\.\w+\()?['"]?([^,'"})]*)`)
)

func startsWithDigit(text string) bool { return text != "" && isDigits(text[:1]) }

type edgeListReader struct {
	*source
	splitter       input.Splitter
	columns        *header // if the user named them
	bare           field   // what a third column without a unit means
	guessedWeights bool    // such a column was read as weights, with no option to say so
	plausible      bool    // the file is not known to be in another format
	rows           int     // read as links

	holdFirst  bool         // hold back a first row of whole numbers, as it may be counts
	firstRow   []int        // the row that was held back
	loneCounts []int        // numbers on lines of their own above the links
	firstLine  int          // the first line that was held back
	widths     map[int]bool // the numbers of cells that links have
}

func readEdgeList(s *source) error {
	unguided := s.options.columns == "" && s.params["delays"] == notGiven && s.params["counts"] == notGiven
	if h := s.commentHeader(); h != nil && unguided {
		return h.read(s)
	}
	// Only the rest of the file shows what a first row of numbers is. If it is a link, the file is read again with it.
	holdFirst := s.params["counts"] != 0 && slices.ContainsFunc(s.head[:min(2, len(s.head))], func(line string) bool {
		return startsWithDigit(strings.TrimLeft(line, `"`)) || namedCount.MatchString(line)
	})
	if holdFirst {
		if _, err := s.readAll(); err != nil {
			return err
		}
	}
	r, err := readEdges(s, holdFirst)
	if err != nil {
		return err
	}
	if r.firstRow != nil && s.params["counts"] == notGiven {
		counts, err := r.firstRowIsCounts()
		if err != nil {
			return err
		}
		if !counts {
			s.reset()
			s.text = bytes.NewReader(s.buffered)
			r, err = readEdges(s, false)
			if err != nil {
				return err
			}
		}
	}
	s.remarkLookalikes()
	if r.guessedWeights {
		s.Remarks = append(s.Remarks, "read the third column as weights (for ms, add "+s.suffix("delays=true")+")")
	}
	return r.checkLoneCounts()
}

func readEdges(s *source, holdFirst bool) (r *edgeListReader, err error) {
	s.BothWays = true
	r = &edgeListReader{source: s, bare: field{quantity: weight}, holdFirst: holdFirst, widths: map[int]bool{}}
	if s.params["delays"] == 1 {
		r.bare = s.delayField()
	}
	if s.options.columns != "" {
		r.columns, err = parseColumns(s.options.columns)
		if err != nil {
			return nil, err
		}
	}
	err = s.eachLine(r.row)
	if err != nil && len(s.Links) == 0 && r.plausible && r.columns == nil {
		return nil, fmt.Errorf("this is in none of the topology formats, nor an edge list: %w", err)
	}
	return r, err
}

func (r *edgeListReader) row(line string) error {
	if r.holdBack(line) {
		return nil
	}
	if r.splitter.Delimiter == 0 {
		if strings.HasPrefix(line, "sep=") { // Excel's hint
			return nil
		}
		r.splitter.Delimiter = input.Delimiter([]byte(line))
		if spaced.MatchString(line) {
			r.splitter.Delimiter = input.Spaces
		}
		if err := r.rejectOtherFormats(line); err != nil {
			return err
		}
		r.plausible = true
	}
	link := newLink()
	if at := dictionaryStart(line); at > 0 {
		if err := r.dictionary(&link, line[at:]); err != nil {
			return err
		}
		line = line[:at]
	}
	cells, err := r.cells(line)
	if err != nil {
		return err
	}
	r.widths[len(trimEmptyCells(cells))] = true
	if r.columns != nil {
		return r.namedRow(cells)
	}
	r.rows++
	if len(cells) < 2 {
		return fmt.Errorf(`%s does not name two routers; write one link a line, as in "a b"`, input.Quote(line))
	}
	if err := r.quantities(&link, cells); err != nil {
		return err
	}
	return r.Connect(cells[0], cells[1], link)
}

// rejectOtherFormats gives a clear error for files that would pass for an edge list, or fail as one obscurely.
func (r *edgeListReader) rejectOtherFormats(first string) error {
	cells, _ := split(&r.splitter, strings.ToLower(first))
	switch {
	case slices.Contains(cells, "content") && slices.ContainsFunc(cells, func(cell string) bool {
		return slices.Contains([]string{"time", "consumer", "producer", "size"}, cell)
	}):
		return errors.New("this is a request trace, not a topology; give it to --trace")
	case dotStart.MatchString(strings.Join(r.head[:min(2, len(r.head))], " ")):
		return errors.New("DOT is written here but not read; convert the file to GML with Graphviz's gv2gml")
	case hasLine(pajekStart.MatchString)(r.head):
		return errors.New("this is Pajek's format, which is not read; convert the file to GraphML with NetworkX")
	}
	return nil
}

func (r *edgeListReader) cells(line string) ([]string, error) {
	splitter := &r.splitter
	if splitter.Delimiter == '\t' && !strings.Contains(strings.TrimSpace(line), "\t") {
		splitter = &input.Splitter{Delimiter: input.Spaces}
	}
	cells, err := split(splitter, line)
	if splitter.Delimiter == '\t' || splitter.Delimiter == input.Spaces {
		return withoutComment(slices.DeleteFunc(cells, func(cell string) bool { return cell == "" })), err
	}
	return cells, err
}

// dictionaryStart returns the index of the brace in a line such as "a b {'weight': 3}", or -1.
func dictionaryStart(line string) int {
	at := strings.IndexByte(line, '{')
	if at > 0 && strings.HasSuffix(line, "}") && strings.ContainsAny(line[at-1:at], " \t,;") {
		return at
	}
	return -1
}

// dictionary reads the attributes that NetworkX or Mininet prints after a link.
func (s *source) dictionary(link *graph.Link, text string) error {
	fromMininet := strings.Contains(text, "'node1':") && strings.Contains(text, "'port1':")
	for _, item := range pythonItem.FindAllStringSubmatch(text, -1) {
		key, value := item[1], item[2]
		f, known := fieldNamed(key)
		if own, differs := mininetFields[key]; fromMininet && differs {
			f = own
			s.Correct(correctedUnits)
		}
		if fromMininet && strings.HasPrefix(key, "node") {
			continue
		}
		if !known {
			s.ignore(ofLinks, key)
		} else if err := s.set(link, f, value); err != nil {
			return err
		}
	}
	return nil
}

func (r *edgeListReader) quantities(link *graph.Link, cells []string) error {
	for i, word := range joinUnits(cells[2:]) {
		var err error
		switch {
		case isMissing(word):
		case !isNumber(word):
			err = r.setByUnit(link, word)
		case i > 0:
			err = r.unclearNumber(word, cells)
		default:
			r.guessedWeights = r.params["delays"] == notGiven
			err = r.set(link, r.bare, word)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (r *edgeListReader) unclearNumber(word string, cells []string) error {
	joined := func(row []string) []string { return slices.Concat(row[:2], joinUnits(trimEmptyCells(row[2:]))) }
	rows := [][]string{joined(cells)}
	for _, line := range r.head {
		if others, _ := r.cells(line); len(others) > 2 && slices.ContainsFunc(others[2:], startsWithDigit) {
			rows = append(rows, joined(others))
		}
	}
	cause := fmt.Sprintf("it is unclear what the number %s means", input.Quote(word))
	return r.refuse(r.line, cause, offer{options: columnOptions(rows)})
}

// joinUnits makes one word of "10 ms".
func joinUnits(words []string) []string {
	var joined []string
	for _, word := range words {
		last := len(joined) - 1
		afterNumber := last >= 0 && isNumber(joined[last])
		if afterNumber && !isMissing(word) && !strings.ContainsAny(word, "0123456789=") {
			joined[last] += " " + word
		} else {
			joined = append(joined, word)
		}
	}
	return joined
}
