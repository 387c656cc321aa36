package experiment

import (
	"math"
)

// ReplaySettings say how the requests are sent.
type ReplaySettings struct {
	Replay       string   `json:"replay"`
	WarmupReplay string   `json:"warmup_replay,omitempty"`
	Speed        float64  `json:"speed"`
	Timeout      Duration `json:"timeout"`
	Retries      int64    `json:"retries"`
	Samples      int64    `json:"samples"`
}

var replayOptions = []Option{
	{
		Name: "replay", Default: "paced", Title: "Replay mode",
		Topic: OfReplay, Affects: Delivery, Common: true, Defining: true, InLab: LabReplay,
		Help: "when requests are sent: paced, window:N or lockstep",
		Type: text(func(s *Settings) *string { return &s.Replay }),
	},
	{
		Name: "warmup-replay", Title: "Replay mode of the warm-up",
		Topic: OfReplay, Affects: Delivery,
		Help: "how a paced run sends its warm-up: window:N or lockstep go at the machine's speed (default: paced)",
		Type: text(func(s *Settings) *string { return &s.WarmupReplay }),
	},
	{
		Name: "speed", Default: "1", Title: "Speed of the replay",
		Topic: OfReplay, Affects: Delivery,
		Help: "how many times faster than its timestamps a paced run goes",
		Type: number(func(s *Settings) *float64 { return &s.Speed }, 1e-6, 1e9),
	},
	{
		Name: "timeout", Title: "Timeout",
		Topic: OfReplay, Affects: Delivery,
		Help: "when a consumer asks again (default: 1s, 4s with --transfer, or four of the longest round trips)",
		Type: duration(func(s *Settings) *Duration { return &s.Timeout }, 1, false),
	},
	{
		Name: "retries", Default: "15", Title: "Retransmissions allowed",
		Topic: OfReplay, Affects: Delivery,
		Help: "how often a consumer asks again before the request fails",
		Type: whole(func(s *Settings) *int64 { return &s.Retries }, 0, math.MaxUint8),
	},
	{
		Name: "samples", Default: "20", Title: "Points of the timeline",
		Topic: OfResults, Affects: Measuring,
		Help: "the points of the timeline",
		Type: whole(func(s *Settings) *int64 { return &s.Samples }, 0, 10_000),
	},
}
