package chart

import (
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"

	"github.com/cachenet/cachenet/orchestrator/internal/show/report/sheet"
)

func eachPoint(panels []Panel, visit func(Point)) {
	for _, panel := range panels {
		for _, s := range panel.Series {
			for _, point := range s.Points {
				visit(point)
			}
		}
	}
}

// valueRange starts bars and timelines at 0, and lets the others fill their frame. The wide interval
// of a few seeds is cut off where it leaves what the metric can be.
func (c *Chart) valueRange(panels ...Panel) (low, high float64) {
	low, high = math.Inf(1), math.Inf(-1)
	eachPoint(panels, func(p Point) {
		bottom, top := p.Y-p.Margin, p.Y+p.Margin
		if p.Y >= 0 {
			bottom = max(bottom, 0)
		}
		if c.Percent && p.Y <= 1 {
			top = min(top, 1)
		}
		low, high = min(low, bottom), max(high, top)
	})
	if len(c.Ticks) == 0 || low < high/3 || high-low <= 1e-6*math.Abs(high) {
		return min(low, 0), max(high, 0)
	}
	return low, high
}

// scaleValues gives all panels one scale, unless that would press one of them flat against 0.
func (c *Chart) scaleValues(axis *plot.Axis, panel Panel) {
	const minShare = 0.3
	low, high := c.valueRange(c.Panels...)
	flattened := func(p Panel) bool {
		_, top := c.valueRange(p)
		return top > 0 && top < minShare*high
	}
	if slices.ContainsFunc(c.Panels, flattened) {
		low, high = c.valueRange(panel)
	}
	scale := 1.0
	if c.Percent {
		scale = 100
	}
	ticks := roundTicks(low, high, scale)
	setTicks(axis, ticks)
}

// setTicks makes an axis reach from its first tick to its last.
func setTicks(axis *plot.Axis, ticks plot.ConstantTicks) {
	axis.Min, axis.Max = ticks[0].Value, ticks[len(ticks)-1].Value
	axis.Tick.Marker = ticks
}

// Step returns the smallest of 1, 2 and 5 times a power of ten that is no less than x.
func Step(x float64) float64 {
	magnitude := math.Pow(10, math.Floor(math.Log10(x)))
	for _, factor := range []float64{1, 2, 5} {
		if factor*magnitude >= x*(1-1e-9) {
			return factor * magnitude
		}
	}
	return 10 * magnitude
}

// roundTicks covers low to high in round steps. The labels are scale times the values.
func roundTicks(low, high, scale float64) (ticks plot.ConstantTicks) {
	const maxSteps, slack = 6, 1e-9
	if high <= low {
		high = low + 1
	}
	step := Step((high - low) / maxSteps)
	first := math.Floor(low/step + slack)
	for i := 0.0; i <= maxSteps+2 && (i < 2 || first+i <= math.Ceil(high/step-slack)); i++ {
		value := (first + i) * step
		ticks = append(ticks, plot.Tick{Value: value, Label: brief(value*scale, high*scale)})
	}
	return ticks
}

// brief writes a number in the unit that suits the largest on its axis.
func brief(x, largest float64) string {
	unit := ""
	for _, larger := range []string{"k", "M", "G", "T"} {
		if largest < 10_000 && (unit == "" || largest < 1000) || x == 0 {
			break
		}
		x /= 1000
		largest /= 1000
		unit = larger
	}
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'g', 9, 64), 64) // without rounding errors
	return strconv.FormatFloat(x+0, 'f', -1, 64) + unit
}

// logarithmic reports whether the swept values span decades, and crowd at the low end.
func (c *Chart) logarithmic() bool {
	const decades = 50
	if len(c.Ticks) < 3 {
		return false
	}
	low, middle, high := c.Ticks[0].X, c.Ticks[len(c.Ticks)/2].X, c.Ticks[len(c.Ticks)-1].X
	return low > 0 && high >= decades*low && middle < high/3
}

// scaleSwept names the swept values that there is room for.
func (c *Chart) scaleSwept(axis *plot.Axis, width vg.Length) {
	const padding, valueAxis = 0.04, 25
	if len(c.Ticks) == 0 {
		var high float64
		eachPoint(c.Panels, func(p Point) { high = max(high, p.X) })
		ticks := roundTicks(0, high, 1)
		axis.Min = 0
		axis.Max = max(high*(1+padding/2), ticks[1].Value)
		axis.Tick.Marker = ticks
		return
	}
	low, high := c.Ticks[0].X, c.Ticks[len(c.Ticks)-1].X
	if c.logarithmic() {
		room := math.Pow(high/low, padding)
		axis.Min = low / room
		axis.Max = high * room
		axis.Scale = plot.LogScale{}
	} else {
		axis.Min, axis.Max = low-padding*(high-low), high+padding*(high-low)
	}
	var ticks plot.ConstantTicks
	free := vg.Length(math.Inf(-1))
	for _, tick := range c.Ticks {
		name := brief(tick.X, tick.X)
		at, half := vg.Length(axis.Norm(tick.X))*(width-valueAxis), axis.Tick.Label.Width(name)/2+1.5
		if at-half < free {
			name = ""
		} else {
			free = at + half
		}
		ticks = append(ticks, plot.Tick{Value: tick.X, Label: name})
	}
	axis.Tick.Marker = ticks
}

// scaleAcross lets the marks of a scatter plot fill its width.
func (c *Chart) scaleAcross(axis *plot.Axis) {
	low, high := math.Inf(1), math.Inf(-1)
	eachPoint(c.Panels, func(p Point) { low, high = min(low, p.X), max(high, p.X) })
	setTicks(axis, roundTicks(low, high, 1))
}

// nameRows puts the first name at the top: row i lies at -i.
func nameRows(axis *plot.Axis, names []string) {
	var ticks plot.ConstantTicks
	for i, name := range names {
		ticks = append(ticks, plot.Tick{Value: -float64(i), Label: sheet.Fit(name, fontSize, widestName) + " "})
	}
	axis.Min = 0.5 - float64(len(names))
	axis.Max = 0.5
	axis.Tick.Marker = ticks
	axis.Tick.Length, axis.Tick.Label.Font.Size = 0, fontSize
}

// Number writes a value to about three figures, and a large one in full with its thousands apart.
func Number(x float64) string {
	decimals := 0
	if size := math.Abs(x); size < 100 && x != math.Trunc(x) {
		decimals = min(6, 2-int(math.Floor(math.Log10(size))))
	}
	digits := strconv.FormatFloat(x, 'f', decimals, 64)
	for at := len(digits) - 3; decimals == 0 && at > 0 && digits[at-1] != '-'; at -= 3 {
		digits = digits[:at] + "," + digits[at:]
	}
	return digits
}

// Percent writes a share, with a second decimal if it is below 1%.
func Percent(share float64) string {
	if share != 0 && math.Abs(share) < 0.01 {
		return strconv.FormatFloat(100*share, 'f', 2, 64) + "%"
	}
	return strconv.FormatFloat(100*share, 'f', 1, 64) + "%"
}
