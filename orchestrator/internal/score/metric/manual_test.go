package metric

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/cachenet/cachenet/internal/testenv"
)

//go:generate go test -count=1 -run TestTheManual

// Each topic is a heading of docs/metrics.md, and the first table under it is made from the entries.
func TestTheManualFollowsTheTable(t *testing.T) {
	const manual = "docs/metrics.md"
	text, err := os.ReadFile(filepath.Join(testenv.Root(t), manual))
	if err != nil {
		t.Fatal(err)
	}
	rows := map[string]string{}
	for _, m := range All {
		meaning := m.Meaning
		if m.InPapers != "" {
			meaning += ". In the papers: " + m.InPapers
		}
		rows[m.topic] += fmt.Sprintf("| `%s` | %s | %s | %s | %s |\n", m.Name, m.Label, m.Unit, m.Better, meaning)
	}
	page := string(text)
	for topic, table := range rows {
		section := regexp.MustCompile(`(?m)^## ` + topic + `\n(?:(?:[^|#\n].*)?\n)*((?:\|.*\n)+)`)
		at := section.FindStringSubmatchIndex(page)
		if at == nil {
			t.Fatalf("%s has no table under the heading %q", manual, topic)
		}
		header := "| name | shown as | unit | better | meaning |\n" + strings.Repeat("|---", 5) + "|\n"
		page = page[:at[2]] + header + table + page[at[3]:]
	}
	testenv.Generated(t, manual, []byte(page))
}
