package formats

import (
	"bytes"
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

// countsOption settles whether an edge list begins with its size.
var countsOption = spec.Param{Name: "counts", Help: "the first line counts routers and links", Kind: spec.Switch, Default: unstated}

var namedCount = regexp.MustCompile(`(?i)^(?:nodes|routers|vertices|edges|links)[\s,;=]+(\d+)$`)

// wholeNumber reads 7, and the 7.0 and 7e+00 that NumPy makes of it.
func wholeNumber(text string) (int, bool) {
	n, err := strconv.ParseFloat(text, 64)
	return int(n), err == nil && startsWithDigit(text) && n == math.Trunc(n) && n <= math.MaxInt32
}

// wholeNumbers returns the cells as numbers, or nil unless all are whole.
func wholeNumbers(cells []string) []int {
	var numbers []int
	for _, cell := range cells {
		n, ok := wholeNumber(cell)
		if !ok {
			return nil
		}
		numbers = append(numbers, n)
	}
	return numbers
}

// held reports whether a line above the links is one that may count them.
func (r *edgeListReader) held(line string) bool {
	if !r.holdFirst || r.rows > 0 || r.first != nil {
		return false
	}
	cells, _ := split(&input.Splitter{Delimiter: input.Delimiter([]byte(line))}, line)
	if spaced.MatchString(line) || strings.Contains(line, "#") {
		cells = strings.Fields(line)
	}
	if m := namedCount.FindStringSubmatch(strings.TrimSpace(line)); m != nil {
		cells = m[1:]
	}
	switch numbers := wholeNumbers(withoutEmptyEnd(uncommented(cells))); {
	case len(numbers) == 1 && len(r.lone) < 2:
		r.lone = append(r.lone, numbers[0])
	case len(r.lone) == 0 && (len(numbers) == 2 || len(numbers) == 3) && (r.options["counts"] == 1 || !r.tooSmall(numbers)):
		r.first = numbers
	default:
		return false
	}
	r.firstLine = cmp.Or(r.firstLine, r.line)
	return true
}

// tooSmall reports that the file is far longer than any of the numbers, which spares reading it twice.
func (r *edgeListReader) tooSmall(numbers []int) bool {
	const comments = 1000 // lines
	return bytes.Count(r.kept, []byte("\n")) > comments+10*slices.Max(numbers)
}

// census describes the rows that follow a line which may count them.
type census struct {
	rows, links int // links are distinct pairs
	routers     int
	numbered    int  // routers whose id is a number
	highest     int  // of those ids
	otherWidth  bool // no row has as many fields as that line
	weighted    bool // by bare numbers
}

func (r *edgeListReader) census() census {
	c := census{rows: len(r.Links), routers: len(r.Nodes), otherWidth: !r.widths[len(r.first)], weighted: r.guessed}
	pairs := make(map[[2]int32]struct{}, len(r.Links))
	for _, l := range r.Links {
		pairs[[2]int32{int32(min(l.A, l.B)), int32(max(l.A, l.B))}] = struct{}{}
	}
	c.links = len(pairs)
	for _, node := range r.Nodes {
		if n, ok := wholeNumber(node.ID); ok {
			c.numbered, c.highest = c.numbered+1, max(c.highest, n)
		}
	}
	return c
}

func (c census) hasLinks(count int) bool { return count == c.rows || count == c.links }

// hasRoom reports whether so many routers fit the rows, if some have no link.
func (c census) hasRoom(count int) bool {
	return count == c.routers || count > c.routers && count >= c.highest && count < 2*c.routers
}

// verdict is what the rest of a file says of one reading.
type verdict int

const (
	no verdict = iota
	unsure
	yes
)

// counted judges whether a first line of two or three whole numbers gives the size of the rest.
func (c census) counted(first []int) verdict {
	routers, links := first[0], first[1]
	exact := routers == c.routers && c.hasLinks(links) || links == c.routers && c.hasLinks(routers)
	unlikeLinks := c.otherWidth || c.numbered == 0
	fits := c.hasLinks(links) && c.hasRoom(routers) || c.hasLinks(routers) && c.hasRoom(links) && unlikeLinks
	// Where routers are numbered in turn, a link does not lead far beyond the last.
	beyond := c.numbered == c.routers && c.highest < 2*c.routers && routers >= c.highest && max(routers, links) > c.highest+1
	switch {
	case c.rows < 2:
		return no
	case len(first) == 3 && routers == links && c.hasLinks(first[2]) && c.hasRoom(routers): // Matrix Market's
		return yes
	case exact && len(first) == 2, fits && (unlikeLinks || beyond):
		return yes
	case exact, fits, beyond, c.numbered == 0, c.otherWidth && c.weighted && len(first) == 2 && routers >= c.highest && links >= routers-1:
		return unsure
	}
	return no
}

// firstLineCounts decides on the line that was held back, once the rest has been read.
func (r *edgeListReader) firstLineCounts() (bool, error) {
	c := r.census()
	switch c.counted(r.first) {
	case yes:
		r.Remarks = append(r.Remarks, fmt.Sprintf("took line %d for counts of routers and links (if it is a link, add :counts=false)", r.firstLine))
		return true, nil
	case unsure:
		return false, r.ask(r.firstLine, fmt.Sprintf("this line may be a link, or count the routers and links, of which %d and %d follow", c.routers, c.rows),
			"add :counts=true or :counts=false to the file's name")
	}
	return false, nil
}

// checkLoneCounts checks the numbers that stood alone above the links.
func (r *edgeListReader) checkLoneCounts() error {
	if len(r.lone) == 0 || r.options["counts"] == 1 {
		return nil
	}
	c := r.census()
	if at := slices.IndexFunc(r.lone, func(n int) bool { return !c.hasLinks(n) && !c.hasRoom(n) }); at >= 0 {
		return r.ask(r.firstLine, fmt.Sprintf("%d stands alone like a count, but %d routers and %d links follow", r.lone[at], c.routers, c.rows),
			"check whether the file was cut short, or add :counts=true to its name")
	}
	r.Remark("took %s above the links for the network's size", len(r.lone), "number")
	return nil
}
