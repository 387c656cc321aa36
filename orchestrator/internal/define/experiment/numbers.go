package experiment

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode"

	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

const (
	maxRequests = 1e12
	maxSeed     = 1 << 53 // what any reader of JSON holds exactly
)

func number(field func(*Settings) *float64, low, high float64) Type {
	return Type{
		Kind: Number, Min: low, Max: high, numberField: true, decimal: true,
		get: func(s *Settings) value { return value{formatNumber(*field(s))} },
		set: func(s *Settings, v value) (err error) {
			*field(s), err = parseNumber(v[0], low, high)
			return err
		},
	}
}

// shareNumber is a share that is saved as a number.
func shareNumber(field func(*Settings) *float64) Type {
	t := number(field, 0, 1)
	t.Kind = Part
	t.set = func(s *Settings, v value) (err error) {
		*field(s), err = input.ParseFraction(v[0])
		return err
	}
	return t
}

func whole(field func(*Settings) *int64, low, high float64) Type {
	return Type{
		Kind: Whole, Min: low, Max: high, numberField: true,
		get: func(s *Settings) value { return value{strconv.FormatInt(*field(s), 10)} },
		set: func(s *Settings, v value) (err error) {
			*field(s), err = ParseWhole(v[0], low, high)
			return err
		},
	}
}

// requestCount is a number of requests, which a quick run cuts in proportion.
func requestCount(field func(*Settings) *int64, low float64) Type {
	t := whole(field, low, maxRequests)
	t.requests = field
	return t
}

// byteCount is a size that is saved as a number of bytes.
func byteCount(field func(*Settings) *int64, low, high float64) Type {
	t := whole(field, low, high)
	setBare := t.set
	t.Kind = Size
	t.decimal = true
	t.set = func(s *Settings, v value) error {
		if !strings.ContainsFunc(v[0], unicode.IsDigit) || !input.HasByteUnit(v[0]) {
			return setBare(s, v)
		}
		bytes, err := input.ParseBytes(v[0])
		if err == nil && (float64(bytes) < low || float64(bytes) > high) {
			return fmt.Errorf("%s will not do; give from %.0f to %.0f bytes", input.Quote(v[0]), low, high)
		}
		*field(s) = bytes
		return err
	}
	return t
}

func formatNumber(n float64) string { return strconv.FormatFloat(n, 'f', -1, 64) }

func parseNumber(text string, low, high float64) (float64, error) {
	if err := input.RefuseAmbiguousComma(text); err != nil {
		return 0, err
	}
	n, err := input.ParseNumber(strings.ReplaceAll(text, "_", ""))
	if err != nil || n < low || n > high {
		return 0, fmt.Errorf("%s will not do; give one number from %s to %s",
			input.Quote(text), formatNumber(low), formatNumber(high))
	}
	return n, nil
}

// ParseWhole reads an integer, which may be written as 1e6 or 1_000_000.
func ParseWhole(text string, low, high float64) (int64, error) {
	if strings.Contains(text, ",") {
		return 0, fmt.Errorf(
			"%s has a comma; give one whole number, and for a sweep repeat the flag or write a list such as [10, 50]",
			input.Quote(text))
	}
	// 10.000 is ten thousand to many, and nobody writes ten like that.
	n, err := parseNumber(text, low, high)
	if err == nil && (n != math.Trunc(n) || input.AmbiguousComma(strings.Replace(text, ".", ",", 1))) {
		err = fmt.Errorf("%s is not a whole number; write it in digits alone", input.Quote(text))
	}
	return int64(n), err
}
