package spec

import (
	"fmt"
	"strings"

	"github.com/agnivade/levenshtein"
)

const maxListed = 30

// Unknown is the error for a word that is not among known. It suggests the likely one.
func Unknown(what, word string, known []string) error {
	if best, ok := Closest(word, known); ok {
		return fmt.Errorf("unknown %s %q; did you mean %q?", what, word, best)
	}
	if len(known) > maxListed {
		return fmt.Errorf("unknown %s %q; choose one such as %s", what, word, strings.Join(known[:maxListed/3], ", "))
	}
	return fmt.Errorf("unknown %s %q; choose from %s", what, word, strings.Join(known, ", "))
}

// Closest finds the known word that word is a misspelling, a shortening or a lengthening of.
func Closest(word string, known []string) (best string, ok bool) {
	const maxWordLength, minStemLength = 100, 4
	if len(word) > maxWordLength {
		return "", false
	}
	word = strings.ToLower(word)
	allowed := max(1, (len(word)+1)/3)
	bestDistance := allowed + 1
	for _, candidate := range known {
		lower := strings.ToLower(candidate)
		distance := levenshtein.ComputeDistance(word, lower)
		isPrefix := strings.HasPrefix(word, lower) || strings.HasPrefix(lower, word)
		if isPrefix && min(len(word), len(lower)) >= minStemLength {
			distance = min(distance, allowed)
		}
		if distance < bestDistance {
			best = candidate
			bestDistance = distance
			ok = true
		}
	}
	return best, ok
}
