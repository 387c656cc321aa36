package formats

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// remarkLookalikes is for formats in which a slip of the keyboard makes a new router.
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
	s.remarkSlips()
}

// remarkSlips points out the routers that one link alone names, and that are a letter away from another.
func (s *source) remarkSlips() {
	const mostRouters, mostShown = 2000, 3 // every pair is compared, and nobody types a larger network
	if len(s.Nodes) > mostRouters {
		return
	}
	mentions, names := make([]int, len(s.Nodes)), make([][]rune, len(s.Nodes))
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
			if letterApart(name, other) {
				near = append(near, j)
			}
		}
		// Several as rare as itself are a series, such as hosta, hostb and hostc. Of two, the later is the slip.
		meant := slices.IndexFunc(near, func(j int) bool { return mentions[j] > 1 || len(near) == 1 && j < i })
		if meant < 0 {
			continue
		}
		s.Remarks = append(s.Remarks, fmt.Sprintf("%.40q is in one link only, and a letter away from %.40q", s.Nodes[i].ID, s.Nodes[near[meant]].ID))
		if shown++; shown == mostShown {
			return
		}
	}
}

// letterApart reports whether one letter added, dropped, changed or swapped with the next makes b of a.
// Digits, and a letter that stands apart as in rack-a or hostB, tell routers from each other on purpose.
func letterApart(a, b []rune) bool {
	const shortest = 4
	if len(a) < len(b) {
		a, b = b, a
	}
	if len(a) < shortest || len(a) > len(b)+1 {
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

// inWord reports whether name[at] is a letter among others, and no capital that ends a small word.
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
