package strategy

import (
	"fmt"
	"iter"
	"math"

	"github.com/cachenet/cachenet/internal/keymap"
)

const (
	// A router counts requests over six spans: its last 32, and four times as many at each step.
	tideSpans       = 6
	tideLongestSpan = 32 << (2 * (tideSpans - 1))

	tideLearning  = 0.1  // the step of the spans' weights
	tideLeastSay  = 1e-5 // the weight that every span keeps, so that it can come back
	tideRare      = 0.02 // a content with less than this share, over the store's items, teaches little
	tideSmall     = 20   // a smaller store learns as one of this size
	tideDiscount  = 0.5  // from a count that no hint supports: most contents that come once never return
	tideFollowing = 0.15 // the step of answeredBelow

	tideMostReports = 256 // that wait for one face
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

// tideDemand foretells each content's share of all the requests at and below a router.
// Counting only those that reach it would make demand seem to move whenever a store below changes.
type tideDemand struct {
	router Router
	items  []tideItem
	places keymap.Map // in items
	others *table[tideRecord]

	clock           uint32 // counts requests
	totals, weights [tideSpans]float64
	perRequest      [tideSpans]float64 // the share that one request stands for
	learning, rare  float64
	reports         [][]uint64 // by face; nil if there are none to make
}

func newTideDemand(r Router, params Params) *tideDemand {
	d := &tideDemand{router: r, rare: tideRare / float64(max(r.Plan().Capacity, tideSmall))}
	d.others = newTable(r, "demand", params.Int("table"), d.describe)
	r.Show("kept", d)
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
	x := math.Exp(-float64(age) / tideLongestSpan)
	for span := tideSpans - 1; span >= 0; span-- {
		if x < 1e-9 {
			x = 0 // arithmetic on tiny numbers is slow
		}
		left[span] = x
		x *= x
		x *= x
	}
}

var tideFadeByOne = func() (left [tideSpans]float64) {
	tideFade(1, &left)
	return left
}()

// record lasts until the next call.
func (d *tideDemand) record(key Key) (record *tideRecord, stored bool) {
	if at, stored := d.places.Get(uint64(key)); stored {
		return &d.items[at].tideRecord, true
	}
	return d.others.use(key), false
}

func (d *tideDemand) store(item *tideItem) {
	d.others.delete(item.key)
	d.places.Put(uint64(item.key), int32(len(d.items)))
	d.items = append(d.items, *item)
}

func (d *tideDemand) unstore(key Key) {
	at, _ := d.places.Get(uint64(key))
	last := len(d.items) - 1
	*d.others.use(key), d.items[at] = d.items[at].tideRecord, d.items[last]
	d.places.Put(uint64(d.items[at].key), at)
	d.places.Delete(uint64(key))
	d.items = d.items[:last]
}

// share mixes the spans' estimates. A hint weighs as one request would, so it decides only where counts are few.
func (d *tideDemand) share(r *tideRecord) (share float64) {
	var left, hintLeft [tideSpans]float64
	if tideFade(d.clock-r.at, &left); r.hint > 0 {
		tideFade(d.clock-r.hintAt, &hintLeft)
	}
	for span, weight := range &d.weights {
		if count := float64(r.counts[span]); r.hint == 0 {
			share += weight * max(count-tideDiscount, 0) * left[span] * d.perRequest[span]
		} else if hint := float64(r.hint) * hintLeft[min(span+1, tideSpans-1)]; hint > 0 {
			share += weight * (count*left[span] + 1) * hint / ((d.totals[span]+1)*hint + 1)
		}
	}
	return share
}

// request counts one that has come here, and returns the share that was expected of it.
func (d *tideDemand) request(key Key, upstream Face, weight float64) (expected float64) {
	r, _ := d.record(key)
	r.upstream = upstream + 1
	r.answeredBelow -= tideFollowing * r.answeredBelow
	return d.count(r, weight)
}

// count also moves the weights towards the spans that foretold this request best.
func (d *tideDemand) count(r *tideRecord, weight float64) (expected float64) {
	var left, foretold [tideSpans]float64
	tideFade(d.clock-r.at, &left)
	mixed := 0.0
	for span := range tideSpans {
		count := float64(r.counts[span]) * left[span]
		foretold[span] = count*d.perRequest[span] + d.rare
		mixed += d.weights[span] * foretold[span]
		expected += d.weights[span] * max(count-tideDiscount*left[span], 0) * d.perRequest[span]
		r.counts[span] = float32(count + weight)
		d.totals[span] = d.totals[span]*tideFadeByOne[span] + weight
		d.perRequest[span] = 1 / (d.totals[span] + 1)
	}
	step := d.learning / mixed
	for span := range tideSpans {
		d.weights[span] = d.weights[span]*(1-d.learning+step*foretold[span])*(1-tideSpans*tideLeastSay) + tideLeastSay
	}
	d.clock++
	r.at = d.clock
	return expected + d.rare/2
}

// report queues word of a request that goes no further.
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
