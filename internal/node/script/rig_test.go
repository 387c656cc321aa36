package script

import (
	"math/rand/v2"
	"strings"
	"time"

	"github.com/cachenet/cachenet/internal/node/packet"
	"github.com/cachenet/cachenet/node/strategy"
)

// rig is a router that only records what a script asks of it, and the script's console.
type rig struct {
	strategy.Router
	scheme  strategy.Strategy
	printed []string
	faults  []*Error
	sent    [][]byte
	pushed  strategy.Fields
	tables  []strategy.Table
	wake    time.Duration
	fields  strategy.Fields
}

func (r *rig) Print(line string) { r.printed = append(r.printed, line) }
func (r *rig) Fail(fault *Error) { r.faults = append(r.faults, fault) }

func (r *rig) Measure() int      { return 1000 }
func (r *rig) HasAppFaces() bool { return false }

func (r *rig) Plan() *strategy.Plan {
	return &strategy.Plan{ID: "r1", Capacity: 4, Neighbours: []strategy.Neighbour{{ID: "r2", Capacity: 7}}}
}
func (r *rig) Random() *rand.Rand                   { return rand.New(rand.NewPCG(1, 2)) }
func (r *rig) Now() time.Duration                   { return 2 * time.Second }
func (r *rig) Room() int                            { return 4 }
func (r *rig) Has(strategy.Key) bool                { return false }
func (r *rig) Cache(*strategy.Data) bool            { return true }
func (r *rig) Count(int)                            {}
func (r *rig) Evict(strategy.Key)                   {}
func (r *rig) Remove(strategy.Key)                  {}
func (r *rig) Fetch(strategy.Face, strategy.Name)   {}
func (r *rig) Route(strategy.Name) strategy.Route   { return strategy.Route{Hops: 3} }
func (r *rig) WakeAt(at time.Duration)              { r.wake = at }
func (r *rig) Show(_ string, t strategy.Table)      { r.tables = append(r.tables, t) }
func (r *rig) Send(_ strategy.Face, message []byte) { r.sent = append(r.sent, message) }

func (r *rig) Push(_ strategy.Face, _ strategy.Key, fields strategy.Fields) bool {
	r.pushed = fields
	return true
}

func newRig(text string) (*rig, error) {
	r := &rig{}
	s, err := LoadStrategy(Source{"mine.star", text}, r)
	if err != nil {
		return nil, err
	}
	choice, err := s.With("")
	if err == nil {
		r.scheme = choice.New(r, choice.Values)
	}
	return r, err
}

var film = strategy.Name(packet.Name{}.Append([]byte("cachenet")).Append([]byte("film")))

// request takes an Interest and its Data through the hooks.
func (r *rig) request() {
	r.fields = strategy.Fields{}
	in := &strategy.Interest{Name: film, Key: film.Key(), From: strategy.Consumer, Fields: &r.fields}
	r.scheme.OnInterest(in)
	r.scheme.OnMiss(in)
	asked := r.fields
	r.scheme.OnData(&strategy.Data{
		Name: film, Key: film.Key(), Hops: 1, To: strategy.Consumer, Fields: &r.fields, Asked: &asked,
	})
}

// inOnData makes a script of statements, separated by " ; ". The first is on line 2.
func inOnData(statements string) string {
	return "def on_data(router, data):\n    " + strings.ReplaceAll(statements, " ; ", "\n    ") + "\n"
}
