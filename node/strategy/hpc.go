package strategy

import (
	"fmt"
	"time"
)

func init() {
	Register(Definition{
		Name:          "hpc",
		Summary:       "caches by chance, less often far from the responder and where items leave quickly",
		Reconstructed: true,
		Params: []Param{
			Number("residence", 10, 0.001, mostSeconds, "seconds that an item is expected to stay in a cache"),
		},
		New: func(r Router, params Params) Strategy {
			describe := func(at *time.Duration) string { return fmt.Sprint("stored at ", at.Round(time.Millisecond)) }
			storedAt := newTable(r, "residence", mostStored(r), describe)
			return &hpc{router: r, expected: params.Float("residence"), storedAt: storedAt}
		},
	})
}

// hpc is after Wang, Xu and Feng, "Hop-based Probabilistic Caching for Information-Centric Networks" (GLOBECOM 2013).
type hpc struct {
	Base
	router   Router
	storedAt *table[time.Duration]
	evicted  float64
	// In seconds; stayed is the sum over the evicted items.
	expected, stayed float64
}

func (s *hpc) OnData(data *Data) {
	p := 1 / float64(data.Hops+1)
	// A mean of 0, which a trace with coarse times can give, would end caching for ever.
	if s.stayed > 0 {
		p *= min(1, s.stayed/s.evicted/s.expected)
	}
	if s.router.Random().Float64() < p && s.router.Cache(data) {
		*s.storedAt.use(data.Key) = s.router.Now()
	}
}

func (s *hpc) OnEvict(key Key, _ Name) {
	s.stayed += (s.router.Now() - s.storedAt.get(key)).Seconds()
	s.evicted++
	s.storedAt.delete(key)
}
