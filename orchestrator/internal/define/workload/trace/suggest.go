package trace

import (
	"bytes"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

const describeIt = "describe the format in a YAML file, and give that to --trace-format"

// askForFormat returns the error for a file that fits no format. It shows the first rows, and flags that would read it.
func (s sample) askForFormat(reason string, delimiter byte, nearest string) error {
	rows := s.withoutComments()
	if len(rows) == 0 {
		rows = s
	}
	var offers []offer
	for _, columns := range rows.tableFields(tableStart{delimiter: delimiter}).suggestColumns() {
		offers = append(offers, offer{advice: "number the columns, as in", columns: columns})
	}
	if nearest == formatWebcachesim {
		offers = append(offers, offer{advice: "if they are time, id and size, give", format: formatWebcachesim})
	} else if !bytes.ContainsRune(rows[0].text, '"') {
		offers = append(offers, offer{advice: "if each line is one name, give", format: formatNames})
	}
	if rows.grid(delimiter).width > 0 || len(rows) == 1 || !bytes.ContainsAny(rows[0].text, `":/`) {
		offers = append(offers, offer{advice: "if each field is a request, give", format: formatList})
	}
	if rows.grid(delimiter).width == 4 {
		offers = append(offers, offer{advice: "if they are ranges of blocks, give", format: formatARC},
			offer{advice: "if they are user, item, rating and time, give", format: formatMovieLens})
	}
	cause := fmt.Sprintf("cannot tell the format: %s (%s)", reason, rows.quoteFirstRows())
	return locate(refuse(cause, describeIt, offers...), "", rows[0].line)
}

// missingField returns the error for a role whose column or field is not there.
func missingField(r role, name string, f fieldSample) error {
	if f.names == nil {
		return inputError("this is a table without a header", "give the "+roleNames[r]+" column by its number")
	}
	var offers []offer
	if heading, ok := spec.Closest(name, f.names); ok {
		advice := fmt.Sprintf("did you mean %s? Then give", input.Quote(heading))
		offers = append(offers, offer{advice: advice, columns: f.naming(r, slices.Index(f.names, heading))})
	} else if at := f.likelyContent(); r == contentRole && at >= 0 {
		offers = append(offers, offer{advice: "name the content, as in", columns: f.naming(r, at)})
	}
	cause := fmt.Sprintf("no column is called %q among %s", name, quoteAll(f.names))
	return refuse(cause, fmt.Sprintf("say with --trace-columns which of them is the %s", roleNames[r]), offers...)
}

func ambiguousField(r role, one, other, choice string) error {
	cause := fmt.Sprintf("both %s and %s may be the %s", input.Quote(one), input.Quote(other), roleNames[r])
	return refuse(cause, "rename one", offer{advice: "choose one, as in", columns: roleNames[r] + "=" + choice})
}

func (s sample) quoteFirstRows() string {
	var first []string
	for _, row := range s[:min(len(s), 3)] {
		first = append(first, string(row.text))
	}
	return "the rows begin " + quoteAll(first)
}

// suggestColumns returns values of --trace-columns that may fit a table without a header, the fullest first.
func (f fieldSample) suggestColumns() []string {
	suggestions := []string{f.naming(contentRole, max(0, f.likelyContent()))}
	if at := f.likelyMethod(); at >= 0 {
		suggestions[0] += "," + f.naming(methodRole, at)
	}
	if at := f.likelyTime(); at >= 0 {
		suggestions = slices.Insert(suggestions, 0, suggestions[0]+","+f.naming(timeRole, at))
	}
	return suggestions
}

func numbersOf(values []string) series {
	return grid{rows: slices.Collect(slices.Chunk(values[:min(len(values), sampledRows)], 1))}.column(0)
}

func holdsDates(values []string) bool {
	return numbersOf(values).mostly(isDate) || nearlyAll(values, readsAsDate)
}

func isTimeline(values []string) bool {
	numbers := numbersOf(values)
	return holdsDates(values) || numbers.mostly(func(n float64) bool { return !math.IsNaN(n) }) && numbers.rises()
}

// likelyTime returns the first column of dates, or else a first column that rises, or -1.
func (f fieldSample) likelyTime() int {
	at := slices.IndexFunc(f.values, holdsDates)
	switch {
	case len(f.values) < 2:
		return -1
	case at < 0 && isTimeline(f.values[0]):
		return 0
	}
	return at
}

// likelyMethod returns a column that tells reads from other operations, or -1.
func (f fieldSample) likelyMethod() int {
	isRead := func(value string) bool { return isAmong([]byte(value), usualOperations.reads) }
	return slices.IndexFunc(f.values, func(values []string) bool {
		const maxOperations = 12
		isOther := func(value string) bool { return !isRead(value) }
		return slices.ContainsFunc(values, isRead) && slices.ContainsFunc(values, isOther) &&
			distinct(values) <= maxOperations
	})
}

var (
	pathOrURL = regexp.MustCompile(`^(/|\w+://)`)
	timeOfDay = regexp.MustCompile(`^\d\d?:\d\d`)
)

// likelyContent returns the first column of paths, or else the first with many distinct values, or -1.
func (f fieldSample) likelyContent() int {
	counts, timeColumn := make([]int, len(f.values)), f.likelyTime()
	for at, values := range f.values {
		if nearlyAll(values, pathOrURL.MatchString) {
			return at
		}
		hasRole := at < len(f.names) && knownHeading(f.names[at])
		if at != timeColumn && !hasRole && !nearlyAll(values, timeOfDay.MatchString) {
			counts[at] = distinct(values)
		}
	}
	most := slices.Max(append(counts, 1))
	return slices.IndexFunc(counts, func(n int) bool { return 3*n >= most })
}

func quoteAll(texts []string) string {
	quoted := make([]string, len(texts))
	for i, text := range texts {
		quoted[i] = input.Quote(text)
	}
	return listSome(quoted)
}

func listSome(items []string) string {
	const maxShown = 20
	if len(items) > maxShown {
		return fmt.Sprintf("%s and %d more", strings.Join(items[:maxShown], ", "), len(items)-maxShown)
	}
	return strings.Join(items, ", ")
}
