// Command tune chooses the parameters of the league's rivals, and writes them into its file. `make tune` runs it.
// Arguments name the rivals to tune; the others keep their parameters.
package main

import (
	"flag"
	"log"
	"os"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/sync/errgroup"
)

// scenarioText matches an experiment from its name to the end of its key tuned.
var scenarioText = regexp.MustCompile(`(?s)(- name: (\w+)\n.*?tuned: )\[.*?\]`)

func main() {
	league := flag.String("league", "experiments/league.yaml", "the file to tune")
	flag.Parse()
	log.SetFlags(0)
	if err := tuneFile(*league, flag.Args()); err != nil {
		log.Fatal(err)
	}
}

func tuneFile(path string, only []string) error {
	text, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	found := scenarioText.FindAllStringSubmatch(string(text), -1)
	replacements := make([]string, 2*len(found))
	var group errgroup.Group
	group.SetLimit(runtime.NumCPU())
	for i, match := range found {
		group.Go(func() error {
			s := &search{league: path, scenario: match[2]}
			labels, err := s.tuneAll(only)
			replacements[2*i] = match[0]
			replacements[2*i+1] = match[1] + asList(labels)
			return err
		})
	}
	if err := group.Wait(); err != nil {
		return err
	}
	return os.WriteFile(path, []byte(strings.NewReplacer(replacements...).Replace(string(text))), 0o600)
}

// asList writes strategies as YAML, a few to a line.
func asList(labels []string) string {
	const perLine = 3
	var lines []string
	for line := range slices.Chunk(labels, perLine) {
		for i := range line {
			line[i] = strconv.Quote(line[i])
		}
		lines = append(lines, strings.Join(line, ", "))
	}
	return "[" + strings.Join(lines, ",\n      ") + "]"
}
