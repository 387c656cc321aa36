package transfer

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

// These limits keep a chunk under 2 GB, and a bitrate under 2^32 segments.
const (
	maxKbps            = 100_000
	minSpan            = 100 * time.Millisecond
	maxChunk, maxVideo = time.Minute, 6 * time.Hour
)

var ruleNames = []string{control.ByThroughput: "throughput", control.ByBuffer: "buffer"}

var defaultVideo = control.Video{
	Ladder: [control.MaxBitrates]uint32{400, 1000, 2500, 5000},
	Length: time.Minute,
	Chunk:  2 * time.Second,
	Buffer: 20 * time.Second,
}

// ParseVideo reads RULE[:key=value,…]. It returns nil for none.
// Watch is the mean time after which a viewer leaves, or 0 if all stay to the end.
func ParseVideo(text string) (*control.Video, error) {
	rule, args, err := splitName("rule", text, ruleNames)
	if rule < 0 {
		return nil, err
	}
	v := new(defaultVideo)
	v.Rule = control.BitrateRule(rule)
	err = setParams(args, []param{
		{"ladder", func(text string) error { return parseLadder(v, text) }},
		{"length", span(&v.Length, maxVideo)},
		{"chunk", span(&v.Chunk, maxChunk)},
		{"buffer", span(&v.Buffer, maxVideo)},
		{"watch", span(&v.Watch, maxVideo)},
	})
	if err == nil && v.Buffer < 2*v.Chunk {
		err = fmt.Errorf("the buffer must hold two chunks; give buffer=%s or more", 2*v.Chunk)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", ruleNames[rule], err)
	}
	return v, nil
}

func span(field *time.Duration, longest time.Duration) func(string) error {
	return func(text string) (err error) {
		*field, err = input.ParseDuration(text, input.NeedsUnit)
		if err == nil && (*field < minSpan || *field > longest) {
			return fmt.Errorf("%s will not do; give %s to %s", input.Quote(text), minSpan, longest)
		}
		return err
	}
}

func parseLadder(v *control.Video, text string) error {
	steps := strings.Split(strings.ReplaceAll(text, "/s", "ps"), "/")
	if len(steps) > control.MaxBitrates {
		return fmt.Errorf("it has %d bitrates; give up to %d", len(steps), control.MaxBitrates)
	}
	clear(v.Ladder[:])
	for i, step := range steps {
		bits, err := input.ParseBandwidth(strings.ReplaceAll(step, "bitps", "bps"))
		kbps := math.Round(bits / 1000)
		switch {
		case err != nil:
			return fmt.Errorf("%w; separate the bitrates with slashes, as in 400kbps/1Mbps/2.5Mbps", err)
		case kbps < 1 || kbps > maxKbps:
			return fmt.Errorf("%s will not do; give 1kbps to 100Mbps (a bare number is Mbit/s)", input.Quote(step))
		case i > 0 && uint32(kbps) <= v.Ladder[i-1]:
			return errors.New("the bitrates must rise; list them from the lowest (a bare number is Mbit/s)")
		}
		v.Ladder[i] = uint32(kbps)
	}
	return nil
}

// NormalizeVideo checks a value of --video and returns its canonical spelling, which is "" for none.
func NormalizeVideo(text string) (string, error) {
	v, err := ParseVideo(text)
	if v == nil {
		return "", err
	}
	var args, steps []string
	for _, kbps := range v.Bitrates() {
		steps = append(steps, fmt.Sprint(float64(kbps)/1000))
	}
	if !slices.Equal(v.Bitrates(), defaultVideo.Bitrates()) {
		args = append(args, "ladder="+strings.Join(steps, "/")+"Mbps")
	}
	addSpan := func(key string, value, usual time.Duration) {
		if value != usual {
			args = append(args, fmt.Sprint(key, "=", value.Seconds(), "s"))
		}
	}
	addSpan("length", v.Length, defaultVideo.Length)
	addSpan("chunk", v.Chunk, defaultVideo.Chunk)
	addSpan("buffer", v.Buffer, defaultVideo.Buffer)
	addSpan("watch", v.Watch, defaultVideo.Watch)
	return join(ruleNames[v.Rule], args), nil
}
