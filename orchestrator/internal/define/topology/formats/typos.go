package formats

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// remarkLookalikes notes ids that differ only in case, final punctuation or a typo.
// It is for formats that do not declare their routers, where a misspelt id silently makes a new one.
func (s *source) remarkLookalikes() {
	seen := make(map[string]string, len(s.Nodes))
	for _, node := range s.Nodes {
		key := strings.TrimRight(strings.ToLower(norm.NFKC.String(node.ID)), ".,;")
		if other, ok := seen[key]; ok {
			s.Remarks = append(s.Remarks, fmt.Sprintf("took %+.40q and %+.40q for two routers", other, node.ID))
			break
		}
		seen[key] = node.ID
	}
	s.remarkTypos()
}

// remarkTypos notes the routers that appear in only one link, and whose id is one letter away from another's.
func (s *source) remarkTypos() {
	const maxRouters, maxShown = 2000, 3 // every pair is compared, and nobody types a larger network
	if len(s.Nodes) > maxRouters {
		return
	}
	mentions := make([]int, len(s.Nodes))
	names := make([][]rune, len(s.Nodes))
	for _, link := range s.Links {
		mentions[link.A]++
		mentions[link.B]++
	}
	for i, node := range s.Nodes {
		names[i] = []rune(node.ID)
	}
	shown := 0
	for i, name := range names {
		if mentions[i] != 1 {
			continue
		}
		var near []int
		for j, other := range names {
			if oneEditApart(name, other) {
				near = append(near, j)
			}
		}
		// The intended name is one that more links use or, if the only similar name is as rare, the earlier of the two.
		// Several rare names, such as hosta, hostb and hostc, are a series and not typos.
		meant := slices.IndexFunc(near, func(j int) bool { return mentions[j] > 1 || len(near) == 1 && j < i })
		if meant < 0 {
			continue
		}
		s.Remarks = append(s.Remarks, fmt.Sprintf("%.40q is in one link only, and a letter away from %.40q",
			s.Nodes[i].ID, s.Nodes[near[meant]].ID))
		shown++
		if shown == maxShown {
			return
		}
	}
}

// oneEditApart reports whether a and b differ by one letter that is added, dropped, changed or swapped with the next.
// Digits and one-letter suffixes, as in rack-a or hostB, do not count: such names differ on purpose.
func oneEditApart(a, b []rune) bool {
	const minLength = 4
	if len(a) < len(b) {
		a, b = b, a
	}
	if len(a) < minLength || len(a) > len(b)+1 {
		return false
	}
	at := 0
	for at < len(b) && a[at] == b[at] {
		at++
	}
	switch {
	case at == len(a) || !inWord(a, at):
		return false
	case len(a) > len(b):
		return slices.Equal(a[at+1:], b[at:])
	case slices.Equal(a[at+1:], b[at+1:]):
		return inWord(b, at) && unicode.ToLower(a[at]) != unicode.ToLower(b[at])
	}
	return a[at] == b[at+1] && a[at+1] == b[at] && unicode.IsLetter(b[at]) && slices.Equal(a[at+2:], b[at+2:])
}

// inWord reports whether name[at] is a letter next to another letter, and not a suffix like the B of hostB.
func inWord(name []rune, at int) bool {
	before, after := ' ', ' '
	if at > 0 {
		before = name[at-1]
	}
	if at+1 < len(name) {
		after = name[at+1]
	}
	suffix := unicode.IsUpper(name[at]) && unicode.IsLower(before)
	return unicode.IsLetter(name[at]) && (unicode.IsLetter(after) || unicode.IsLetter(before) && !suffix)
}
