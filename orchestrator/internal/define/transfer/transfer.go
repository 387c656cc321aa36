// Package transfer reads the values of --transfer and --video.
package transfer

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/cachenet/cachenet/internal/node/content"
	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

// None is the default of both settings.
const None = "none"

const (
	defaultWindow = 8
	maxWindow     = 8192
	minSegment    = 100
)

var congestionNames = []string{control.Cubic: "cubic", control.AIMD: "aimd", control.Fixed: "fixed"}

// Parse reads NAME[:key=value,…]. It returns nil for none.
func Parse(text string) (*control.Transfer, error) {
	kind, args, err := splitName("transfer", text, congestionNames)
	if kind < 0 {
		return nil, err
	}
	t := &control.Transfer{Congestion: control.Congestion(kind), Segment: content.MaxPayload}
	params := []param{{"segment", func(text string) error { return parseSegment(t, text) }}}
	if t.Congestion == control.Fixed {
		t.Window = defaultWindow
		params = append(params, param{"window", func(text string) error { return parseWindow(t, text) }})
	}
	if err := setParams(args, params); err != nil {
		return nil, fmt.Errorf("%s: %w", congestionNames[kind], err)
	}
	return t, nil
}

func parseSegment(t *control.Transfer, text string) error {
	size, err := input.ParseBytes(text)
	if err == nil && (size < minSegment || size > content.MaxPayload) {
		return fmt.Errorf("%s will not do; give %dB to %dB", input.Quote(text), minSegment, content.MaxPayload)
	}
	t.Segment = uint32(size)
	return err
}

func parseWindow(t *control.Transfer, text string) error {
	window, err := strconv.Atoi(text)
	if err != nil || window < 1 || window > maxWindow {
		return fmt.Errorf("%s will not do; give 1 to %d segments", input.Quote(text), maxWindow)
	}
	t.Window = uint32(window)
	return nil
}

// Normalize checks a value of --transfer and returns its canonical spelling, which is "" for none.
func Normalize(text string) (string, error) {
	t, err := Parse(text)
	if t == nil {
		return "", err
	}
	var args []string
	if t.Congestion == control.Fixed {
		args = append(args, fmt.Sprint("window=", t.Window))
	}
	if t.Segment != content.MaxPayload {
		args = append(args, fmt.Sprint("segment=", t.Segment, "B"))
	}
	return join(congestionNames[t.Congestion], args), nil
}

// splitName returns the index of the text's name. That is -1 for none, and with an error.
func splitName(what, text string, names []string) (index int, args string, err error) {
	name, args := spec.Split(text)
	index = slices.Index(names, name)
	isNone := (name == "" || name == None) && args == ""
	if index < 0 && !isNone {
		err = spec.Unknown(what, text, append(slices.Clone(names), None))
	}
	return index, args, err
}

func join(name string, args []string) string {
	return strings.TrimSuffix(name+":"+strings.Join(args, ","), ":")
}

// param is a key whose value has a unit or is a list, which a spec.Param cannot hold.
type param struct {
	key string
	set func(text string) error
}

func setParams(args string, params []param) error {
	var keys, given []string
	for _, p := range params {
		keys = append(keys, p.key)
	}
	for arg := range strings.FieldsFuncSeq(args, func(r rune) bool { return r == ',' }) {
		key, text, isPair := strings.Cut(arg, "=")
		key = strings.ToLower(strings.TrimSpace(key))
		at := slices.Index(keys, key)
		switch {
		case !isPair:
			return fmt.Errorf("%s is not key=value; the keys are %s", input.Quote(arg), strings.Join(keys, ", "))
		case at < 0:
			return spec.Unknown("parameter", key, keys)
		case slices.Contains(given, key):
			return fmt.Errorf("%s is given twice; keep one", key)
		}
		if err := params[at].set(strings.TrimSpace(text)); err != nil {
			return fmt.Errorf("%s: %w", key, err)
		}
		given = append(given, key)
	}
	return nil
}
