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

// movieHeading returns the heading of the movies in a header that also names a user, which a list of movies does not.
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
	return users.most(isID) && movies.most(isID) && movies.distinct() > 1 && g.column(2).most(isRating) && g.column(3).most(isDate)
}
