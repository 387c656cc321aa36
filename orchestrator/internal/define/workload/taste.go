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

// Taste is a popularity law and the consumers that follow it.
type Taste struct {
	Law
	Consumers []int // indexes into Config.Consumers
	catalog   int64
	top       float64 // the share of rank 1
}

// Tastes groups the consumers of a generated workload by their laws.
func (c Config) Tastes() (all []Taste) {
	for consumer := range c.Consumers {
		law := Law{Alpha: c.Alpha, Plateau: c.Plateau}
		if len(c.ConsumerLaws) > 0 {
			law = c.ConsumerLaws[consumer]
		}
		at := slices.IndexFunc(all, func(t Taste) bool { return t.Law == law })
		if at < 0 {
			at = len(all)
			all = append(all, Taste{Law: law, catalog: c.Catalog})
		}
		all[at].Consumers = append(all[at].Consumers, consumer)
	}
	return all
}

// Content returns the content of a rank. Both count from 1.
func (t *Taste) Content(rank int64) int64 { return (rank-1+t.Offset)%t.catalog + 1 }

// Rank is the inverse of Content.
func (t *Taste) Rank(content int64) int64 { return (content-1-t.Offset+t.catalog)%t.catalog + 1 }

// Share returns the share of these consumers' requests that a rank gets.
func (t *Taste) Share(rank int64) float64 {
	if t.top == 0 {
		z := zipf{catalog: t.catalog, head: min(maxTableRanks, t.catalog), alpha: t.Alpha, plateau: t.Plateau}
		t.top = 1 / sum(z.weights())
	}
	return t.top * math.Pow((1+t.Plateau)/(float64(rank)+t.Plateau), t.Alpha)
}
