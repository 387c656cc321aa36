package workload

import (
	"strconv"
	"strings"

	"github.com/cespare/xxhash/v2"

	"github.com/cachenet/cachenet/internal/spec"
)

// The values of --names.
const (
	namesByRank = "rank"
	OpaqueNames = "opaque"
)

// NameKinds lists them.
func NameKinds() []string { return []string{namesByRank, OpaqueNames} }

// PlainNameKind validates one and returns its canonical spelling, which is "" for the default.
func PlainNameKind(text string) (string, error) {
	switch strings.ToLower(strings.TrimSpace(text)) {
	case "", namesByRank:
		return "", nil
	case OpaqueNames:
		return OpaqueNames, nil
	}
	return "", spec.Unknown("kind of name", text, NameKinds())
}

// Namer returns a function that gives the name by which routers know a generated content.
// The name is valid until the next call.
func (c Config) Namer() func(content []byte) []byte {
	if !c.OpaqueNames {
		return func(content []byte) []byte { return content }
	}
	// Every name has 19 digits, so that its length tells nothing either.
	const lowest, count = 1e18, 8e18
	// With one key, a strategy could undo mix, and work the key out from the popular names.
	inner, outer := streamKey(c.Seed, "names/inner"), streamKey(c.Seed, "names/outer")
	var name []byte
	return func(content []byte) []byte {
		name = strconv.AppendUint(name[:0], lowest+mix(mix(xxhash.Sum64(content)^inner)^outer)%count, 10)
		return name
	}
}
