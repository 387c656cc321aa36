package experiment

import (
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/docker/go-units"

	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

// A quantity has a unit. It is kept as it was typed, since results and run ids hold that text, and is empty
// where it is not set. It was checked when it was set, so Value gives no error, and 0 for an empty one.
type (
	// Duration is a time, such as 5ms or 1h30m.
	Duration string
	// Share is a part of a whole, such as 0.02 or 2%.
	Share string
	// Bandwidth is a rate of bits, such as 10Mbps.
	Bandwidth string
	// Packets is the length of a queue, such as 20.
	Packets string
	// Memory is a size in Docker's notation, in which 64m and 64MB are both 64 MiB.
	Memory string
)

// Value returns the time.
func (d Duration) Value() time.Duration {
	span, _ := input.ParseDuration(string(d), time.Millisecond)
	return span
}

// Value returns a number from 0 to 1.
func (s Share) Value() float64 {
	share, _ := input.ParseFraction(string(s))
	return share
}

// Value returns bits a second.
func (b Bandwidth) Value() float64 {
	rate, _ := input.ParseBandwidth(string(b))
	return rate
}

// Value returns the number of packets.
func (p Packets) Value() int {
	packets, _ := input.ParseQueue(string(p))
	return packets
}

// Value returns bytes.
func (m Memory) Value() int64 {
	bytes, _ := units.RAMInBytes(strings.Replace(string(m), ",", ".", 1))
	return max(0, bytes)
}

// quantity is the type of a text that is checked as it is set, and that runs.csv repeats as a number in a unit.
func quantity[T ~string](kind Kind, field func(*Settings) *T, check func(string) error, unit string,
	inUnit func(T) float64,
) Type {
	t := checkedText(kind, field, check).withDecimals()
	t.Numeric = &Numeric{
		Unit: unit,
		Of:   func(s *Settings) (float64, bool) { return inUnit(*field(s)), check(string(*field(s))) == nil },
	}
	return t
}

func checkedDuration(field func(*Settings) *Duration, check func(string) error) Type {
	t := quantity(Time, field, check, "ms", func(d Duration) float64 { return 1000 * d.Value().Seconds() })
	t.describe = func(s *Settings) string { return field(s).Value().String() }
	return t
}

// delay is the time that a link takes. As in topology files, a bare number is milliseconds.
func delay(field func(*Settings) *Duration) Type {
	return checkedDuration(field, func(text string) error {
		_, err := input.ParseDuration(text, time.Millisecond)
		return err
	})
}

// duration is a time with its unit, from a millisecond to so many hours. With orNever it may also be 0.
func duration(field func(*Settings) *Duration, hours time.Duration, orNever bool) Type {
	return checkedDuration(field, func(text string) error {
		span, err := input.ParseDuration(text, input.NeedsUnit)
		if err == nil && (span >= time.Millisecond && span <= hours*time.Hour || span == 0 && orNever) {
			return nil
		}
		cure := fmt.Sprintf("give a time with its unit, such as 30s or 5m, from 1ms to %dh", hours)
		if orNever {
			cure += ", or 0 for never"
		}
		return fmt.Errorf("%s will not do; %s", input.Quote(text), cure)
	})
}

func share(field func(*Settings) *Share) Type {
	check := func(text string) error {
		_, err := input.ParseFraction(text)
		return err
	}
	t := quantity(Part, field, check, "share", Share.Value)
	t.describe = func(s *Settings) string { return FormatAmount(100*field(s).Value()) + "%" }
	return t
}

func bandwidth(field func(*Settings) *Bandwidth) Type {
	check := func(text string) error {
		_, err := input.ParseBandwidth(text)
		return err
	}
	t := quantity(Rate, field, check, "mbps", func(b Bandwidth) float64 { return b.Value() / 1e6 })
	t.describe = func(s *Settings) string {
		if field(s).Value() == 0 {
			return "unlimited"
		}
		return FormatAmount(field(s).Value()/1e6) + " Mbit/s"
	}
	return t
}

func queue(field func(*Settings) *Packets) Type {
	check := func(text string) error {
		_, err := input.ParseQueue(text)
		return err
	}
	t := quantity(Whole, field, check, "packets", func(p Packets) float64 { return float64(p.Value()) })
	t.Min = 1
	t.Max = input.MaxQueue
	return t
}

func memory(field func(*Settings) *Memory) Type {
	const minimum = 6 << 20 // Docker takes no less
	return checkedText(Size, field, func(text string) error {
		if Memory(text).Value() < minimum {
			return fmt.Errorf("%s will not do; give 6m or more, as in 64m", input.Quote(text))
		}
		return nil
	}).withDecimals()
}

// storeSize is items, bytes or a share of the catalogue. It is read once the catalogue is known.
func storeSize(field func(*Settings) *string) Type {
	t := text(field).withDecimals()
	t.Kind = Size
	t.ShareOf = "the catalogue"
	return t
}

// FormatAmount writes a number that was worked out, without the noise of its last digits.
func FormatAmount(x float64) string { return strconv.FormatFloat(x, 'g', 10, 64) }
