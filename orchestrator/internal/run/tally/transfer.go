package tally

import (
	"github.com/cachenet/cachenet/internal/node/control"
)

// Downloads counts whole objects, or a video's chunks.
type Downloads struct {
	Failed uint64
	// These are of the downloads that ended whole.
	Bytes uint64
	Times Histogram
}

// Add counts a Downloaded event.
func (d *Downloads) Add(e *control.Event) {
	if e.Outcome == control.Failed {
		d.Failed++
		return
	}
	d.Bytes += uint64(e.Size)
	d.Times.Add(e.Time)
}

func (d *Downloads) subtract(earlier *Downloads) {
	d.Failed -= earlier.Failed
	d.Bytes -= earlier.Bytes
	d.Times.subtract(&earlier.Times)
}

// Video is what the viewers saw.
type Video struct {
	Started, Ended, Switches uint64
	// These are seconds, summed over the viewers.
	Startup, Stalled, Played float64
	Kilobits                 float64 // that were played
}

// Add counts one of a player's events.
func (v *Video) Add(e *control.Event) {
	seconds := e.Time.Seconds()
	switch e.Kind {
	case control.Started:
		v.Started++
		v.Startup += seconds
	case control.Stalled:
		v.Stalled += seconds
	case control.Played:
		v.Played += seconds
		v.Kilobits += seconds * float64(e.Size)
	case control.Switched:
		v.Switches++
	case control.Done:
		v.Ended++
	}
}

func (v *Video) subtract(earlier *Video) {
	v.Started -= earlier.Started
	v.Ended -= earlier.Ended
	v.Switches -= earlier.Switches
	v.Startup -= earlier.Startup
	v.Stalled -= earlier.Stalled
	v.Played -= earlier.Played
	v.Kilobits -= earlier.Kilobits
}
