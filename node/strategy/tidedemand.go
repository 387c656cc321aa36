package strategy

import (
	"fmt"
	"iter"
	"math"
	"sync"

	"github.com/cachenet/cachenet/internal/container/keymap"
)

const (
	// A router counts requests over six spans, each seven times as long as the one before. Its clock runs in ticks,
	// so many to a request that the shortest span is 0.4 requests for each item that its store holds.
	tideSpans        = 6
	tideSpanRatio    = 7
	tideShortestSpan = 32 // ticks
	tideSpanPerItem  = 0.4
	tideSmall        = 20 // a smaller store learns as one of this size

	tideLearning  = 0.12 // the step of the spans' weights
	tideMinWeight = 1e-4 // what every span keeps, so that it can come back
	tideNoise     = 0.08 // a span with less weight only adds noise, and is skipped
	tideRare      = 0.02 // a content with less than this share, over the store's items, teaches little
	tideCommon    = 10   // nor does one with over so many times that, which is stored under any span
	tideSilence   = 6    // a content that has stayed away for so many of its expected requests has waned

	tideRecordsPerItem = 1000 // for each item that the store holds
)

// tideRecord is what a router knows of one content.
type tideRecord struct {
	counts [tideSpans]float32 // as they were at its last request
	at     uint32             // the tick of that
}

// tideItem is a stored content.
type tideItem struct {
	tideRecord
	perHop               float32 // see tidePerHop
	key                  Key
	originHops, copyHops int32
	nearby               bool // a neighbour holds it too
}

// tideDemand predicts each content's share of the next requests that reach a router.
type tideDemand struct {
	router Router
	items  []tideItem
	places keymap.Map // in items
	others *table[tideRecord]

	clock, ticksPerRequest float64
	now                    uint32 // the clock's whole ticks; it may wrap
	learning, rare         float64
	// These are by span.
	totals, weights [tideSpans]float64
	decay           [tideSpans]float64 // what one request leaves of a total
	perRequest      [tideSpans]float64 // the share that one request stands for
}

func newTideDemand(r Router, params Params) *tideDemand {
	items := max(r.Plan().Capacity, tideSmall)
	d := &tideDemand{
		router:          r,
		ticksPerRequest: tideShortestSpan / (tideSpanPerItem * float64(items)),
		rare:            tideRare / float64(items),
	}
	d.others = newTable(r, "demand", min(params.Int("table"), tideRecordsPerItem*items), d.describe)
	r.Show("kept", d)
	tideFillFaded()
	for span := range tideSpans {
		d.weights[span] = 1.0 / tideSpans
		d.decay[span] = tideLeft(d.ticksPerRequest, span)
	}
	if params.Bool("learn") {
		d.learning = tideLearning
	}
	return d
}

// tideLeft is what is left of a count in a span after so many ticks.
func tideLeft(ticks float64, span int) float64 {
	return math.Exp(-ticks / (tideShortestSpan * math.Pow(tideSpanRatio, float64(span))))
}

// tideFaded holds tideLeft for each of an age's three digits in base tideBase. Of a greater age, nothing is left.
var tideFaded [3][tideBase][tideSpans]float32

const tideBase = 128

var tideFillFaded = sync.OnceFunc(func() {
	for place := range tideFaded {
		for digit := range tideBase {
			for span := range tideSpans {
				// Tiny numbers are slow to multiply.
				if left := tideLeft(float64(digit)*math.Pow(tideBase, float64(place)), span); left > 1e-9 {
					tideFaded[place][digit][span] = float32(left)
				}
			}
		}
	}
	clear(tideFaded[2][tideBase-1][:])
})

// tideFade looks tideLeft up, for all spans.
func tideFade(age uint32, left *[tideSpans]float64) {
	low := &tideFaded[0][age%tideBase]
	middle := &tideFaded[1][age/tideBase%tideBase]
	high := &tideFaded[2][min(age/(tideBase*tideBase), tideBase-1)]
	for span := range left {
		left[span] = float64(low[span] * middle[span] * high[span])
	}
}

// stored returns the item of key, or nil. It asks the store first, whose index is already in the processor's cache.
func (d *tideDemand) stored(key Key) *tideItem {
	if !d.router.Has(key) {
		return nil
	}
	at, _ := d.places.Get(uint64(key))
	return &d.items[at]
}

// record returns the record of key, which is valid until the next call.
func (d *tideDemand) record(key Key) *tideRecord {
	if item := d.stored(key); item != nil {
		return &item.tideRecord
	}
	return d.others.use(key)
}

func (d *tideDemand) store(item *tideItem) {
	d.places.Put(uint64(item.key), int32(len(d.items)))
	d.items = append(d.items, *item)
}

func (d *tideDemand) unstore(key Key) {
	at, _ := d.places.Get(uint64(key))
	last := len(d.items) - 1
	*d.others.use(key) = d.items[at].tideRecord
	d.items[at] = d.items[last]
	d.places.Put(uint64(d.items[at].key), at)
	d.places.Delete(uint64(key))
	d.items = d.items[:last]
}

// share mixes the spans' estimates, after taking discount from each count.
func (d *tideDemand) share(r *tideRecord, discount float64) (share float64) {
	var left [tideSpans]float64
	age := d.now - r.at
	tideFade(age, &left)
	for span, weight := range &d.weights {
		if count := float64(r.counts[span]); weight >= tideNoise && count > discount {
			share += weight * (count - discount) * left[span] * d.perRequest[span]
		}
	}
	if absence := float64(age) / d.ticksPerRequest; share*absence > tideSilence {
		return tideSilence / absence
	}
	return share
}

// count adds a request of some weight. With learn, it favours the spans that predicted this request best.
func (d *tideDemand) count(key Key, weight float64, learn bool) {
	r := d.record(key)
	d.clock += d.ticksPerRequest
	d.now = uint32(uint64(d.clock))
	var left, predicted [tideSpans]float64
	tideFade(d.now-r.at, &left)
	r.at = d.now
	mixed := 0.0
	for span := range tideSpans {
		count := float64(r.counts[span]) * left[span]
		predicted[span] = count*d.perRequest[span] + d.rare
		mixed += d.weights[span] * predicted[span]
		r.counts[span] = float32(count + weight)
		d.totals[span] = d.totals[span]*d.decay[span] + weight
		d.perRequest[span] = 1 / (d.totals[span] + 1)
	}
	if !learn {
		return
	}
	learning := d.learning / (1 + mixed/(tideCommon*d.rare))
	step := learning / mixed
	for span := range tideSpans {
		learnt := d.weights[span] * (1 - learning + step*predicted[span])
		d.weights[span] = learnt*(1-tideSpans*tideMinWeight) + tideMinWeight
	}
}

func (d *tideDemand) describe(r *tideRecord) string {
	return fmt.Sprintf("%.2g%% of requests", 100*d.share(r, 0))
}

func (d *tideDemand) Len() int   { return len(d.items) }
func (d *tideDemand) Limit() int { return mostStored(d.router) }

func (d *tideDemand) Rows() iter.Seq2[Key, string] {
	return func(yield func(Key, string) bool) {
		for i := range d.items {
			if !yield(d.items[i].key, d.describe(&d.items[i].tideRecord)) {
				return
			}
		}
	}
}
