package strategy

import (
	"encoding/binary"
	"math"
	"math/bits"

	"github.com/cachenet/cachenet/internal/node/content"
)

func init() {
	Register(Definition{
		Name:    "tide",
		Summary: "each router learns how fast demand moves, keeps what saves most hops, and uses its neighbours' copies",
		Params: []Param{
			Switch("learn", true,
				"weigh the spans of memory by how well each foretells requests; false weighs them evenly"),
			Switch("reports", true, "tell the routers above of hits, in the Interests that go there anyway"),
			Switch("hints", true, "tell the routers below how popular the responder finds a content"),
			Switch("neighbours", true, "tell neighbours what the store holds, and use what theirs do"),
			tableParam,
		},
		OwnRule:  "least-saving",
		Counters: []string{"neighbours_asked", "neighbours_failed"},
		New:      newTide,
	})
}

const (
	tideAsked = iota
	tideFailed
)

// The fields of tide.
const (
	tideHint    = iota // in Data: the share of the responder's requests that it expected for this content
	tideDetour         // in an Interest for a neighbour's copy: the hops that this saves, at most
	tideReports        // from here on, in an Interest: the keys of requests that were answered below
)

const (
	tideMargin = 1.05 // the factor by which a new item must beat the one that it replaces
	// The search for the weakest item samples tideSearch items after an eviction, and otherwise tideGlance.
	tideSearch, tideGlance = 24, 2
	// Most new items are worth far less than the weakest. Only one in tideRepricing of those starts a search.
	tideRepricing = 8

	// News is the messages that tell neighbours which items have entered or left the store.
	tideFaces     = 64    // the most neighbours that a router exchanges news with
	tideBudget    = 0.018 // the bytes of news for each byte of Data
	tideFrame     = 128   // about what a packet takes beside its content
	tideNewsBytes = keySize + 1
)

// tide is our own scheme; docs/league.md tells how it works and what it builds on.
// A stored item is worth its chance of being asked for here, times the hops that a hit saves.
type tide struct {
	Base
	*tideDemand
	useHints, useNeighbours bool
	expected                float64 // the share of the current Interest, before it was counted

	hand    int // the stored item that was last looked at
	weakest Key
	price   float64 // its worth, when it was last found
	passed  int     // counts the Data that found the store full

	holders *table[uint64]   // a bit for each face whose neighbour holds the content
	news    *table[struct{}] // what has entered or left the store since the neighbours were told
	credit  float64          // bytes
	message []byte
}

func newTide(r Router, params Params) Strategy {
	return &tide{
		tideDemand: newTideDemand(r, params), useHints: params.Bool("hints"), useNeighbours: params.Bool("neighbours"),
		holders: newTable(r, "nearby", params.Int("table"), func(faces *uint64) string {
			return "at " + faceName(r, Face(bits.TrailingZeros64(*faces)))
		}),
		news: newTable(r, "news", params.Int("table"), func(*struct{}) string { return "not yet told" }),
	}
}

func (s *tide) OnInterest(in *Interest) bool {
	s.hearReports(in.Fields[tideReports:])
	weight := 1.0
	if saved := in.Fields[tideDetour]; saved > 0 {
		weight = float64(saved) / float64(max(1, in.Route.Hops))
	}
	s.expected = s.request(in.Key, in.Route.Face, weight)
	return true
}

func (s *tide) OnAnswer(in *Interest, data *Data) {
	if in.Fields[tideDetour] == 0 {
		s.report(in.Key, in.Route.Face)
		if s.useHints {
			data.Fields.SetFloat(tideHint, s.expected)
		}
	}
	data.Fields[tideDetour] = 0
}

func (s *tide) OnMiss(in *Interest) Next {
	if in.Fields[tideDetour] > 0 {
		return Refuse()
	}
	holders := s.holders.get(in.Key) &^ tideBit(in.From)
	if holders == 0 || holders&tideBit(in.Route.Face) != 0 || in.Route.Hops <= 1 {
		s.sendReports(in.Route.Face, in.Fields[tideReports:])
		return in.ToOrigin()
	}
	in.Fields[tideDetour] = uint64(in.Route.Hops - 1)
	s.router.Count(tideAsked)
	return Detour(Face(bits.TrailingZeros64(holders)))
}

func (s *tide) OnNack(in *Interest, face Face) Next {
	if in.Fields[tideDetour] == 0 {
		return s.Base.OnNack(in, face)
	}
	s.router.Count(tideFailed)
	s.forgetHolder(in.Key, face)
	in.Fields[tideDetour] = 0
	return s.OnMiss(in)
}

