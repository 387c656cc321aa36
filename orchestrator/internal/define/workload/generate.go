package workload

import (
	"math/rand/v2"
	"strconv"

	"github.com/cachenet/cachenet/internal/container/cpucache"
)

type generator struct {
	demand
	catalog         int64
	popularity      []*ranking // by consumer
	shots           *shotNoise // takes its place, and times the requests
	contents, crowd *rand.PCG
	flash           FlashCrowd
	shift           Shift
	chunks          int

	batch           cpucache.Batch
	sent, drawn     int64
	shifted, offset int64 // the request at which the last shift fell, and the sum of all shifts
	current         Request
	chunk           int // the next one of current
	name            [20]byte
}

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
	if c.Fade > 0 {
		g.shots = newShotNoise(c)
		return g
	}
	for _, taste := range c.Tastes() {
		shared := &ranking{newZipf(c.Catalog, taste.Alpha, taste.Plateau, tabledRanks), taste.Offset}
		for _, consumer := range taste.Consumers {
			g.popularity[consumer] = shared
		}
	}
	return g
}

func (g *generator) Next(r *Request) (err error) {
	if g.chunk == 0 {
		err = g.pick()
	}
	r.Content, r.Consumer, r.Origin, r.Chunk, r.Size = g.current.Content, g.current.Consumer, g.current.Origin, -1, g.current.Size
	if g.chunks > 1 {
		r.Chunk, g.chunk = g.chunk, (g.chunk+1)%g.chunks
	}
	g.sent++
	if r.Time = g.current.Time; g.shots == nil {
		r.Time, err = g.nextTime()
	}
	return err
}

// pick chooses the next consumer and content.
func (g *generator) pick() (err error) {
	next := &g.current
	next.Consumer = g.nextConsumer()
	// Drawn even for the crowd, so that the other requests are those of a run without it.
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
	next.Origin, next.Size = g.origin(next.Content), g.size(next.Content)
	return err
}

func (g *generator) drawContent(by *ranking) int64 {
	const foreseen = 32
	if g.drawn++; g.drawn%foreseen == 1 {
		by.foresee(*g.contents, foreseen, &g.batch)
	}
	rank := by.draw(g.contents)
	for ; g.shift.Every > 0 && g.sent-g.shifted >= g.shift.Every; g.shifted += g.shift.Every {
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
