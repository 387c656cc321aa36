package experiment

import (
	"fmt"
	"math"
	"strings"
	"time"

	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

// RouteSettings say where contents are, and how routers reach them. Each is empty at its default.
type RouteSettings struct {
	Convergence Convergence `json:"convergence,omitempty"`
}

var routeOptions = []Option{
	{
		Name: "convergence", Default: "0s", Title: "Convergence of routes",
		Topic: OfNetwork, Affects: Delivery,
		Help: "how long routes take to follow an event, as in 2s, or never",
		Type: names(func(s *Settings) *string { return (*string)(&s.Convergence) }).normalised(normalConvergence),
	},
}

// Convergence is a time, or "never".
type Convergence string

const never = "never"

// Value returns the time. That of "never" is the longest there is.
func (c Convergence) Value() time.Duration {
	if c == never {
		return math.MaxInt64
	}
	return Duration(c).Value()
}

func normalConvergence(text string) (string, error) {
	switch word := strings.ToLower(strings.TrimSpace(text)); word {
	case "", "0":
		return "", nil
	case never:
		return never, nil
	}
	span, err := input.ParseDuration(strings.TrimSpace(text), input.NeedsUnit)
	switch {
	case err != nil:
		return "", fmt.Errorf("%s will not do; give a time with its unit, such as 2s, or never", input.Quote(text))
	case span == 0:
		return "", nil
	}
	return span.String(), nil
}
