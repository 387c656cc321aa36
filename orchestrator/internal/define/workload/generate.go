package workload

import (
	"math/rand/v2"
	"strconv"

	"github.com/cachenet/cachenet/internal/container/cpucache"
)

// generator is the Stream of a synthetic workload.
type generator struct {
	demand
	catalog         int64
	popularity      []*ranking // by consumer
	shots           *shotNoise // with --fade, it replaces popularity and also sets the requests' times
	contents, crowd *rand.PCG
	flash           FlashCrowd
	shift           Shift
	chunks          int
	nameOf          func(content []byte) []byte // nil if contents go by their numbers

	batch       cpucache.Batch
	sent, drawn int64
	lastShift   int64 // the number of the request at which popularity last shifted
	offset      int64 // the sum of all shifts
	current     Request
	chunk       int // the next chunk of current
	name        [20]byte
}

// ranking is a popularity law, and the offset from its ranks to contents.
type ranking struct {
	*zipf
	offset int64
}

func newGenerator(c Config) *generator {
	c.Shift.By = (c.Shift.By%c.Catalog + c.Catalog) % c.Catalog
	g := &generator{
		demand: newDemand(c), catalog: c.Catalog, popularity: make([]*ranking, len(c.Consumers)),
		contents: newSource(c.Seed, "contents"), crowd: newSource(c.Seed, "crowd"),
		flash: c.Flash, shift: c.Shift, chunks: c.Chunks,
	}
	if c.OpaqueNames {
		g.nameOf = c.Namer()
	}
	if c.Fade > 0 {
		g.shots = newShotNoise(c)
		return g
	}
	for _, group := range c.PopularityGroups() {
		shared := &ranking{newZipf(c.Catalog, group.Alpha, group.Plateau, maxTableRanks), group.Offset}
		for _, consumer := range group.Consumers {
			g.popularity[consumer] = shared
		}
	}
	return g
}

func (g *generator) Next(r *Request) (err error) {
	if g.chunk == 0 {
		err = g.pick()
	}
	r.Content = g.current.Content
	r.Name = g.current.Name
	r.Consumer = g.current.Consumer
	r.Origin = g.current.Origin
	r.Size = g.current.Size
	r.Chunk = -1
	if g.chunks > 1 {
		r.Chunk = g.chunk
		g.chunk = (g.chunk + 1) % g.chunks
	}
	g.sent++
	r.Time = g.current.Time
	if g.shots == nil {
		r.Time, err = g.nextTime()
	}
	return err
}

// pick chooses the next consumer and content.
func (g *generator) pick() (err error) {
	next := &g.current
	next.Consumer = g.nextConsumer()
	// A content is drawn even if the flash crowd replaces it, so that the other requests match a run without a crowd.
	var content int64
	if g.shots != nil {
		content, next.Time, err = g.shots.next()
	} else {
		content = g.drawContent(g.popularity[next.Consumer])
	}
	if g.inCrowd() && uniform(g.crowd) < g.flash.Share {
		content = g.flash.Rank
	}
	next.Content = strconv.AppendInt(g.name[:0], content, 10)
	if g.nameOf != nil {
		next.Name = g.nameOf(next.Content)
	}
	next.Origin = g.origin(next.Content)
	next.Size = g.size(next.Content)
	return err
}

func (g *generator) drawContent(by *ranking) int64 {
	const prefetchDraws = 32
	g.drawn++
	if g.drawn%prefetchDraws == 1 {
		by.prefetch(*g.contents, prefetchDraws, &g.batch)
	}
	rank := by.draw(g.contents)
	for ; g.shift.Every > 0 && g.sent-g.lastShift >= g.shift.Every; g.lastShift += g.shift.Every {
		g.offset = (g.offset + g.shift.By) % g.catalog
	}
	if g.offset+by.offset == 0 {
		return rank
	}
	return (rank-1+g.offset+by.offset)%g.catalog + 1
}

func (g *generator) inCrowd() bool {
	return g.flash.Share > 0 && g.sent >= g.flash.At && (g.flash.Length == 0 || g.sent-g.flash.At < g.flash.Length)
}

func (g *generator) Close() error { return nil }
