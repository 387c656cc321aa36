package chart

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"testing"

	"gonum.org/v1/plot"
	"pgregory.net/rapid"
)

func TestSeriesDifferWithoutColour(t *testing.T) {
	marks, looks := map[string]bool{}, map[string]bool{}
	for number := range 70 {
		look := (&Series{Style: number}).style()
		mark := fmt.Sprint(look.shape, look.fill == look.line.Color)
		marks[mark], looks[fmt.Sprint(mark, look.line.Dashes)] = true, true
		if len(marks) != min(number+1, 14) || len(looks) != number+1 {
			t.Fatalf("in grey, series %d looks like an earlier one", number+1)
		}
	}
}

func TestTicksCoverTheValues(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		unit := math.Pow10(rapid.IntRange(-8, 10).Draw(t, "magnitude"))
		low := unit * float64(rapid.IntRange(-999, 999).Draw(t, "low"))
		high := low + unit*float64(rapid.IntRange(1, 999).Draw(t, "span"))
		ticks, labels := roundTicks(low, high, 1), map[string]bool{}
		for _, tick := range ticks {
			labels[tick.Label] = true
		}
		tooNarrow := ticks[0].Value > low+unit/1000 || ticks[len(ticks)-1].Value < high-unit/1000
		if tooNarrow || len(ticks) > 8 || len(labels) < len(ticks) {
			t.Fatalf("from %v to %v: %v", low, high, ticks)
		}
	})
}

func TestNumbers(t *testing.T) {
	for x, want := range map[float64]string{
		0: "0", 7: "7", 0.04567: "0.0457", 20.46: "20.5", 999.6: "1,000", -123456: "-123,456", 1234567: "1,234,567",
	} {
		if got := Number(x); got != want {
			t.Errorf("%v is written %s, not %s", x, got, want)
		}
	}
	if got := fmt.Sprint(roundTicks(0, 0.3, 100)[3].Label, " ", roundTicks(0, 2.4e6, 1)[1].Label); got != "15 0.5M" {
		t.Errorf("the labels are %s", got)
	}
}

func TestPanelsShareAScaleUnlessOneWouldLieFlat(t *testing.T) {
	panel := func(y float64) Panel { return Panel{Series: []Series{{Points: []Point{{Y: y}}}}} }
	for y, want := range map[float64]float64{30: 50, 5: 5, 0: 50} {
		var axis plot.Axis
		(&Chart{Panels: []Panel{panel(y), panel(50)}}).scaleValues(&axis, panel(y))
		if axis.Max != want {
			t.Errorf("beside 50, the scale of %v ends at %v, not %v", y, axis.Max, want)
		}
	}
}

func TestBarsAndWhiskersStandAtTheirValues(t *testing.T) {
	c := Chart{Panels: []Panel{{Series: []Series{{Name: "a", Points: []Point{{Y: 40, Margin: 10}}}}}}}
	svg, err := c.Sheet().SVG()
	if err != nil {
		t.Fatal(err)
	}
	const point = `([\d.]+),[\d.]+`
	pair := func(pattern string) (first, second float64) {
		found := regexp.MustCompile(pattern).FindAllSubmatch(svg, -1)
		if found == nil {
			t.Fatalf("no %s in %s", pattern, svg)
		}
		first, _ = strconv.ParseFloat(string(found[len(found)-1][1]), 64)
		second, _ = strconv.ParseFloat(string(found[len(found)-1][2]), 64)
		return first, second
	}
	zero, end := pair(`d="M` + point + `L` + point + `L[^"]*Z"`)
	from, to := pair(`[\d]M` + point + `L` + point + `"`)
	if got := fmt.Sprintf("%.1f %.1f", 40*(from-zero)/(end-zero), 40*(to-zero)/(end-zero)); got != "30.0 50.0" {
		t.Errorf("the whisker of 40 ± 10 spans %s", got)
	}
}
