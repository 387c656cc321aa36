package strategy

import (
	"slices"
	"time"
)

// trailStart is the field of an Interest on a trail: its hops where it left the route, plus one.
const trailStart = len(Fields{}) - 1

// The first counters of a scheme with trails.
const (
	trailsFollowed = iota
	trailsFailed
	trailCounters
)

func withTrailCounters(more ...string) []string {
	return append([]string{"trails_followed", "trails_failed"}, more...)
}

// mostWays is how many directions a router chooses among for one content.
const mostWays = 4

// way is a next hop towards a copy.
type way struct {
	latest time.Duration
	face   Face
	hops   int32 // to the copy; 0 in a scheme that does not know
}

// trail is what a router knows of a content's copies.
type trail struct {
	ways  [mostWays]way // newest first
	count int32
	older []way // those that ways has no room for, newest last, if the scheme keeps them
	// Only CLS and P-CLS record these: where the content came from, and how far its origin is.
	from       Face
	originHops int32
	move       uint64 // clsOneCopy.moves when the newest way was made
}

func (t *trail) drop(face Face) {
	byFace := func(w way) bool { return w.face == face }
	t.count = int32(len(slices.DeleteFunc(t.ways[:t.count], byFace)))
	t.older = slices.DeleteFunc(t.older, byFace)
	if last := len(t.older) - 1; last >= 0 && t.count < mostWays {
		t.ways[t.count] = t.older[last]
		t.older = t.older[:last]
		t.count++
	}
}

// trails sends Interests to copies off their route, and on to the origin if the copy has gone.
type trails struct {
	*table[trail]
	router    Router
	lifetime  time.Duration // 0 is for ever
	keepOlder bool
}

func newTrails(r Router, params Params, lifetime time.Duration, describe func(*trail) string) trails {
	return trails{table: newTable(r, "trails", params.Int("table"), describe), router: r, lifetime: lifetime}
}

// leave records that a copy lies beyond face.
func (t *trails) leave(key Key, face Face, hops int) *trail {
	e := t.use(key)
	e.drop(face)
	if t.keepOlder && e.count == mostWays {
		e.older = append(e.older, e.ways[mostWays-1])
	}
	copy(e.ways[1:], e.ways[:])
	e.ways[0] = way{t.router.Now(), face, int32(hops)}
	e.count = min(e.count+1, mostWays)
	return e
}

// renew keeps alive the way by which data was fetched, if it was.
func (t *trails) renew(data *Data) {
	if data.Asked[trailStart] == 0 {
		return
	}
	e := t.get(data.Key)
	if at := slices.IndexFunc(e.ways[:e.count], func(w way) bool { return w.face == data.From }); at >= 0 {
		t.leave(data.Key, data.From, int(e.ways[at].hops))
	}
}

// forget drops the way by face, and the trail with its last way.
func (t *trails) forget(key Key, face Face) {
	if e := t.find(key); e != nil {
		e.drop(face)
		if e.count == 0 {
			t.delete(key)
		}
	}
}

func (t *trails) expired(w *way) bool { return t.lifetime > 0 && t.router.Now()-w.latest > t.lifetime }

// purge deletes each trail at most once, so it is O(1) on average.
func (t *trails) purge() {
	for key, e := t.entries.Oldest(); e != nil && t.expired(&e.ways[0]); key, e = t.entries.Oldest() {
		t.entries.Delete(key)
	}
}

// nearest picks a way for in: the shortest, and of those the newest.
func (t *trails) nearest(in *Interest) Face {
	if t.lifetime > 0 {
		t.purge()
	}
	best := way{face: NoFace}
	if e := t.find(in.Key); e != nil {
		for _, w := range e.ways[:e.count] {
			if w.face != in.From && !t.expired(&w) && (best.face == NoFace || w.hops < best.hops) {
				best = w
			}
		}
	}
	return best.face
}

// next is OnMiss. An Interest that is not yet on a trail takes one only if mayStart.
func (t *trails) next(in *Interest, mayStart bool) Next {
	if start := in.Fields[trailStart]; start != 0 {
		// Stale trails can form a loop, and no valid one is this long.
		if in.Hops-int(start) > 2*t.router.Plan().LongestRoute {
			return Refuse()
		}
		return Detour(t.nearest(in))
	}
	if mayStart {
		if face := t.nearest(in); face != NoFace {
			in.Fields[trailStart] = uint64(in.Hops) + 1
			t.router.Count(trailsFollowed)
			return Detour(face)
		}
	}
	return in.ToOrigin()
}

// refused is OnNack. The Nack wipes the trail out on its way back to where the Interest left its route.
func (t *trails) refused(in *Interest, face Face) Next {
	if in.Fields[trailStart] == 0 {
		return Base{}.OnNack(in, face)
	}
	t.forget(in.Key, face)
	if in.Leg == Private { // it came here on the trail
		return Refuse()
	}
	in.Fields[trailStart] = 0
	t.router.Count(trailsFailed)
	return in.ToOrigin()
}
