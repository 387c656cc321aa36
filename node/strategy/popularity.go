package strategy

import (
	"fmt"
	"time"

	"github.com/cachenet/cachenet/internal/container/keyheap"
	"github.com/cachenet/cachenet/internal/container/keymap"
)

// popularity counts requests, and keeps the stored items in order of value.
// A stored item's value goes on growing even if the table has had to forget its count.
type popularity struct {
	router Router
	counts *table[requests]
	stored keyheap.Heap
	// unit is what one request adds. Doubling it halves the weight of all earlier ones, without a scan.
	unit float64
	// These serve only a store of bytes.
	sizes  keymap.Map
	filled int64
}

type requests struct {
	count  float64
	latest time.Duration
}

func newPopularity(r Router, params Params) *popularity {
	p := &popularity{router: r, unit: 1}
	p.counts = newTable(r, "popularity", params.Int("table"), func(e *requests) string {
		return fmt.Sprintf("count %.6g, latest at %v", e.count/p.unit, e.latest.Round(time.Millisecond))
	})
	return p
}

// request counts one, which adds worth to the value of a stored item. It returns the new count.
func (p *popularity) request(key Key, worth int) float64 {
	e := p.counts.use(key)
	e.count += p.unit
	e.latest = p.router.Now()
	p.stored.Add(uint64(key), p.unit*float64(worth))
	return e.count
}

func (p *popularity) count(key Key) float64 { return p.counts.get(key).count }

// penalty is the value that caching one more item would cost.
func (p *popularity) penalty() float64 {
	if p.router.Room() > 0 || p.stored.Len() == 0 {
		return 0
	}
	_, lowest := p.stored.Lowest()
	return lowest
}

// cache stores data, and leaves the choice of a victim to the policy.
func (p *popularity) cache(data *Data, worth int) {
	if p.router.Cache(data) {
		p.stored.Insert(uint64(data.Key), p.count(data.Key)*float64(worth))
		if p.router.Plan().Bytes > 0 {
			p.sizes.Put(uint64(data.Key), int32(data.Size))
			p.filled += int64(data.Size)
		}
	}
}

// replace stores data, in place of the least valuable item if the store is full.
func (p *popularity) replace(data *Data, worth int) {
	full := p.router.Room() == 0 && !p.router.Has(data.Key)
	if full && p.router.Plan().Bytes > 0 && !p.outweighsVictims(data, worth) {
		return
	}
	for ; full && p.stored.Len() > 0; full = p.router.Room() == 0 {
		victim, _ := p.stored.Lowest()
		p.router.Evict(Key(victim))
	}
	p.cache(data, worth)
}

// outweighsVictims reports whether data fits a store of bytes and, if it needs several victims,
// is worth more than they are together.
func (p *popularity) outweighsVictims(data *Data, worth int) bool {
	lacking := p.filled + int64(data.Size) - p.router.Plan().Bytes
	gain := p.count(data.Key) * float64(worth)
	victims := 0
	for key, value := range p.stored.Ascending {
		size, _ := p.sizes.Get(key)
		lacking -= int64(size)
		gain -= value
		victims++
		if lacking <= 0 || gain <= 0 {
			break
		}
	}
	return lacking <= 0 && (victims == 1 || gain > 0)
}

// left must be called for each item that leaves the store.
func (p *popularity) left(key Key) {
	p.stored.Remove(uint64(key))
	if size, known := p.sizes.Get(uint64(key)); known {
		p.sizes.Delete(uint64(key))
		p.filled -= int64(size)
	}
}

// rescale makes unit 1 again, before it overflows.
func (p *popularity) rescale() {
	for _, e := range p.counts.entries.All() {
		e.count /= p.unit
	}
	p.stored.Scale(1 / p.unit)
	p.unit = 1
}
