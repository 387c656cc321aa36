package strategy

import (
	"encoding/binary"
	"math/bits"
)

const (
	tideFrame     = 128 // about what a packet takes beside its content
	tideNewsBytes = keySize + 1
)

// News is paid for. A router earns a share of the bytes of passing Data for each neighbour that it tells,
// and a larger share of the bytes that its answers to detours have saved.
const (
	tideDataShare   = 0.001
	tideSavingShare = 0.1
)

// The counters of tide and grd.
const (
	tideAsked = iota
	tideFailed
)

var tideCounters = []string{"neighbours_asked", "neighbours_failed"}

// tideNeighbours lets routers use each other's copies. Each tells its neighbours the news: which items have entered
// or left its store. A miss goes to a neighbour that holds the item, if that is nearer than the origin.
//
// Such a detour travels on the leg Private less the hops that a hit would save, so it needs no header field.
type tideNeighbours struct {
	Base
	router  Router
	enabled bool
	holders *table[uint64]   // a bit for each face whose neighbour holds the content
	news    *table[struct{}] // what has entered or left the store since the neighbours were told
	credit  float64          // the bytes that may be spent on news
	message []byte
	// These have a bit for each face by which Interests have come and gone on their routes.
	downstream, upstream uint64
}

func newTideNeighbours(r Router, params Params) tideNeighbours {
	describe := func(faces *uint64) string { return "at " + faceName(r, Face(bits.TrailingZeros64(*faces))) }
	return tideNeighbours{
		router:  r,
		enabled: params.Bool("neighbours"),
		holders: newTable(r, "nearby", params.Int("table"), describe),
		news:    newTable(r, "news", params.Int("table"), func(*struct{}) string { return "not yet told" }),
	}
}

// observe notes the faces that an Interest uses. It returns what a hit for it saves,
// as a share of the router's own hops to the origin.
func (n *tideNeighbours) observe(in *Interest) (weight float64) {
	if in.Leg == Direct {
		n.downstream |= tideBit(in.From)
		n.upstream |= tideBit(in.Route.Face)
		return 1
	}
	return float64(Private-in.Leg) / float64(max(1, in.Route.Hops))
}

func (n *tideNeighbours) OnMiss(in *Interest) Next {
	if in.Leg != Direct {
		return Refuse()
	}
	holders := n.holders.get(in.Key) &^ tideBit(in.From)
	if holders == 0 || holders&tideBit(in.Route.Face) != 0 || in.Route.Hops <= 1 {
		return in.ToOrigin()
	}
	n.router.Count(tideAsked)
	saved := min(in.Route.Hops-1, int(Private)-1)
	return Next{Face: Face(bits.TrailingZeros64(holders)), Leg: Private - Leg(saved)}
}

func (n *tideNeighbours) OnNack(in *Interest, face Face) Next {
	if n.holders.get(in.Key)&tideBit(face) == 0 || face == in.Route.Face {
		return n.Base.OnNack(in, face)
	}
	n.router.Count(tideFailed)
	n.forgetHolder(in.Key, face)
	return n.OnMiss(in)
}

// OnAnswer credits the news with a part of what it has saved.
func (n *tideNeighbours) OnAnswer(in *Interest, data *Data) {
	if in.Leg != Direct {
		n.credit += tideSavingShare * float64(Private-in.Leg) * float64(tideFrame+data.Size)
	}
}

// changed queues news of key. Two changes cancel out, as when an item is stored and then evicted.
func (n *tideNeighbours) changed(key Key) {
	if !n.enabled {
		return
	}
	cancelled := n.news.entries.Delete(uint64(key))
	if !cancelled {
		n.news.use(key)
	}
}

// audience has a bit for each neighbour that is told the news. One that routes through this router asks it anyway.
// That is known only where all routes from here leave by one face, since routes may differ by origin.
func (n *tideNeighbours) audience() uint64 {
	all := uint64(1)<<len(n.router.Plan().Neighbours) - 1
	if bits.OnesCount64(n.upstream) == 1 {
		return all &^ n.downstream
	}
	return all
}

// afterData must be called for each passing Data. It sends the news, once enough credit has been earned for it.
func (n *tideNeighbours) afterData(data *Data) {
	if !n.enabled {
		return
	}
	if data.Hops > 1 {
		n.forgetHolder(data.Key, data.From) // in case the news of its eviction never came
	}
	audience := n.audience()
	faces := bits.OnesCount64(audience)
	n.credit += tideDataShare * float64(faces*(tideFrame+data.Size))
	rows := min(n.news.Len(), MaxMessage/tideNewsBytes)
	if rows == 0 || n.credit < float64(faces*(tideFrame+rows*tideNewsBytes)) {
		return
	}
	n.credit = 0
	n.message = n.message[:0]
	for range rows {
		key, _ := n.news.entries.Oldest()
		n.news.delete(Key(key))
		var held byte
		if n.router.Has(Key(key)) {
			held = 1
		}
		n.message = append(binary.BigEndian.AppendUint64(n.message, key), held)
	}
	for ; audience != 0; audience &= audience - 1 {
		n.router.Send(Face(bits.TrailingZeros64(audience)), n.message)
	}
}

// hear takes a neighbour's news, and then calls heard for each item in it.
func (n *tideNeighbours) hear(from Face, message []byte, heard func(Key)) {
	for ; len(message) >= tideNewsBytes && tideBit(from) != 0; message = message[tideNewsBytes:] {
		key := Key(binary.BigEndian.Uint64(message))
		if message[keySize] == 1 {
			*n.holders.use(key) |= tideBit(from)
		} else {
			n.forgetHolder(key, from)
		}
		heard(key)
	}
}

func (n *tideNeighbours) forgetHolder(key Key, face Face) {
	if holders := n.holders.find(key); holders != nil {
		*holders &^= tideBit(face)
		if *holders == 0 {
			n.holders.delete(key)
		}
	}
}

func (n *tideNeighbours) isNearby(key Key) bool { return n.holders.find(key) != nil }

// tideCopyHops is the distance to the next copy on the route. A neighbour's is in holders for as long as it lasts.
func tideCopyHops(data *Data) int {
	if data.From != data.Route.Face {
		return data.Route.Hops
	}
	return min(data.Hops, data.Route.Hops)
}

// tideBit is 0 for a face that exchanges no news: all but the first 64 links.
func tideBit(face Face) uint64 { return 1 << uint32(face) }
