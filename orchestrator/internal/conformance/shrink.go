package conformance

import (
	"context"
	"slices"
	"strings"
	"time"
)

// The search for a smaller failing case ends after this long, with the best so far.
const shrinkTimeout = 5 * time.Second

// smallNetworks are tried before the one that a problem was found on. Each has its origin at a.
var smallNetworks = []string{
	"a b",
	"a b\nb c",
	"a b\nb c\nb d",
	"a b\nb c\nc a",
	"a b\nb c\nc d",
	"a b\nb c\nc d\nd e\ne a",
}

var smallSettings = []string{
	"--replay=lockstep --cache=2",
	"--replay=lockstep --cache=1",
	"--replay=lockstep --cache=0",
	"--replay=window:4 --cache=2",
}

// sameProblem reports whether another trial met the same problem.
func (f *finding) sameProblem(other *finding) bool {
	if f.fault != nil && other.fault != nil {
		return f.fault.File == other.fault.File && f.fault.Line == other.fault.Line
	}
	return f.rule == other.rule
}

// shrink looks for the same problem on a smaller network, and then with ever fewer requests.
func (c *checker) shrink(ctx context.Context, t trial, found finding) (trial, finding) {
	search, cancel := context.WithTimeout(ctx, shrinkTimeout)
	defer cancel()
	try := func(shorter trial) bool {
		again := shorter.run(search, false)
		if search.Err() != nil || !found.sameProblem(&again) {
			return false
		}
		t, found = shorter, again
		t.requests = t.requests[:again.sent]
		return true
	}
	t.requests = t.requests[:found.sent]
	for i := 0; i < len(smallNetworks)*len(smallSettings) && search.Err() == nil; i++ {
		links, settings := smallNetworks[i/len(smallSettings)], smallSettings[i%len(smallSettings)]
		args := strings.Fields("--producers=a --consumers=all --catalog=8 " + settings)
		small, err := c.prepare(links, false, suiteRequests, args)
		if err == nil && try(small) {
			break
		}
	}
	for size := len(t.requests) / 2; size > 0 && search.Err() == nil; size /= 2 {
		// Try without each block of size requests, from the last to the first.
		end := len(t.requests)
		for end >= size && size < len(t.requests) && search.Err() == nil {
			shorter := t
			shorter.requests = slices.Concat(t.requests[:end-size], t.requests[end:])
			try(shorter)
			end = min(end-size, len(t.requests))
		}
	}
	if timedOut := found.rule == noFault && found.fault == nil; !timedOut {
		if traced := t.run(ctx, true); found.sameProblem(&traced) {
			found = traced
		}
	}
	return t, found
}
