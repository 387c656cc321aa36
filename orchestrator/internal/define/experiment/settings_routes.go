package experiment

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/cachenet/cachenet/internal/node/forwarder"
	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

// RouteSettings say where contents are, and how routers reach them. Each is empty at its default.
type RouteSettings struct {
	Replicas    string      `json:"replicas,omitempty"`
	Forwarding  string      `json:"forwarding,omitempty"`
	Convergence Convergence `json:"convergence,omitempty"`
}

var routeOptions = []Option{
	{
		Name: "replicas", Default: "1", Title: "Replicas",
		Topic: OfNetwork, Affects: Routes,
		Help: "at how many of the origins each content is: a number, or all",
		Type: names(func(s *Settings) *string { return &s.Replicas }).normalised(normalReplicas),
	},
	{
		Name: "forwarding", Default: forwardings[0], Title: "Forwarding",
		Topic: OfNetwork, Affects: Routes,
		Help: "how a router uses its next hops",
		Type: names(func(s *Settings) *string { return &s.Forwarding }).among(forwardings).normalised(normalForwarding),
	},
	{
		Name: "convergence", Default: "0s", Title: "Convergence of routes",
		Topic: OfNetwork, Affects: Delivery,
		Help: "how long routes take to follow an event, as in 2s, or never",
		Type: names(func(s *Settings) *string { return (*string)(&s.Convergence) }).normalised(normalConvergence),
	},
}

var forwardings = []string{
	"shortest", string(forwarder.BestRoute), string(forwarder.Multicast), string(forwarder.Balance),
}

func normalForwarding(text string) (string, error) {
	switch word := strings.ToLower(strings.TrimSpace(text)); {
	case word == "" || word == forwardings[0]:
		return "", nil
	case slices.Contains(forwardings, word):
		return word, nil
	}
	return "", spec.Unknown("kind of forwarding", text, forwardings)
}

// AllReplicas is the value of --replicas that puts every content at every origin.
const AllReplicas = "all"

func normalReplicas(text string) (string, error) {
	word := strings.ToLower(strings.TrimSpace(text))
	if word == "" || word == AllReplicas {
		return word, nil
	}
	count, err := ParseWhole(word, 1, math.MaxInt32)
	switch {
	case err != nil:
		return "", fmt.Errorf("%s will not do; give a number of origins from 1, or all", input.Quote(text))
	case count == 1:
		return "", nil
	}
	return strconv.FormatInt(count, 10), nil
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
