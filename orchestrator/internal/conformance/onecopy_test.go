package conformance

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/cachenet/cachenet/internal/node/content"
	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/node/strategy"
	"github.com/cachenet/cachenet/orchestrator/internal/score/metric"
)

// copyHunt is a random network with three origins, a consumer on every router, and tiny caches.
type copyHunt struct {
	scheme string
	chords int // links beyond those of a tree
	burst  int // requests under way at once
}

const huntRouters = 16

func (h copyHunt) stage(t *testing.T, random *rand.Rand) *stage {
	var links []string
	args := []string{"--strategy=" + h.scheme, "--producers=r0,r9", "--gateways=r15", "--consumers=all", "--cache=2"}
	hub := random.IntN(2) == 0 // r1 gets more branches than a trail has ways
	for r := 1; r < huntRouters; r++ {
		parent := r - 1 - random.IntN(min(r, 4))
		if hub && r%2 == 0 {
			parent = 1
		}
		links = append(links, fmt.Sprintf("r%d r%d", r, parent))
		if random.IntN(3) == 0 {
			args = append(args, fmt.Sprintf("--cache-node=r%d=%d", r, []int{0, 1, 4}[random.IntN(3)]))
		}
	}
	for range h.chords {
		r := 1 + random.IntN(huntRouters-1)
		links = append(links, fmt.Sprintf("r%d r%d", r, random.IntN(r)))
	}
	s := newStage(t, strings.Join(links, ", "), args...)
	for _, link := range links {
		s.change(fmt.Sprintf("link %s delay=%dms", link, 1+random.IntN(5)))
	}
	return s
}

// run looks at every store after each burst, and describes the first copy that it finds above another.
func (h copyHunt) run(t *testing.T, seed uint64) (found string, cascades uint64) {
	random := rand.New(rand.NewPCG(seed, 0))
	s := h.stage(t, random)
	routes := map[uint64][]strategy.Route{}
	for sent := 0; sent < 600 && found == ""; {
		for range h.burst {
			origin, name := s.plan.Origins[random.IntN(len(s.plan.Origins))], fmt.Sprint(random.IntN(1+random.IntN(6)))
			routes[content.AppendName(nil, origin.Prefix, []byte(name), content.Whole).Key()] = origin.Routes
			s.send(fmt.Sprint("r", random.IntN(huntRouters)), s.plan.Nodes[origin.Node].ID+"/"+name, content.Whole)
			s.runFor(time.Duration(random.IntN(300)) * time.Microsecond)
			sent++
		}
		s.settle()
		sample := control.Command{Op: control.OpSample, Router: control.Everyone, KeyLimit: math.MaxUint64}
		samples := s.command(sample)[0].Samples
		cascades = 0
		for node, sample := range samples {
			cascades += sample.Counters.CascadeEvictions
			for _, key := range sample.Keys {
				for above := node; routes[key][above].Face != strategy.Origin; {
					above = s.plan.Nodes[above].Ports[routes[key][above].Face].Peer
					if slices.Contains(samples[above].Keys, key) {
						found = fmt.Sprintf("seed %d: after %d requests, %s has a copy above %s's",
							seed, sent, s.plan.Nodes[above].ID, s.plan.Nodes[node].ID)
					}
				}
			}
		}
	}
	return found, cascades
}

func TestAtMostOneCopyOnAPath(t *testing.T) {
	for _, scheme := range []string{"cls", "pcls"} {
		for _, params := range []string{"", ":threshold=0", ":threshold=99", ":threshold=0,budget=1"} {
			hunts := []copyHunt{{scheme + params, 0, 1}, {scheme + params, 5, 1}, {scheme + params, 0, 30}}
			for _, hunt := range hunts {
				t.Run(fmt.Sprintf("%+v", hunt), func(t *testing.T) {
					t.Parallel()
					var cascades uint64
					for seed := range uint64(4) {
						found, count := hunt.run(t, seed)
						cascades += count
						if found != "" {
							t.Error(found)
						}
					}
					if cascades == 0 {
						t.Error("no push-back evicted anything, so this tested too little")
					}
				})
			}
		}
	}
}

