package strategy

import (
	"fmt"
	"iter"
	"math"
	"sync"

	"github.com/cachenet/cachenet/internal/container/keymap"
)

const (
	// A router counts requests over six spans: its last 32, and four times as many at each step.
	tideSpans        = 6
	tideShortestSpan = 32

	tideLearning  = 0.1  // the step of the spans' weights
	tideLeastSay  = 1e-5 // the weight that every span keeps, so that it can come back
	tideUnheard   = 0.01 // a span with less weight is skipped, to save time
	tideRare      = 0.02 // a content with less than this share, over the store's items, teaches little
	tideCommon    = 10   // nor does one with over so many times that, which is stored under any span
	tideSmall     = 20   // a smaller store learns as one of this size
	tideDiscount  = 0.5  // from a count that no hint supports: most contents that come once never return
	tideSilence   = 6    // a content that has stayed away for so many of its expected requests has waned
	tideFollowing = 0.15 // the step of answeredBelow

	tideMostReports = 256 // the most reports queued for one face

	tideRecordsAnItem = 256 // for each item that the store holds
	tideWays          = 4   // the cells in which one content's record may lie
)

// tideRecord is what a router knows of one content. Times are on the router's clock.
type tideRecord struct {
	counts        [tideSpans]float32 // as they were at its last request
	at, hintAt    uint32
	hint          float32
	answeredBelow float32 // the share of its latest requests that never came here
	upstream      Face    // plus one, so that 0 is unknown
}

// tideItem is a stored content.
type tideItem struct {
	tideRecord
	key                  Key
	size                 float32 // 1 in a store of items
	originHops, copyHops int32
}

// tideDemand predicts each content's share of all the requests at and below a router.
// Counting only those that reach it would make demand seem to move whenever a store below changes.
type tideDemand struct {
	router Router
	items  []tideItem
	places keymap.Map // in items
	others tideRecords

	clock           uint32 // counts requests
	totals, weights [tideSpans]float64
	perRequest      [tideSpans]float64 // the share that one request stands for
	learning, rare  float64
	reports         [][]uint64 // by face; nil if there are none to make
}

func newTideDemand(r Router, params Params) *tideDemand {
	d := &tideDemand{router: r, rare: tideRare / float64(max(r.Plan().Capacity, tideSmall))}
	limit := min(params.Int("table"), tideRecordsAnItem*max(r.Plan().Capacity, tideSmall))
	d.others = tideRecords{limit: limit, describe: d.describe}
	r.Show("demand", &d.others)
	r.Show("kept", d)
	tideFillFaded()
	for span := range d.weights {
		d.weights[span] = 1.0 / tideSpans
	}
	if params.Bool("learn") {
		d.learning = tideLearning
	}
	if params.Bool("reports") {
		d.reports = make([][]uint64, len(r.Plan().Neighbours))
	}
	return d
}

// tideFade gives, by span, what is left of a count after so many requests.
func tideFade(age uint32, left *[tideSpans]float64) {
	low := &tideFaded[0][age%64]
	middle := &tideFaded[1][age/64%64]
	high := &tideFaded[2][min(age/(64*64), 63)]
	for span := range left {
		left[span] = float64(low[span]) * float64(middle[span]) * float64(high[span])
	}
}

// tideFaded holds the same for each digit of an age in base 64. Beyond three digits, nothing is left.
var tideFaded [3][64][tideSpans]float32

var tideFillFaded = sync.OnceFunc(func() {
	for place := range tideFaded {
		for digit := range 64 {
			for span := range tideSpans {
				age := digit << (6 * place)
				left := math.Exp(-float64(age) / float64(int(tideShortestSpan)<<(2*span)))
				if left > 1e-9 && age < 63<<12 {
					tideFaded[place][digit][span] = float32(left)
				}
			}
		}
	}
})

