package workload

import (
	"math"
	"slices"
)

// Law is a Zipf-Mandelbrot popularity law. Rank k has the weight (k+Plateau)^-Alpha,
// and belongs to content k+Offset, modulo the catalogue.
type Law struct {
	Alpha, Plateau float64
	Offset         int64
}

// PopularityGroup is a popularity law and the consumers that follow it.
type PopularityGroup struct {
	Law
	Consumers []int // indexes into Config.Consumers
	catalog   int64
	top       float64 // the share of rank 1
}

// PopularityGroups groups the consumers of a generated workload by their laws.
func (c Config) PopularityGroups() (all []PopularityGroup) {
	for consumer := range c.Consumers {
		law := Law{Alpha: c.Alpha, Plateau: c.Plateau}
		if len(c.ConsumerLaws) > 0 {
			law = c.ConsumerLaws[consumer]
		}
		at := slices.IndexFunc(all, func(g PopularityGroup) bool { return g.Law == law })
		if at < 0 {
			at = len(all)
			all = append(all, PopularityGroup{Law: law, catalog: c.Catalog})
		}
		all[at].Consumers = append(all[at].Consumers, consumer)
	}
	return all
}

// Content returns the content of a rank. Both count from 1.
func (g *PopularityGroup) Content(rank int64) int64 { return (rank-1+g.Offset)%g.catalog + 1 }

// Rank is the inverse of Content.
func (g *PopularityGroup) Rank(content int64) int64 {
	return (content-1-g.Offset+g.catalog)%g.catalog + 1
}

// Share returns the share of these consumers' requests that a rank gets.
func (g *PopularityGroup) Share(rank int64) float64 {
	if g.top == 0 {
		z := zipf{catalog: g.catalog, head: min(maxTableRanks, g.catalog), alpha: g.Alpha, plateau: g.Plateau}
		g.top = 1 / sum(z.weights())
	}
	return g.top * math.Pow((1+g.Plateau)/(float64(rank)+g.Plateau), g.Alpha)
}
