package strategy

import (
	"math"
	"time"

	"github.com/cachenet/cachenet/internal/node/packet"
)

// Face is a way in or out of a router. Faces 0 to len(Plan.Neighbours)-1 lead to other routers,
// and higher ones to other NDN software.
type Face int32

// Faces that are not links.
const (
	NoFace   Face = -1
	Consumer Face = -2 // the consumer on this router
	Origin   Face = -3 // this router is the content's origin
)

// Route is the next hop towards a content's origin, and the links from here to there.
type Route struct {
	Face Face // NoFace if the origin is out of reach
	Hops int
}

// Name is an NDN name in its wire encoding.
type Name []byte

// Key hashes the name.
func (n Name) Key() Key { return Key(packet.Name(n).Key()) }

// String writes the name as a URI.
func (n Name) String() string { return packet.Name(n).String() }

// Chunk returns the key of the content that n is a chunk of, and the chunk's number from 0.
// A content that is not split is its own chunk 0.
func (n Name) Chunk() (content Key, number int) {
	for rest := []byte(n); len(rest) > 0; {
		typ, value, after, _ := packet.Next(rest)
		if segment, ok := packet.Uint(value); ok && typ == packet.Segment && len(after) == 0 {
			return n[:len(n)-len(rest)].Key(), int(min(segment, math.MaxInt32))
		}
		rest = after
	}
	return n.Key(), 0
}

// Fields travel with a packet, and mean what the strategy wants. They start as 0, which costs no bytes.
type Fields [packet.FieldCount]uint64

// Float reads field i as SetFloat wrote it.
func (f *Fields) Float(i int) float64 { return math.Float64frombits(f[i]) }

// SetFloat puts a real number in field i.
func (f *Fields) SetFloat(i int, value float64) { f[i] = math.Float64bits(value) }

// Interest is a request on its way.
type Interest struct {
	Name   Name
	Key    Key
	From   Face
	Hops   int // links crossed: 0 on the consumer's own router
	Route  Route
	Leg    Leg
	Fields *Fields // changes go on with the Interest
}

// Data is a content on its way.
type Data struct {
	Name  Name
	Key   Key
	From  Face // NoFace in OnAnswer
	To    Face // where the Interest that went upstream came from; NoFace in OnPush
	Hops  int  // links crossed: 0 at the responder, 1 at the router below it
	Ahead int  // links still to cross, by way of To
	Route Route
	// ForConsumer says that a consumer on this very router waits for it.
	ForConsumer bool
	// Fields may be changed, and the changes go on with the Data.
	Fields *Fields
	// Asked, in OnData, holds the fields that this router sent the Interest with.
	Asked *Fields
	// Size is the bytes of the whole object, and Expires the experiment time at which it goes stale, or 0.
	Size    int
	Expires time.Duration
}

// Leg is a stage of an Interest's journey, for a strategy that sends Interests off their route.
// Hash routing, for example, uses leg 1 from the consumer to the item's cache, and leg 2 from there to the origin.
// The Interest may cross the same router on both, and must not be aggregated with its own PIT entry there.
//
// So Interests are aggregated only within one leg, and an Interest's leg never decreases.
type Leg uint8

const (
	// Direct is the leg on which an Interest starts, and follows the routes to the origin.
	// A strategy may number further legs from 1. The path of each must be free of loops.
	Direct Leg = 0
	// Private is the last leg. An Interest on it is never aggregated, so it may cross a router twice.
	Private Leg = math.MaxUint8
)

// Next is the next hop of an Interest, and the leg that it travels on.
type Next struct {
	Face Face
	Leg  Leg
}

// ToOrigin follows the route to the origin.
func (in *Interest) ToOrigin() Next { return Next{Face: in.Route.Face, Leg: in.Leg} }

// Detour leaves the route to the origin by face. It is safe wherever the Interest goes afterwards.
func Detour(face Face) Next { return Next{Face: face, Leg: Private} }

// Refuse sends a Nack back.
func Refuse() Next { return Next{Face: NoFace} }
