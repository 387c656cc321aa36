package trace

import (
	"slices"

	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

// MovieLens publishes "user, movie, rating, time" with tabs (u.data), with :: (ratings.dat), and as CSV with a header.
// Each rating stands for one request by the user for the movie. All three are read as tables.

// movieLensColumns adds the columns of ratings to the user's choices.
func (s sample) movieLensColumns(c columns) columns {
	if heading := s.movieHeading(); heading != "" {
		c.names[contentRole] = heading
		return c
	}
	c.numbers[clientRole], c.numbers[contentRole] = 1, 2
	if !c.ignored[timeRole] {
		c.numbers[timeRole] = 4
	}
	return c
}

// movieHeading returns the heading of the movie column, or "" if there is none.
// The header must also name a user, which tells ratings from a mere list of movies.
func (s sample) movieHeading() string {
	for _, heading := range []string{"movieId", "movie"} {
		var c columns
		c.names[contentRole] = heading
		h, found := s.findHeader(c)
		rated := slices.ContainsFunc(h.headings, func(cell string) bool { return input.HeaderKey(cell) == "rating" })
		if found && c.headingsFor(clientRole, h.headings) != nil && (rated || heading == "movieId") {
			return heading
		}
	}
	return ""
}

func (g grid) isMovieLens() bool {
	if g.width != 4 {
		return false
	}
	users, movies := g.column(0), g.column(1)
	isID := func(n float64) bool { return isWhole(n) && n < year1990 }
	hasIDs := users.mostly(isID) && movies.mostly(isID) && movies.distinct() > 1
	return hasIDs && g.column(2).mostly(isRating) && g.column(3).mostly(isDate)
}
