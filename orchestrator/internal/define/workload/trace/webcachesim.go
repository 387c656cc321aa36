package trace

import (
	"fmt"

	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

// webcachesim reads the whole numbers "time id size". The LRB simulator's traces add features after them.
type webcachesim struct{ clock clock }

func (w *webcachesim) parse(line []byte, into *Record) (err error) {
	stamp, rest := word(line)
	id, rest := word(rest)
	sent, _ := word(rest)
	if !isDigits(stamp) || !isDigits(id) || !isDigits(sent) {
		return fault(input.Quote(line)+" is not webcachesim's three whole numbers: time, id and size", "correct or remove the line")
	}
	into.Content = id
	if into.Size, err = parseSize(sent); err != nil {
		return err
	}
	into.stamp, err = w.clock.parse(stamp)
	return err
}

// unlikeWebcachesim says what speaks against reading a grid as time, id and size, or nothing.
func (g grid) unlikeWebcachesim() string {
	const widest = 10
	times, ids, sizes := g.column(0), g.column(1), g.column(2)
	switch {
	case g.width > widest:
		return "the rows are too long for time, id and size"
	case ids.distinct() < 2:
		return "as time, id and size they would ask for one content only"
	case !times.rises():
		return "column 1 does not rise as times do"
	}
	for at := 2; at < g.width; at++ {
		if g.column(at).most(isDate) && !times.most(isDate) && (at == 2 || sizes.most(isRating)) {
			return fmt.Sprintf("column %d looks like the time, and column 1 does not", at+1)
		}
	}
	// Sizes that change are odd but possible. Ratings, or the contents that a few nodes ask for, are likelier.
	const fewNodes = 16
	likeContents := sizes.distinct() > ids.distinct() && (ids.distinct() <= fewNodes || 4*sizes.distinct() <= 3*len(sizes))
	if changesOften(ids, sizes) && (sizes.most(isRating) || likeContents) {
		return "column 3 is unlike a size, since it changes while column 2 stays the same"
	}
	return ""
}

func changesOften(ids, sizes series) bool {
	const enough = 10
	last, repeats, changes := map[float64]float64{}, 0, 0
	for i, id := range ids {
		if size, seen := last[id]; seen {
			if repeats++; size != sizes[i] {
				changes++
			}
		}
		last[id] = sizes[i]
	}
	return repeats >= enough && 2*changes > repeats
}
