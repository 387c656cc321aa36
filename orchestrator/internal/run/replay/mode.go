package replay

import (
	"fmt"
	"strconv"

	"github.com/cachenet/cachenet/internal/spec"
)

// All requests of a window may meet at one router, so they must fit in its PIT.
const maxWindow = 8192

// Mode says when requests are sent. The zero value is paced.
type Mode struct {
	Window   int  // requests outstanding; 0 sends each at its time
	Lockstep bool // also wait for control packets to be handled before each request
}

// ParseMode parses paced, window:N or lockstep.
func ParseMode(text string) (Mode, error) {
	name, args := spec.Split(text)
	switch {
	case name == "window":
		n, err := strconv.Atoi(args)
		if err != nil || n < 1 || n > maxWindow {
			return Mode{}, fmt.Errorf("%q needs the number of outstanding requests, from 1 to %d, as in window:64",
				text, maxWindow)
		}
		return Mode{Window: n}, nil
	case name == "paced" && args == "":
		return Mode{}, nil
	case name == "lockstep" && args == "":
		return Mode{Window: 1, Lockstep: true}, nil
	}
	return Mode{}, spec.Unknown("replay mode", text, []string{"paced", "window:N", "lockstep"})
}

// Paced reports whether requests are sent at their times, over shaped links.
func (m Mode) Paced() bool { return m.Window == 0 }

func (m Mode) String() string {
	switch {
	case m.Paced():
		return "paced"
	case m.Lockstep:
		return "lockstep"
	}
	return "window:" + strconv.Itoa(m.Window)
}
