package strategy

import "fmt"

func init() {
	Register(Definition{
		Name:    "wave",
		Summary: "each download marks twice as many of a file's chunks for the next router",
		Params:  []Param{Whole("base", 2, 2, 1000, "the factor by which the window grows"), tableParam},
		New: func(r Router, params Params) Strategy {
			describe := func(d *waveDownload) string {
				return fmt.Sprintf("marks chunks below %d for %s", d.end, faceName(r, d.face))
			}
			downloads := newTable(r, "windows", params.Int("table"), describe)
			return &wave{router: r, base: int64(params.Int("base")), downloads: downloads}
		},
	})
}

// waveMark is the field that tells the next router to cache.
const waveMark = 0

// wave follows Cho et al., "WAVE: Popularity-based and Collaborative In-network Caching for
// Content-Oriented Networks" (NOMEN 2012). A file's windows are chunk 0, chunks 1 and 2, 3 to 6, and so on.
type wave struct {
	Base
	router    Router
	base      int64
	downloads *table[waveDownload] // by file and face
	marks     bool                 // the current Interest is within its window
}

type waveDownload struct {
	end, latest int64 // chunk numbers
	face        Face
}

// OnInterest treats a chunk number that does not rise as a new download. The first chunk that the
// next router lacks says which window is due, so an eviction there moves the window back.
func (s *wave) OnInterest(in *Interest) bool {
	s.marks = false
	if in.Hops == 0 {
		return true
	}
	file, number := in.Name.Chunk()
	d, chunk := s.downloads.use(file+Key(in.From)), int64(number)
	if d.end == 0 || chunk <= d.latest {
		for d.end = 1; d.end <= chunk; {
			d.end = d.end*s.base + 1
		}
	}
	d.latest = chunk
	d.face = in.From
	s.marks = chunk < d.end
	return true
}

func (s *wave) OnAnswer(_ *Interest, data *Data) {
	if s.marks {
		data.Fields[waveMark] = 1
	}
}

func (s *wave) OnData(data *Data) {
	if data.Fields[waveMark] != 0 {
		data.Fields[waveMark] = 0
		s.router.Cache(data)
	}
}
