package results

import (
	"os/exec"
	"strings"
	"testing"

	"github.com/cachenet/cachenet/internal/testenv"
)

//go:generate go test -count=1 -run TestEveryColumn

func TestEveryColumnHasAFixedPlace(t *testing.T) {
	for _, table := range tables {
		if table.columns == "" {
			continue
		}
		var text strings.Builder
		if err := table.write(&text, []*Run{{Timeline: []Point{{}}}}); err != nil {
			t.Fatal(err)
		}
		header, _, _ := strings.Cut(text.String(), "\n")
		columns := strings.ReplaceAll(header, ",", "\n") + "\n"
		if !strings.HasPrefix(columns, strings.Join(strings.Fields(table.columns), "\n")+"\n") {
			t.Fatalf("%s has lost one of its listed columns: %s", table.name, header)
		}
		name := "orchestrator/internal/score/results/columns/" + strings.TrimSuffix(table.name, "csv") + "txt"
		testenv.Generated(t, name, []byte(columns))
	}
}

// A program that only reads results must not need what makes them.
func TestTheFormatNeedsNoneOfTheMeasuring(t *testing.T) {
	imports, err := exec.Command("go", "list", "-deps", ".").Output()
	if err != nil {
		t.Fatal(err)
	}
	for _, unwanted := range []string{"/scenario\n", "/replay\n", "/measure\n"} {
		if strings.Contains(string(imports), unwanted) {
			t.Errorf("results depends on %s", unwanted)
		}
	}
}
