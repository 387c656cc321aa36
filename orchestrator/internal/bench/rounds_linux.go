package main

import (
	"fmt"
	"slices"
)

// rounds holds one figure from each round.
type rounds []float64

func (r rounds) median() float64 { return slices.Sorted(slices.Values(r))[len(r)/2] }

// show gives the median, and the range in brackets.
func (r rounds) show(decimals int) string {
	if len(r) == 0 {
		return ""
	}
	return fmt.Sprintf("%.*f (%.*f to %.*f)", decimals, r.median(), decimals, slices.Min(r), decimals, slices.Max(r))
}

// ratio is the median of the ratios within each round. Other work on the host slows whole rounds,
// so a ratio of two medians could compare a slow round with a fast one.
func (r rounds) ratio(other rounds) float64 {
	ratios := make(rounds, len(r))
	for i := range r {
		ratios[i] = r[i] / other[i]
	}
	return ratios.median()
}

// over shows the ratio, if both were measured.
func (r rounds) over(other rounds) string {
	if len(r) == 0 || len(other) == 0 {
		return ""
	}
	return fmt.Sprintf("%.2f", r.ratio(other))
}