// These are the manual's exceptions, and show that the hunt can find a second copy.
func TestWhatGivesUpTheGuarantee(t *testing.T) {
	for _, scheme := range []string{"cls:one_copy=false", "pcls:one_copy=false", "cls:table=2"} {
		if found, _ := (copyHunt{scheme, 0, 1}).run(t, 1); found == "" {
			t.Errorf("%s kept to one copy", scheme)
		}
	}
}

func TestEachBranchGetsItsOwnCopy(t *testing.T) {
	// With threshold 0 the second branch is served along a trail, and with 9 by the origin.
	for _, scheme := range []string{"cls:threshold=0", "pcls:threshold=0", "cls:threshold=9", "pcls:threshold=9"} {
		s := newStage(t, "s m, m x, m y, y z", "--strategy="+scheme, "--producers=s", "--consumers=x,z", "--cache=1")
		s.ask("x", "s/K", 2)
		s.ask("m", "s/K", 1)
		s.holds("m: x:K y: z:")
		s.ask("z", "s/K", 1)
		s.holds("m: x:K y:K z:")
		s.ask("x", "s/L", 6) // K is pushed back to m, which has room, but a copy below it
		s.holds("m: x:L y:K z:")
		s.row("m", "trails", "s/K", "out y,")
	}
}

// On the P-CLS paper's tree. The hit ratios are those of a model that was written apart from cachenet.
func TestOneCopyFillsTheCaches(t *testing.T) {
	t.Parallel()
	runs := runProgram(t, "--runtime=sim", "--replay=lockstep", "--topo=bintree:tiers=3,roots=1", "--strategy=cls,pcls",
		"--catalog=10000", "--alpha=0.9", "--cache-total=50%", "--requests=50000")
	for i, want := range []float64{0.364, 0.370} {
		// The ratio varies by 0.002 from seed to seed, in each of the two.
		got := runs[i].Summary
		if got.Value(metric.CacheFill) < 0.99 || math.Abs(got.Value(metric.RouterHitRatio)-want) > 0.01 {
			t.Errorf("%s fills %.3f of the caches, and its routers hit %.3f; want all, and %.3f",
				runs[i].Label(), got.Value(metric.CacheFill), got.Value(metric.RouterHitRatio), want)
		}
	}
}

// The counters are those of cls and pcls in the first release.
func TestWithoutOneCopyTheCountersAreAsReleased(t *testing.T) {
	t.Parallel()
	runs := runProgram(t, "--runtime=sim", "--replay=lockstep", "--topo=isp:nodes=30,links=50", "--gateways=random:3",
		"--catalog=300", "--cache=4", "--cache-node=chicago-bb1=0", "--requests=4000",
		"--strategy=cls:one_copy=false", "--strategy=pcls:one_copy=false")
	type counters struct{ Hits, Hops, Insertions, Evictions, Cascades, Packets, Bytes, Pushes, Entries uint64 }
	for i, want := range []counters{
		{1092, 14113, 3977, 3079, 83, 31379, 21429714, 3153, 182},
		{1436, 13394, 1477, 589, 61, 27451, 17521079, 663, 4043},
	} {
		s := runs[i].Summary
		got := counters{
			s.Count(metric.CacheHits), s.Count(metric.Hops), s.Count(metric.Insertions),
			s.Count(metric.Evictions), s.Count(metric.CascadeEvictions), s.Count(metric.LinkPackets),
			s.Count(metric.LinkBytes),
			s.Count(metric.ControlPackets), s.Count(metric.TableEntries),
		}
		if diff := cmp.Diff(want, got); diff != "" {
			t.Errorf("%s, -released +got:\n%s", runs[i].Label(), diff)
		}
	}
}
