package trace

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/cespare/xxhash/v2"
)

// rowOf writes a line of CSV or JSON, with 7 for any value that is not given.
func rowOf(headings []string, values map[string]string, asJSON bool) string {
	var cells []string
	for _, heading := range headings {
		value, given := values[heading]
		if !given {
			value = "7"
		}
		if asJSON {
			value = fmt.Sprintf("%q:%q", heading, value)
		}
		cells = append(cells, value)
	}
	if asJSON {
		return "{" + strings.Join(cells, ",") + "}\n"
	}
	return strings.Join(cells, ",") + "\n"
}

func TestAllThatIsDroppedIsInANote(t *testing.T) {
	for seed := range uint64(200) {
		random := rand.New(rand.NewPCG(seed, 1))
		extra := []string{"ttl", "region", "latency", "referrer"}[:random.IntN(5)]
		headings := append([]string{"time", "content", "size"}, extra...)
		random.Shuffle(len(headings), func(i, j int) { headings[i], headings[j] = headings[j], headings[i] })
		asJSON := seed%2 == 0
		var text strings.Builder
		if !asJSON {
			text.WriteString(strings.Join(headings, ",") + "\n")
		}
		requests, skipped, unsized := 0, 0, 0
		for n := range 40 {
			values := map[string]string{"time": fmt.Sprint(n), "content": "a", "size": "9"}
			switch kind := random.IntN(8); {
			case kind == 0 && n > 0:
				values["content"] = ""
				skipped++
			case kind == 1 && n > 0:
				values["size"] = ""
				unsized++
				fallthrough
			default:
				requests++
			}
			text.WriteString(rowOf(headings, values, asJSON))
		}
		got, err := read(t, text.String(), "", "")
		if err != nil || strings.Count(got.requests, ":a 9B") != requests || got.skipped != int64(skipped) {
			t.Fatalf("seed %d: got %+v, %v", seed, got, err)
		}
		wanted := slices.Clone(extra)
		if skipped > 0 {
			wanted = append(wanted, fmt.Sprintf("skipped %d line", skipped))
		}
		if unsized > 0 {
			wanted = append(wanted, fmt.Sprintf("for %d request", unsized))
		}
		for _, part := range wanted {
			if !strings.Contains(strings.ToLower(got.notes), part) {
				t.Fatalf("seed %d: the notes lack %q:\n%s", seed, part, got.notes)
			}
		}
	}
}

func TestSizeHistoryAgreesWithAMap(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	history := sizeHistory{limit: 50}
	last, resized := map[string]int{}, map[string]bool{}
	for range 2000 {
		name, size := fmt.Sprint(random.IntN(50)), 0
		if random.IntN(30) == 0 {
			size = 1 + random.IntN(2)
		}
		before, seen := last[name]
		if seen && size > 0 && size != before {
			resized[name] = true
		}
		if size > 0 || !seen {
			last[name] = size
		}
		record := Record{Hash: xxhash.Sum64String(name), Size: size}
		history.complete(&record)
		if record.Size != last[name] || history.resizedContents() != int64(len(resized)) {
			t.Fatalf("%s has %d bytes, not %d; %d contents changed, not %d",
				name, record.Size, last[name], history.resizedContents(), len(resized))
		}
	}
}

func TestSizeHistoryIsBoundedAndKeepsWhatIsPopular(t *testing.T) {
	history := sizeHistory{limit: 100}
	history.complete(&Record{Hash: 1, Size: 7})
	for n := range 1000 {
		history.complete(&Record{Hash: xxhash.Sum64(fmt.Append(nil, n)), Size: 1})
		if n%99 > 0 {
			continue
		}
		record := Record{Hash: 1, Size: 200, notModified: true}
		history.complete(&record)
		if held := history.recent.Len() + history.earlier.Len(); record.Size != 7 || held > 200 {
			t.Fatalf("after %d contents the size is %d, and %d are held", n, record.Size, held)
		}
	}
}
