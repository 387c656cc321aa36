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

// countsOption says whether an edge list begins with its size. A first line "7 6" may mean 7 routers and 6 links,
// or a link from 7 to 6. Without the option, the rest of the file decides.
var countsOption = spec.Param{
	Name: "counts", Help: "the first line counts routers and links", Kind: spec.Switch, Default: notGiven,
}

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

// holdBack sets a line above the links aside if it may hold their counts, and reports whether it did.
func (r *edgeListReader) holdBack(line string) bool {
	if !r.holdFirst || r.rows > 0 || r.firstRow != nil {
		return false
	}
	cells, _ := split(&input.Splitter{Delimiter: input.Delimiter([]byte(line))}, line)
	if spaced.MatchString(line) || strings.Contains(line, "#") {
		cells = strings.Fields(line)
	}
	if m := namedCount.FindStringSubmatch(strings.TrimSpace(line)); m != nil {
		cells = m[1:]
	}
	numbers := wholeNumbers(trimEmptyCells(withoutComment(cells)))
	mayBeCounts := len(r.loneCounts) == 0 && (len(numbers) == 2 || len(numbers) == 3)
	switch {
	case len(numbers) == 1 && len(r.loneCounts) < 2:
		r.loneCounts = append(r.loneCounts, numbers[0])
	case mayBeCounts && (r.params["counts"] == 1 || !r.tooSmall(numbers)):
		r.firstRow = numbers
	default:
		return false
	}
	r.firstLine = cmp.Or(r.firstLine, r.line)
	return true
}

// tooSmall reports whether the file has far too many lines for the numbers to be its counts.
// Such a file then need not be read twice.
func (r *edgeListReader) tooSmall(numbers []int) bool {
	const comments = 1000 // lines
	return bytes.Count(r.buffered, []byte("\n")) > comments+10*slices.Max(numbers)
}

// edgeStats describes the links that follow a first row which may be their counts.
type edgeStats struct {
	rows, links int // links are distinct pairs
	routers     int
	numbered    int  // routers whose id is a number
	highest     int  // of those ids
	otherWidth  bool // no link has as many fields as the first row
	weighted    bool // a third column without a unit was read as weights
}

func (r *edgeListReader) edgeStats() edgeStats {
	c := edgeStats{
		rows:       len(r.Links),
		routers:    len(r.Nodes),
		otherWidth: !r.widths[len(r.firstRow)],
		weighted:   r.guessedWeights,
	}
	pairs := make(map[[2]int32]struct{}, len(r.Links))
	for _, l := range r.Links {
		pairs[[2]int32{int32(min(l.A, l.B)), int32(max(l.A, l.B))}] = struct{}{}
	}
	c.links = len(pairs)
	for _, node := range r.Nodes {
		if n, ok := wholeNumber(node.ID); ok {
			c.numbered++
			c.highest = max(c.highest, n)
		}
	}
	return c
}

// fitsLinks reports whether count could be the number of links.
func (c edgeStats) fitsLinks(count int) bool { return count == c.rows || count == c.links }

// fitsRouters reports whether count could be the number of routers, allowing for some that have no link.
func (c edgeStats) fitsRouters(count int) bool {
	return count == c.routers || count > c.routers && count >= c.highest && count < 2*c.routers
}

// verdict says whether the first row holds counts.
type verdict int

const (
	no verdict = iota
	unsure
	yes
)

// classify decides whether a first row of two or three whole numbers gives the size of the rest.
func (c edgeStats) classify(first []int) verdict {
	routers, links := first[0], first[1]
	exact := routers == c.routers && c.fitsLinks(links) || links == c.routers && c.fitsLinks(routers)
	unlikeLinks := c.otherWidth || c.numbered == 0
	fits := c.fitsLinks(links) && c.fitsRouters(routers) || c.fitsLinks(routers) && c.fitsRouters(links) && unlikeLinks
	// If the routers are numbered 1 to 7, then "7 13" is hardly a link.
	denselyNumbered := c.numbered == c.routers && c.highest < 2*c.routers
	beyond := denselyNumbered && routers >= c.highest && max(routers, links) > c.highest+1
	// Two numbers above rows of three may be the counts of a weighted list that is incomplete.
	aboveWeights := c.otherWidth && c.weighted && len(first) == 2 && routers >= c.highest && links >= routers-1
	switch {
	case c.rows < 2:
		return no
	case len(first) == 3 && routers == links && c.fitsLinks(first[2]) && c.fitsRouters(routers): // Matrix Market
		return yes
	case exact && len(first) == 2, fits && (unlikeLinks || beyond):
		return yes
	case exact, fits, beyond, c.numbered == 0, aboveWeights:
		return unsure
	}
	return no
}

// firstRowIsCounts decides what the row that was held back is, once the rest has been read.
func (r *edgeListReader) firstRowIsCounts() (bool, error) {
	c := r.edgeStats()
	switch c.classify(r.firstRow) {
	case yes:
		r.Remarks = append(r.Remarks, fmt.Sprintf(
			"took line %d for counts of routers and links (if it is a link, add %s)",
			r.firstLine, r.suffix("counts=false")))
		return true, nil
	case unsure:
		cause := fmt.Sprintf("this line may be a link, or count the routers and links, of which %d and %d follow",
			c.routers, c.rows)
		return false, r.refuse(r.firstLine, cause, offer{options: []string{"counts=true", "counts=false"}})
	}
	return false, nil
}

// checkLoneCounts checks that each number on a line of its own above the links counts the routers or the links.
func (r *edgeListReader) checkLoneCounts() error {
	if len(r.loneCounts) == 0 || r.params["counts"] == 1 {
		return nil
	}
	c := r.edgeStats()
	mismatched := func(n int) bool { return !c.fitsLinks(n) && !c.fitsRouters(n) }
	if at := slices.IndexFunc(r.loneCounts, mismatched); at >= 0 {
		cause := fmt.Sprintf("%d stands alone like a count, but %d routers and %d links follow",
			r.loneCounts[at], c.routers, c.rows)
		return r.refuse(r.firstLine, cause, offer{[]string{"counts=true"}, "check whether the file was cut short"})
	}
	r.Remark("took %s above the links for the network's size", len(r.loneCounts), "number")
	return nil
}
