package workload

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// checkFit fails if a chi-squared test rejects the weights at the 0.01% level.
func checkFit(t *testing.T, what string, observed, weights []float64) {
	t.Helper()
	expected := make([]float64, len(weights))
	for i, weight := range weights {
		expected[i] = weight / sum(weights) * sum(observed)
	}
	p := distuv.ChiSquared{K: float64(len(weights) - 1)}.Survival(stat.ChiSquare(observed, expected))
	if p < 1e-4 || math.IsNaN(p) {
		t.Errorf("%s: p = %g\nobserved %.0f\nexpected %.0f", what, p, observed, expected)
	}
}

// With a head of 0 or 1 nearly every draw goes through rejection, where the curve is steep enough for it to matter.
func TestZipfFollowsItsLaw(t *testing.T) {
	const catalog, draws = 12, 60_000
	laws := []struct{ alpha, plateau float64 }{{0, 0}, {0.8, 0}, {1, 0}, {1 + 1e-13, 0}, {3, 0}, {0.7, 5}, {6, 2.5}}
	for _, law := range laws {
		for _, head := range []int64{0, 1, catalog} {
			z, source := newZipf(catalog, law.alpha, law.plateau, head), newSource(1, "test")
			observed, weights := make([]float64, catalog), make([]float64, catalog)
			for range draws {
				observed[z.draw(source)-1]++
			}
			for i := range weights {
				weights[i] = math.Pow(float64(i+1)+law.plateau, -law.alpha)
			}
			checkFit(t, t.Name(), observed, weights)
		}
	}
}

// harmonic sums (k+plateau)^-alpha over k = from..to-1, by closed forms or, for from of 1000 or more, Euler-Maclaurin.
func harmonic(from, to, alpha, plateau float64) float64 {
	a, b := from+plateau, to+plateau
	switch {
	case alpha == 1:
		return mathext.Digamma(b) - mathext.Digamma(a)
	case alpha > 1:
		return mathext.Zeta(alpha, a) - mathext.Zeta(alpha, b)
	case from < 1000:
		return math.Pow(a, -alpha) + harmonic(from+1, to, alpha, plateau)
	}
	return (math.Pow(b, 1-alpha)-math.Pow(a, 1-alpha))/(1-alpha) + (math.Pow(a, -alpha)-math.Pow(b, -alpha))/2
}

func TestZipfOnHugeCatalogues(t *testing.T) {
	for _, law := range []struct{ catalog, alpha, plateau float64 }{
		{1e8, 0.8, 0}, {1e8, 1, 0}, {1e8, 1.2, 50}, {MaxCatalog, 0.9, 0},
	} {
		edges := []float64{1, 1000, maxTableRanks + 1, 1e5, 1e6, 1e7, law.catalog / 2, law.catalog + 1}
		z, source := newZipf(int64(law.catalog), law.alpha, law.plateau, maxTableRanks), newSource(1, "test")
		observed, weights := make([]float64, len(edges)-1), make([]float64, len(edges)-1)
		for range 200_000 {
			bin := 0
			for rank := float64(z.draw(source)); rank >= edges[bin+1]; {
				bin++
			}
			observed[bin]++
		}
		for i := range weights {
			weights[i] = harmonic(edges[i], edges[i+1], law.alpha, law.plateau)
		}
		checkFit(t, t.Name(), observed, weights)
	}
}

func TestZipfSurvivesExtremeLaws(t *testing.T) {
	for _, alpha := range []float64{0, 1e-300, 1, 60, 1e6, math.MaxFloat64} {
		for _, plateau := range []float64{0, 1e9, maxPlateau} {
			z, source := newZipf(MaxCatalog, alpha, plateau, 100), newSource(1, "test")
			for range 1000 {
				if rank := z.draw(source); rank < 1 || rank > MaxCatalog || rank > 1 && alpha >= 60*(1+plateau) {
					t.Fatalf("alpha %g, plateau %g: drew rank %d", alpha, plateau, rank)
				}
			}
		}
	}
}