func (s *tide) OnData(data *Data) {
	record, stored := s.record(data.Key)
	if hint := data.Fields.Float(tideHint); hint > 0 {
		record.hint = float32(hint)
		record.hintAt = s.clock
	}
	newcomer := tideItem{*record, data.Key, 1, int32(data.Route.Hops), int32(data.Hops)}
	if data.Asked[tideDetour] > 0 {
		s.report(data.Key, data.Route.Face)
		newcomer.copyHops = newcomer.originHops // holders tells of that copy for as long as it lasts
	}
	if plan := s.router.Plan(); !stored && plan.Fits(data.Size) {
		if plan.Bytes > 0 {
			newcomer.size = float32(data.Size)
		}
		if s.makeRoom(&newcomer) && s.router.Cache(data) {
			s.store(&newcomer)
			s.changed(data.Key)
		}
	}
	s.credit += tideBudget * float64(tideFrame+min(data.Size, content.MaxPayload))
	s.tellNeighbours()
}

// worth counts the hops halfway between the next copy and the origin, since that copy may go.
func (s *tide) worth(item *tideItem) float64 {
	nextCopy := min(item.copyHops, item.originHops)
	if s.holders.find(item.key) != nil {
		nextCopy = 1
	}
	requestShare := s.share(&item.tideRecord) * float64(1-item.answeredBelow)
	return requestShare * float64(nextCopy+item.originHops) / float64(item.size)
}

// makeRoom evicts items that are worth less than the newcomer, and reports whether that fits.
func (s *tide) makeRoom(newcomer *tideItem) bool {
	worth := s.worth(newcomer)
	for s.router.Room() == 0 {
		s.passed++
		if len(s.items) == 0 || 2*worth < s.price && s.passed%tideRepricing != 0 {
			return false
		}
		s.price = s.findWeakest()
		if worth <= tideMargin*s.price {
			return false
		}
		s.router.Evict(s.weakest)
	}
	return true
}

// findWeakest looks at a few items in turn. Worth changes with every request, so no heap could hold it.
func (s *tide) findWeakest() (lowest float64) {
	lowest, looks := math.Inf(1), tideSearch
	if at, stored := s.places.Get(uint64(s.weakest)); stored {
		lowest, looks = s.worth(&s.items[at]), tideGlance
	}
	for range min(looks, len(s.items)) {
		s.hand++
		if s.hand >= len(s.items) {
			s.hand = 0
		}
		if worth := s.worth(&s.items[s.hand]); worth < lowest {
			lowest = worth
			s.weakest = s.items[s.hand].key
		}
	}
	return lowest
}

func (s *tide) OnEvict(key Key, _ Name) {
	s.unstore(key)
	s.changed(key)
}

// changed queues news of key. Two changes cancel out, as when an item is stored and then evicted.
func (s *tide) changed(key Key) {
	if !s.useNeighbours {
		return
	}
	if cancelled := s.news.entries.Delete(uint64(key)); !cancelled {
		s.news.use(key)
	}
}

// tellNeighbours sends the news, once the Data that has passed has earned enough credit for it.
func (s *tide) tellNeighbours() {
	faces, rows := min(len(s.router.Plan().Neighbours), tideFaces), min(s.news.Len(), MaxMessage/tideNewsBytes)
	if rows == 0 || s.credit < float64(faces*(tideFrame+rows*tideNewsBytes)) {
		return
	}
	s.credit = 0
	s.message = s.message[:0]
	for range rows {
		key, _ := s.news.entries.Oldest()
		s.news.delete(Key(key))
		s.message = append(binary.BigEndian.AppendUint64(s.message, key), 0)
		if s.router.Has(Key(key)) {
			s.message[len(s.message)-1] = 1
		}
	}
	for face := range faces {
		s.router.Send(Face(face), s.message)
	}
}

func (s *tide) OnMessage(from Face, message []byte) {
	for ; len(message) >= tideNewsBytes && tideBit(from) != 0; message = message[tideNewsBytes:] {
		if key := Key(binary.BigEndian.Uint64(message)); message[keySize] == 1 {
			*s.holders.use(key) |= tideBit(from)
		} else {
			s.forgetHolder(key, from)
		}
	}
}

func (s *tide) forgetHolder(key Key, face Face) {
	if holders := s.holders.find(key); holders != nil {
		*holders &^= tideBit(face)
		if *holders == 0 {
			s.holders.delete(key)
		}
	}
}

// tideBit is 0 for a face that exchanges no news.
func tideBit(face Face) uint64 { return 1 << uint32(face) }
