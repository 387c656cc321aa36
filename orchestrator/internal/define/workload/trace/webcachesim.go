package trace

import (
	"fmt"
	"time"

	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

// webcachesim reads the whole numbers "time id size". The LRB simulator's traces add features after them.
type webcachesim struct{ timeParser timeParser }

func (w *webcachesim) parse(line []byte, into *Record) (err error) {
	stamp, rest := cutWord(line)
	id, rest := cutWord(rest)
	sent, _ := cutWord(rest)
	if !isDigits(stamp) || !isDigits(id) || !isDigits(sent) {
		return inputError(
			input.Quote(line)+" is not webcachesim's three whole numbers: time, id and size",
			"correct or remove the line",
		)
	}
	into.Content = id
	into.Size, err = parseSize(sent)
	if err != nil {
		return err
	}
	into.stamp, err = w.timeParser.parse(stamp)
	return err
}

func isWebcachesim(line []byte) bool {
	parser := webcachesim{timeParser: timeParser{unit: time.Second, diagnostics: &diagnostics{}}}
	return parser.parse(line, &Record{}) == nil
}

// unlikeWebcachesim returns the reason why a grid cannot be read as time, id and size, or "" if it can.
func (g grid) unlikeWebcachesim() string {
	const maxWidth = 10
	times := g.column(0)
	ids := g.column(1)
	sizes := g.column(2)
	switch {
	case g.width > maxWidth:
		return "the rows are too long for time, id and size"
	case ids.distinct() < 2:
		return "as time, id and size they would ask for one content only"
	case !times.rises():
		return "column 1 does not rise as times do"
	}
	for at := 2; at < g.width; at++ {
		if g.column(at).mostly(isDate) && !times.mostly(isDate) && (at == 2 || sizes.mostly(isRating)) {
			return fmt.Sprintf("column %d looks like the time, and column 1 does not", at+1)
		}
	}
	// Sizes that change are odd but possible. Ratings, or the contents that a few nodes ask for, are likelier.
	const fewNodes = 16
	manyRepeats := 4*sizes.distinct() <= 3*len(sizes)
	likeContents := sizes.distinct() > ids.distinct() && (ids.distinct() <= fewNodes || manyRepeats)
	if changesOften(ids, sizes) && (sizes.mostly(isRating) || likeContents) {
		return "column 3 is unlike a size, since it changes while column 2 stays the same"
	}
	return ""
}

// changesOften reports whether most repeated ids come with another size than the time before.
func changesOften(ids, sizes series) bool {
	const enough = 10
	last := map[float64]float64{}
	var repeats, changes int
	for i, id := range ids {
		if size, seen := last[id]; seen {
			repeats++
			if size != sizes[i] {
				changes++
			}
		}
		last[id] = sizes[i]
	}
	return repeats >= enough && 2*changes > repeats
}
