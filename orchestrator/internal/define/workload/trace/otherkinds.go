package trace

import (
	"bytes"
	"regexp"
)

const jsonDocument = "a JSON document"

// otherKinds recognises, by their first row, files that are not traces but would pass for a list of names or a table.
var otherKinds = []struct {
	start *regexp.Regexp
	kind  string
}{
	{regexp.MustCompile(`(?i)^\s*<(\?xml|!doctype|!--|html|graphml|svg)`), "XML or a web page"},
	{regexp.MustCompile(`^\s*(\{\s*("|$)|\[\s*([{\["]|$))`), jsonDocument},
	{regexp.MustCompile(`^\s*(graph\s*\[|Creator ")|^(strict )?(di)?graph\b.*\{|^\[(nodes|links|switches)\]|` +
		`^Topology: \(|^\d+ @\S+ .*->|^(package|network) \S+ *[;{]`), "a topology"},
	{regexp.MustCompile(`^---\s*$|^[a-z_-]+:( .*)?$`), "YAML"},
}

func (s sample) rejectOtherKinds() error {
	rows := s.withoutComments()
	if len(rows) == 0 {
		return nil
	}
	for _, other := range otherKinds {
		// A first line such as "source: our proxy" may be a title, so most other lines must look like YAML too.
		if other.start.Match(rows[0].text) && (other.kind != "YAML" || rows.share(yamlRow.Match) > 0.8) {
			cause := "this looks like " + other.kind + ", not a trace"
			err := inputError(cause, "name a trace, or insist by naming its format with --trace-format")
			if other.kind == jsonDocument {
				var offers []offer
				if rows.share(func(text []byte) bool { return !bytes.ContainsRune(text, '{') }) == 1 {
					offers = append(offers, offer{advice: "read an array of names with", format: formatList})
				}
				err = refuse(cause, "write one request on each line, as jq -c '.[]' does", offers...)
			}
			return locate(err, "", rows[0].line)
		}
	}
	return nil
}

var yamlRow = regexp.MustCompile(`^\s*(---\s*$|- |#|[\w-]+:( |$))`)
