package script

import (
	"iter"

	"go.starlark.net/starlark"
)

// Roughly what Starlark's values take.
const (
	valueBytes = 16
	entryBytes = 96 // of a dict, a set or a table
	dictBytes  = 512
	maxNesting = 10_000
)

// size is the bytes of a value, without those of its elements.
func size(v starlark.Value) int {
	switch v := v.(type) {
	case starlark.String:
		return len(v)
	case starlark.Bytes:
		return len(v)
	case starlark.Int:
		if _, fits := v.Int64(); fits {
			return 0
		}
		if _, fits := v.Uint64(); fits {
			return 0
		}
		return v.BigInt().BitLen() / 8
	case *starlark.Dict, *starlark.Set:
		return dictBytes + entryBytes*starlark.Len(v)
	}
	return times(valueBytes, max(0, starlark.Len(v)))
}

// times multiplies sizes, and does not overflow.
func times(a, b int) int { return int(min(float64(a)*float64(b), 1<<30)) }

// sizer adds up values with all that they hold, and gives up once they are over limit.
type sizer struct {
	bytes, limit int
	// seen has each list, dict and set counted once. Without it they count as often as they would be printed.
	seen map[starlark.Value]bool
}

// deepSize is the memory that v holds, or something over limit.
func deepSize(v starlark.Value, limit int) int {
	s := sizer{limit: limit, seen: map[starlark.Value]bool{}}
	s.add(v, 0)
	return s.bytes
}

// printedSize is about the length of v as text, or something over limit.
func printedSize(v starlark.Value, limit int) int {
	s := sizer{limit: limit}
	s.add(v, 0)
	return s.bytes
}

func (s *sizer) add(v starlark.Value, depth int) {
	switch v.(type) {
	case *starlark.List, *starlark.Dict, *starlark.Set, *starlark.Function:
		if s.seen[v] {
			return
		}
		if s.seen != nil {
			s.seen[v] = true
		}
	case starlark.Tuple, *starlark.Builtin:
	case starlark.String, starlark.Bytes, starlark.Int:
		s.bytes += size(v)
		return
	default:
		return
	}
	s.bytes += valueBytes + size(v)
	if depth > maxNesting {
		s.bytes = s.limit + 1
	}
	for part := range parts(v) {
		if s.bytes > s.limit {
			return
		}
		s.add(part, depth+1)
	}
}

// parts yields the values that v holds.
func parts(v starlark.Value) iter.Seq[starlark.Value] {
	return func(yield func(starlark.Value) bool) {
		switch v := v.(type) {
		case *starlark.Dict:
			v.Entries()(func(key, value starlark.Value) bool { return yield(key) && yield(value) })
		case *starlark.Builtin:
			yield(v.Receiver())
		case *starlark.Function:
			for i := range v.NumParams() {
				if !yield(v.ParamDefault(i)) {
					return
				}
			}
			for i := range v.NumFreeVars() {
				if _, value := v.FreeVar(i); !yield(value) {
					return
				}
			}
		case starlark.Iterable:
			starlark.Elements(v)(yield)
		}
	}
}