// record returns the record of key, which is valid until the next call.
func (d *tideDemand) record(key Key) (record *tideRecord, stored bool) {
	if at, stored := d.places.Get(uint64(key)); stored {
		return &d.items[at].tideRecord, true
	}
	return d.others.use(key), false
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

// share mixes the spans' estimates. A hint weighs as one request would, so it decides only where counts are few.
func (d *tideDemand) share(r *tideRecord) (share float64) {
	var left, hintLeft [tideSpans]float64
	tideFade(d.clock-r.at, &left)
	if r.hint > 0 {
		tideFade(d.clock-r.hintAt, &hintLeft)
	}
	for span, weight := range &d.weights {
		if weight < tideUnheard {
			continue
		}
		if count := float64(r.counts[span]); r.hint == 0 {
			share += weight * max(count-tideDiscount, 0) * left[span] * d.perRequest[span]
		} else if hint := float64(r.hint) * hintLeft[min(span+1, tideSpans-1)]; hint > 0 {
			share += weight * (count*left[span] + 1) * hint / ((d.totals[span]+1)*hint + 1)
		}
	}
	return min(share, tideSilence/float64(d.clock-r.at+1))
}

// request counts a request that has reached this router, and returns the share that was expected of it.
func (d *tideDemand) request(key Key, upstream Face, weight float64) (expected float64) {
	r, _ := d.record(key)
	r.upstream = upstream + 1
	r.answeredBelow -= tideFollowing * r.answeredBelow
	return d.count(r, weight)
}

// count adds a request to r, and moves the weights towards the spans that predicted this request best.
func (d *tideDemand) count(r *tideRecord, weight float64) (expected float64) {
	var left, predicted [tideSpans]float64
	tideFade(d.clock-r.at, &left)
	mixed := 0.0
	for span := range tideSpans {
		count := float64(r.counts[span]) * left[span]
		predicted[span] = count*d.perRequest[span] + d.rare
		mixed += d.weights[span] * predicted[span]
		expected += d.weights[span] * max(count-tideDiscount*left[span], 0) * d.perRequest[span]
		r.counts[span] = float32(count + weight)
		d.totals[span] = d.totals[span]*float64(tideFaded[0][1][span]) + weight
		d.perRequest[span] = 1 / (d.totals[span] + 1)
	}
	learning := d.learning / (1 + mixed/(tideCommon*d.rare))
	step := learning / mixed
	for span := range tideSpans {
		d.weights[span] = d.weights[span]*(1-learning+step*predicted[span])*(1-tideSpans*tideLeastSay) + tideLeastSay
	}
	d.clock++
	r.at = d.clock
	return expected + d.rare/2
}

// report queues, for the router upstream, the key of a request that was answered here.
func (d *tideDemand) report(key Key, upstream Face) {
	if uint(upstream) < uint(len(d.reports)) && len(d.reports[upstream]) < tideMostReports {
		d.reports[upstream] = append(d.reports[upstream], uint64(key))
	}
}

func (d *tideDemand) sendReports(face Face, fields []uint64) {
	if uint(face) < uint(len(d.reports)) {
		waiting := d.reports[face]
		d.reports[face] = waiting[:copy(waiting, waiting[copy(fields, waiting):])]
	}
}

func (d *tideDemand) hearReports(fields []uint64) {
	for i := 0; i < len(fields) && fields[i] != 0; i++ {
		r, _ := d.record(Key(fields[i]))
		r.answeredBelow += tideFollowing * (1 - r.answeredBelow)
		d.count(r, 1)
		d.report(Key(fields[i]), r.upstream-1)
		fields[i] = 0
	}
}

func (d *tideDemand) describe(r *tideRecord) string {
	return fmt.Sprintf("%.2g%% of requests, %.0f%% of them answered below", 100*d.share(r), 100*r.answeredBelow)
}

func (d *tideDemand) Len() int   { return len(d.items) }
func (d *tideDemand) Limit() int { return mostStored(d.router) }

func (d *tideDemand) Rows() iter.Seq2[Key, string] {
	return func(yield func(Key, string) bool) {
		for i := 0; i < len(d.items) && yield(d.items[i].key, d.describe(&d.items[i].tideRecord)); {
			i++
		}
	}
}
