package trace

import (
	"fmt"

	"github.com/cachenet/cachenet/internal/container/keymap"
	"github.com/cachenet/cachenet/orchestrator/internal/files/output"
)

// rememberedSizes is how many of the most recent contents are sure to have their size remembered.
const rememberedSizes = 1_000_000

// sizeHistory gives a request without a size the one last logged for its content, and counts the contents whose size
// changes. To bound its memory it keeps two generations, and forgets the older when the newer is full.
type sizeHistory struct {
	limit           int
	recent, earlier keymap.Map // by the content's hash: its size, with the bits inverted once it has changed
	forgot          bool

	// Sizes wait here until one is needed. A burst of look-ups is several times as fast as one after each line.
	pending []loggedSize

	anyLogged         bool
	resized           int64
	filled, remaining lineCount // requests without a size, whose content did or did not have one before
}

type loggedSize struct {
	content uint64
	size    int32
}

const maxPendingSizes = 1 << 14

// complete sets the size of a request that has none, and reports whether that changed the record.
func (h *sizeHistory) complete(record *Record) (changed bool) {
	written := record.Size
	h.anyLogged = h.anyLogged || written > 0
	if written > 0 && !record.notModified { // the bytes of a 304 are its headers
		h.pending = append(h.pending, loggedSize{record.Hash, int32(written)})
		if len(h.pending) == maxPendingSizes {
			h.flush()
		}
		return false
	}
	h.flush()
	record.Size = int(h.exchange(record.Hash, 0))
	if record.Size > 0 {
		h.filled.count(record.Line, nil)
	} else {
		h.remaining.count(record.Line, nil)
	}
	return record.Size != written
}

func (h *sizeHistory) flush() {
	for _, logged := range h.pending {
		h.exchange(logged.content, logged.size)
	}
	h.pending = h.pending[:0]
}

func (h *sizeHistory) resizedContents() int64 {
	h.flush()
	return h.resized
}

// exchange returns a content's last size, and remembers the new one unless that is 0.
func (h *sizeHistory) exchange(key uint64, size int32) (last int32) {
	entry, isRecent := h.recent.Get(key)
	known := isRecent
	if !known {
		entry, known = h.earlier.Get(key)
	}
	last = max(entry, ^entry)
	switch {
	case !known:
		entry, last = size, 0
	case size != 0 && size != last:
		if entry >= 0 {
			h.resized++
		}
		entry = ^size
	case isRecent:
		return last
	}
	if !isRecent && h.recent.Len() >= h.limit {
		h.forgot = h.earlier.Len() > 0
		h.recent, h.earlier = h.earlier, h.recent
		h.recent.Clear()
	}
	h.recent.Put(key, entry)
	return last
}

func (h *sizeHistory) notes() (notes []string) {
	h.flush()
	add := func(condition bool, format string, args ...any) {
		if condition {
			notes = append(notes, fmt.Sprintf(format, args...))
		}
	}
	const lacking = "no size (blank, 0 or that of a 304 reply) for %s, first on line %d: "
	add(h.filled.lines > 0, lacking+"the size last logged for the content is used",
		output.Counted(h.filled.lines, "request"), h.filled.first)
	add(h.remaining.lines > 0 && h.anyLogged, lacking+"the content had none before, so --sizes or --payload gives it",
		output.Counted(h.remaining.lines, "request"), h.remaining.first)
	add(h.resized > 0, "the size of %s changes within the trace", output.Counted(h.resized, "content"))
	add(h.forgot && h.anyLogged && h.remaining.lines+h.resized > 0,
		"a size may be forgotten once %d other contents have been requested", h.limit)
	return notes
}
