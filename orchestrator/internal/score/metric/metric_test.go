package metric

import (
	"encoding/json"
	"math"
	"strings"
	"testing"

	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/internal/node/forwarder"
	"github.com/cachenet/cachenet/internal/node/link"
)

func TestEveryEntryIsWhole(t *testing.T) {
	names, labels := map[string]bool{}, map[string]bool{}
	for _, m := range All {
		if m.Name == "" || m.Label == "" || m.Unit == "" || m.Better == "" || m.Meaning == "" || m.Formula == nil {
			t.Errorf("%+v lacks a name, label, unit, direction, meaning or formula", m)
		}
		if names[m.Name] || labels[m.Label] {
			t.Errorf("the name or label of %s is taken", m.Name)
		}
		names[m.Name], labels[m.Label] = true, true
	}
}

func TestAnIntervalWithoutRequestsHasZeros(t *testing.T) {
	nothing := &Reading{Routers: make([]forwarder.Counters, 2), Links: make([]link.Counters, 1)}
	summary := Summarise(nothing, nothing)
	for _, m := range All {
		if summary.Value(m) != 0 {
			t.Errorf("%s is %g", m.Name, summary.Value(m))
		}
	}
}

func TestCountersAreOfTheIntervalAndLevelsOfItsEnd(t *testing.T) {
	start := &Reading{
		Routers:      []forwarder.Counters{{Evictions: 5}, {Evictions: 1}},
		Links:        []link.Counters{{Bytes: 900}, {Bytes: 100}},
		TableEntries: 70,
	}
	end := &Reading{
		Routers:      []forwarder.Counters{{Evictions: 6}, {Evictions: 3}},
		Links:        []link.Counters{{Bytes: 1000}, {Bytes: 400}},
		TableEntries: 40,
	}
	start.Consumers.All.ByOutcome[control.OriginHit] = 10
	end.Consumers.All.ByOutcome[control.OriginHit] = 13
	end.Consumers.All.ByOutcome[control.CacheHit] = 1
	summary := Summarise(start, end)
	for m, want := range map[*Metric]float64{
		Requests: 4, HitRatio: 0.25, Evictions: 3, EvictionsPerRouter: 1.5,
		LinkBytes: 400, MaxLinkBytes: 300, TableEntries: 40,
	} {
		if got := summary.Value(m); got != want {
			t.Errorf("%s is %g, want %g", m.Name, got, want)
		}
	}
}

func TestAMetricThatWasNotSavedStaysAbsent(t *testing.T) {
	const saved = `{"requests":12,"hit_ratio":0.25,"failed":0}`
	var summary Summary
	if err := json.Unmarshal([]byte(saved), &summary); err != nil {
		t.Fatal(err)
	}
	if !math.IsNaN(summary.Value(ByteHitRatio)) || !summary.Holds(Failed) || summary.Count(Requests) != 12 {
		t.Errorf("read as %s", summary)
	}
	if summary.Value(TrackedHitRatio) != 0 {
		t.Error("format 1 leaves out a tracked hit ratio of 0, which is no absence")
	}
	if again, err := json.Marshal(summary); err != nil || string(again) != saved {
		t.Errorf("saved again as %s (%v)", again, err)
	}
}

func TestUnitAndDirectionDoNotFollowFromTheName(t *testing.T) {
	goodput := &Metric{Name: "goodput_ratio_ms", Label: "goodput", Unit: "Mbit/s", Better: Higher}
	if !goodput.Beats(2, 1) || goodput.Beats(1, 1) || !Failed.Beats(1, 2) {
		t.Error("the direction is not the entry's")
	}
	got := strings.Join([]string{goodput.Title(), goodput.Format(2.5), HitRatio.Format(0.242), Failed.Format(7)}, "; ")
	if want := "Goodput (Mbit/s); 2.5 Mbit/s; 24.2%; 7"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func FuzzSummary(f *testing.F) {
	f.Add(`{"requests": 3, "hit_ratio": 1e-9, "tracked_requests": 0, "of_a_later_release": [1]}`)
	f.Add(`{"requests": null, "hops": -1}`)
	f.Fuzz(func(t *testing.T, text string) {
		var first, second Summary
		if json.Unmarshal([]byte(text), &first) != nil {
			return
		}
		if err := json.Unmarshal([]byte(first.String()), &second); err != nil || first.String() != second.String() {
			t.Errorf("%s is saved and read as %s (%v)", first, second, err)
		}
	})
}
