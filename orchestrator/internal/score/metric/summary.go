package metric

import (
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strconv"
)

// Summary holds the metrics of a run, or of one interval of it. One that was saved before a metric existed
// does not hold that metric. The zero value holds none.
type Summary struct {
	values []float64 // in the order of All; NaN where it is not held
}

// Summarise works out every metric for the interval between two readings.
func Summarise(start, end *Reading) Summary {
	interval := &Interval{Tally: end.Consumers.Since(&start.Consumers), start: start, end: end}
	values := make([]float64, len(All))
	for i, m := range All {
		values[i] = m.Formula(interval)
	}
	return Summary{values}
}

// Value returns a metric, or NaN if the summary does not hold it.
func (s Summary) Value(m *Metric) float64 {
	if s.values == nil {
		return math.NaN()
	}
	return s.values[m.index]
}

// Holds reports whether the metric was measured.
func (s Summary) Holds(m *Metric) bool { return !math.IsNaN(s.Value(m)) }

// Count returns a metric that is a whole number, or 0 if the summary does not hold it.
func (s Summary) Count(m *Metric) uint64 {
	if !s.Holds(m) {
		return 0
	}
	return uint64(s.Value(m))
}

// With returns a copy that has another value of one metric. NaN takes the metric out.
func (s Summary) With(m *Metric, value float64) Summary {
	values := slices.Clone(s.values)
	if values == nil {
		values = noValues()
	}
	values[m.index] = value
	return Summary{values}
}

func noValues() []float64 { return slices.Repeat([]float64{math.NaN()}, len(All)) }

// Equal reports whether two summaries hold the same metrics, with the same values.
func (s Summary) Equal(other Summary) bool {
	return !slices.ContainsFunc(All, func(m *Metric) bool {
		return s.Value(m) != other.Value(m) && (s.Holds(m) || other.Holds(m))
	})
}

func (s Summary) String() string {
	text, _ := s.MarshalJSON() // only for messages
	return string(text)
}

// MarshalJSON writes an object with a key for each metric that the summary holds.
func (s Summary) MarshalJSON() ([]byte, error) {
	text := []byte{'{'}
	for _, m := range All {
		if !s.Holds(m) || m.OmitZero && s.Value(m) == 0 {
			continue
		}
		value, err := json.Marshal(s.Value(m))
		if err != nil {
			return nil, fmt.Errorf("%s: %w", m.Name, err)
		}
		if len(text) > 1 {
			text = append(text, ',')
		}
		text = append(strconv.AppendQuote(text, m.Name), ':')
		text = append(text, value...)
	}
	return append(text, '}'), nil
}

// UnmarshalJSON skips the metrics of later releases.
func (s *Summary) UnmarshalJSON(text []byte) error {
	var saved map[string]json.RawMessage
	if json.Unmarshal(text, &saved) != nil {
		return fmt.Errorf("a summary is an object of metrics, and this is %.40s", text)
	}
	s.values = noValues()
	for i, m := range All {
		if m.OmitZero && len(saved) > 0 {
			s.values[i] = 0
		}
		value, held := saved[m.Name]
		if !held {
			continue
		}
		isCount := m.Unit == Count || m.Unit == Bytes
		if json.Unmarshal(value, &s.values[i]) != nil || isCount && s.values[i] < 0 {
			return fmt.Errorf("the metric %s cannot be %.40s", m.Name, value)
		}
	}
	return nil
}
