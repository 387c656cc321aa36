package strategy

import "slices"

func init() {
	Register(Definition{
		Name:          "collacache",
		Summary:       "each cluster on the way back keeps one copy, which its head can find",
		Reconstructed: true,
		Needs:         NeedsClusters,
		Counters:      clusterCounters,
		New:           newCollaCache,
	})
}

// collaCache is after Xu et al., "A Dominating-set-based Collaborative Caching with Request Routing
// in Content Centric Networking" (ICC 2013).
type collaCache struct {
	*cluster
	upTo []int // the running sum of the holders' capacities
}

func newCollaCache(r Router, _ Params) Strategy {
	s, sum := &collaCache{cluster: newCluster(r)}, 0
	for _, h := range s.holders {
		sum += h.capacity
		s.upTo = append(s.upTo, sum)
	}
	return s
}

func (s *collaCache) OnData(data *Data) {
	if s.capacity == 0 {
		return
	}
	l := s.cached.use(data.Key)
	if l.stored {
		return
	}
	at, _ := slices.BinarySearch(s.upTo, 1+s.router.Random().IntN(s.capacity))
	l.holder = int32(at)
	if own := s.deliver(data, l); own {
		s.router.Cache(data)
	}
}

func (s *collaCache) OnPush(data *Data)       { s.router.Cache(data) }
func (s *collaCache) OnEvict(key Key, _ Name) { s.cached.delete(key) }
