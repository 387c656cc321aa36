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

var edgeList = format{name: "edge list", params: []spec.Param{delaysOption, countsOption}, read: readEdgeList}

var (
	// spaced is a line of words whose third says something about the link. Any comma in it is no separator.
	spaced     = regexp.MustCompile(`^[^\s,;|]+ +[^\s,;|]+ +([\d{#]|\w+=)`)
	dotStart   = regexp.MustCompile(`(?i)^(strict\s+)?(di)?graph\b[^{]*\{`)
	pajekStart = regexp.MustCompile(`(?i)^\*vertices\s`)
	pythonItem = regexp.MustCompile(`['"]([^'"]+)['"]\s*:\s*(?:np\.\w+\()?['"]?([^,'"})]*)`)
)

func startsWithDigit(text string) bool { return text != "" && digits(text[:1]) }

type edgeListReader struct {
	*source
	splitter  input.Splitter
	columns   *header // if the user named them
	bare      field   // what a lone number means
	guessed   bool    // that meaning was used, and the user had not chosen it
	plausible bool    // the file is not known to be of another kind
	rows      int     // read as links

	holdFirst   bool  // a first row of whole numbers is held back, as it may be counts
	first, lone []int // that row, and the numbers that stood alone above the links
	firstLine   int
	widths      map[int]bool // the numbers of cells that links have
}

func readEdgeList(s *source) error {
	// NumPy and SNAP write the header as a comment.
	if h := parseHeader(s.comment); h != nil && len(h.headings) > 2 && len(s.head) > 0 && s.chosen.columns == "" {
		if cells, _ := split(&h.Splitter, s.head[0]); len(cells) == len(h.headings) && s.options["delays"] == unstated && s.options["counts"] == unstated {
			return h.read(s)
		}
	}
	// Only the rest of the file shows what a first row of numbers is. If it is a link, the file is read again with it.
	holdFirst := s.options["counts"] != 0 && slices.ContainsFunc(s.head[:min(2, len(s.head))], func(line string) bool {
		return startsWithDigit(strings.TrimLeft(line, `"`)) || namedCount.MatchString(line)
	})
	if holdFirst {
		if _, err := s.whole(); err != nil {
			return err
		}
	}
	r, err := readEdges(s, holdFirst)
	if err != nil {
		return err
	}
	if r.first != nil && s.options["counts"] == unstated {
		counts, err := r.firstLineCounts()
		if err != nil {
			return err
		}
		if !counts {
			s.startAfresh()
			s.text = bytes.NewReader(s.kept)
			if r, err = readEdges(s, false); err != nil {
				return err
			}
		}
	}
	s.remarkLookalikes()
	if r.guessed {
		s.Remarks = append(s.Remarks, "read the third column as weights (for ms, add :delays=true)")
	}
	return r.checkLoneCounts()
}

func readEdges(s *source, holdFirst bool) (r *edgeListReader, err error) {
	s.BothWays = true
	r = &edgeListReader{source: s, bare: field{quantity: weight}, holdFirst: holdFirst, widths: map[int]bool{}}
	if s.options["delays"] == 1 {
		r.bare = s.chosenDelay()
	}
	if s.chosen.columns != "" {
		if r.columns, err = parseColumns(s.chosen.columns); err != nil {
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
	if r.held(line) {
		return nil
	}
	if r.splitter.Delimiter == 0 {
		if strings.HasPrefix(line, "sep=") { // Excel's hint
			return nil
		}
		if r.splitter.Delimiter = input.Delimiter([]byte(line)); spaced.MatchString(line) {
			r.splitter.Delimiter = input.Spaces
		}
		if err := r.otherKind(line); err != nil {
			return err
		}
		r.plausible = true
	}
	link := newLink()
	if at := strings.IndexByte(line, '{'); at > 0 && strings.HasSuffix(line, "}") && strings.ContainsAny(line[at-1:at], " \t,;") {
		if err := r.dictionary(&link, line[at:]); err != nil {
			return err
		}
		line = line[:at]
	}
	cells, err := r.cells(line)
	if err != nil {
		return err
	}
	r.widths[len(withoutEmptyEnd(cells))] = true
	if r.columns != nil {
		return r.namedRow(cells)
	}
	if r.rows++; len(cells) < 2 {
		return fmt.Errorf(`%s does not name two routers; write one link a line, as in "a b"`, input.Quote(line))
	}
	if err := r.quantities(&link, cells[2:]); err != nil {
		return err
	}
	return r.Connect(cells[0], cells[1], link)
}

// otherKind names the files that would pass for an edge list, or fail as one for an obscure reason.
func (r *edgeListReader) otherKind(first string) error {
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
		return uncommented(slices.DeleteFunc(cells, func(cell string) bool { return cell == "" })), err
	}
	return cells, err
}

// dictionary reads the attributes that NetworkX writes after an edge.
func (r *edgeListReader) dictionary(link *graph.Link, text string) error {
	for _, item := range pythonItem.FindAllStringSubmatch(text, -1) {
		if f, ok := fieldNamed(item[1]); ok {
			if err := r.set(link, f, item[2]); err != nil {
				return err
			}
		}
	}
	return nil
}

func (r *edgeListReader) quantities(link *graph.Link, cells []string) error {
	for i, word := range joinUnits(cells) {
		var err error
		switch {
		case missing(word):
		case !isNumber(word):
			err = r.setByUnit(link, word)
		case i > 0:
			err = r.ask(r.line, fmt.Sprintf("it is unclear what the number %s means", input.Quote(word)),
				"name the columns after the file's name, as in FILE:columns=source+target+delay+bandwidth, with skip for one to leave out")
		default:
			r.guessed = r.options["delays"] == unstated
			err = r.set(link, r.bare, word)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// joinUnits makes one word of "10 ms".
func joinUnits(words []string) []string {
	var joined []string
	for _, word := range words {
		if last := len(joined) - 1; last >= 0 && isNumber(joined[last]) && !missing(word) && !strings.ContainsAny(word, "0123456789=") {
			joined[last] += " " + word
		} else {
			joined = append(joined, word)
		}
	}
	return joined
}
