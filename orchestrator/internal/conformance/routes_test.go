package conformance

import (
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/internal/node/forwarder"
	"github.com/cachenet/cachenet/internal/node/packet"
	"github.com/cachenet/cachenet/internal/testenv"
	"github.com/cachenet/cachenet/node/strategy"
)

const meshSize = 12

// ringWithChords stays connected whichever one link or router fails.
func ringWithChords(random *rand.Rand) string {
	var links strings.Builder
	for i := range meshSize {
		fmt.Fprintf(&links, "r%d r%d %dms\n", i, (i+1)%meshSize, 1+random.IntN(5))
		if other := i + 2 + random.IntN(5); other < meshSize-1 {
			fmt.Fprintf(&links, "r%d r%d %dms\n", i, other, 1+random.IntN(5))
		}
	}
	return links.String()
}

// troubledMesh has loss, a link and then a replica that fail, and an origin that moves. With half of the
// seeds, routes follow late.
func troubledMesh(t *testing.T, seed uint64, args ...string) *network {
	t.Helper()
	random := rand.New(rand.NewPCG(seed, 0))
	a := random.IntN(meshSize - 1)
	return simulate(t, append(args,
		"--topo="+save(t, "mesh.edges", ringWithChords(random)), fmt.Sprint("--seed=", seed),
		"--routing="+[]string{"hops", "delay"}[seed%2], "--producers=r0,r5", "--replicas=2",
		"--consumers=r2,r3,r7,r8,r10", "--catalog=60", "--cache=4", "--rate=300", "--loss=2%",
		"--convergence="+[]string{"200ms", "0s"}[seed/2%2],
		fmt.Sprintf("--events=200ms link r%d r%d down", a, a+1),
		fmt.Sprintf("--events=600ms link r%d r%d up", a, a+1),
		"--events=900ms node r0 stop",
		fmt.Sprint("--events=1300ms origin r5 move r", 1+random.IntN(meshSize-1)))...)
}

// outlastInterests waits until all lifetimes are over, and samples the routers.
func (n *network) outlastInterests() []control.Sample {
	n.t.Helper()
	for until := n.Now() + 2*control.InterestLifetime(n.plan.Timeout); n.Now() < until; {
		_, err := n.Wait(until)
		must(n.t, err)
	}
	replies, err := n.Ask(control.Command{Op: control.OpSample, Router: control.Everyone})(n.t.Context())
	must(n.t, err)
	return replies[0].Samples
}

// checkAllEnds checks that every request is answered once routes have followed the events,
// and that the PITs are empty once all lifetimes are over.
func (n *network) checkAllEnds(requests int) {
	n.t.Helper()
	during := n.replay(requests, nil).Tally
	n.scenario.Changes = nil
	after := n.replay(requests/2, nil).Tally
	failsEarly := during.All.ByOutcome[control.Failed] > 0 && n.plan.Convergence == 0
	if failsEarly || after.All.ByOutcome[control.Failed]+during.Corrupt+after.Corrupt > 0 {
		n.t.Errorf("outcomes %v during the events, and %v after", during.All.ByOutcome, after.All.ByOutcome)
	}
	for _, sample := range n.outlastInterests() {
		if sample.Levels.Pending > 0 {
			n.t.Errorf("%s has %d PIT entries left", n.plan.Nodes[sample.Router].ID, sample.Levels.Pending)
		}
	}
}

var forwardings = []string{"shortest", "best-route", "multicast", "balance"}

func TestNoInterestLoopsOnTroubledMeshes(t *testing.T) {
	for _, forwarding := range forwardings {
		for seed := range uint64(20) {
			t.Run(fmt.Sprint(forwarding, "/", seed), func(t *testing.T) {
				n := troubledMesh(t, seed, "--forwarding="+forwarding)
				watched := n.Network.(interface {
					Watch(func(int, forwarder.Face, *packet.Packet))
				})
				watched.Watch(func(router int, _ forwarder.Face, p *packet.Packet) {
					if p.Kind == packet.Interest && p.Hops >= meshSize {
						t.Errorf("an Interest at %s has crossed %d links", n.plan.Nodes[router].ID, p.Hops)
					}
				})
				n.checkAllEnds(600)
			})
		}
	}
}

func TestEverySchemeWithEveryForwarding(t *testing.T) {
	const ownPaths = strategy.NeedsToward | strategy.NeedsClusters | strategy.NeedsTree
	for _, d := range strategy.All() {
		for i, forwarding := range forwardings {
			if forwarding == "multicast" && d.Needs&ownPaths != 0 {
				continue // it is refused
			}
			t.Run(d.Name+"/"+forwarding, func(t *testing.T) {
				placement := "--placement=" + save(t, "placed.csv", "r2,1\n")
				n := troubledMesh(t, uint64(i), "--forwarding="+forwarding, "--strategy="+d.Name, placement)
				n.checkAllEnds(600)
			})
		}
	}
}

const diamond = "c a\nc b\na p\nb p\n"

func TestNextHopsPassASilentLink(t *testing.T) {
	const requests = 200
	for forwarding, want := range map[string]struct{ failed, retransmissions uint64 }{
		"shortest": {requests, 15 * requests}, "best-route": {0, requests}, "multicast": {0, 0},
	} {
		last := simulate(t, "--topo="+save(t, "diamond.edges", diamond), "--producers=p", "--consumers=c",
			"--strategy=none", "--catalog=1000000000", "--alpha=0", "--events=0s link c a loss=100%",
			"--forwarding="+forwarding).replay(requests, nil)
		failed := last.Tally.All.ByOutcome[control.Failed]
		if failed != want.failed || last.Tally.Retransmissions != want.retransmissions {
			t.Errorf("%s: %d failed, after %d retransmissions", forwarding, failed, last.Tally.Retransmissions)
		}
	}
}

// On a grid, names that went one way at the first router must part again at the second.
func TestBalanceSplitsAtEveryRouter(t *testing.T) {
	n := simulate(t, "--topo="+save(t, "grid.edges", "c a\nc b\na w\na x\nb y\nb z\nw p\nx p\ny p\nz p\n"),
		"--producers=p", "--consumers=c", "--strategy=none", "--catalog=1000000000", "--alpha=0",
		"--replay=lockstep", "--forwarding=balance")
	last := n.replay(4000, nil)
	for _, id := range []string{"w", "x", "y", "z"} {
		if got := last.Routers[n.router(id)].Counters.Interests; got < 900 || got > 1100 {
			t.Errorf("%s got %d of 4,000 Interests", id, got)
		}
	}
}

// The copies meet at m, which refuses the second. No request, and none that joined it, may suffer from that.
func TestMulticastCopiesThatMeet(t *testing.T) {
	n := simulate(t, "--topo="+save(t, "kite.edges", "c a\nc b\na m\nb m\nm p\n"), "--delay=5ms", "--producers=p",
		"--consumers=c,a,b", "--strategy=none", "--catalog=5", "--rate=500", "--forwarding=multicast")
	last := n.replay(2000, nil)
	if nacks := last.Routers[n.router("m")].Counters.Nacks; nacks == 0 || last.Tally.Retransmissions > 0 {
		t.Errorf("%d Nacks, and %d retransmissions", nacks, last.Tally.Retransmissions)
	}
}

func fastest(t *testing.T) string {
	return "--strategy=" + filepath.Join(testenv.Root(t), "docs", "examples", "fastest.star")
}

// The planned route is by a, and the quicker one by b.
func TestAScriptLearnsTheFastestFace(t *testing.T) {
	n := simulate(t, "--topo="+save(t, "diamond.edges", "c a 20ms\nc b 1ms\na p 1ms\nb p 1ms\n"), "--producers=p",
		"--consumers=c", "--catalog=1000000000", "--alpha=0", "--rate=100", fastest(t))
	last := n.replay(1000, nil)
	slow, quick := last.Routers[n.router("a")].Counters.Interests, last.Routers[n.router("b")].Counters.Interests
	if quick != 1000 || slow < 25 || slow > 80 { // one in twenty is a race
		t.Errorf("a got %d Interests, and b %d", slow, quick)
	}
	for seed := range uint64(4) {
		troubledMesh(t, seed, fastest(t)).checkAllEnds(600)
	}
}

func TestAScriptSeesLinksAndTimeouts(t *testing.T) {
	script := save(t, "probe.star", `
counters = ["seen", "queued", "silent"]
def on_miss(router, interest):
    hops = router.routes(interest)
    link = router.link(hops[0].face)
    if [hop.cost for hop in hops] == [2, 2] and (link.up, link.delay, link.bandwidth) == (True, 0.005, 1e5):
        router.count("seen")
    if len(hops) == 2 and link.queue > 0:
        router.count("queued")
    return [forward(hop.face, DIRECT) for hop in hops]
def on_timeout(router, key, face):
    router.count("silent")
`)
	n := simulate(t, "--topo="+save(t, "diamond.edges", diamond), "--producers=p", "--consumers=c", "--delay=5ms",
		"--bandwidth=100kbps", "--loss=100%", "--retries=0", "--catalog=1000000000", "--alpha=0", "--rate=1000000",
		"--strategy="+script)
	n.replay(10, nil)
	if got, want := n.outlastInterests()[n.router("c")].Tallies, []uint64{10, 9, 20}; !slices.Equal(got, want) {
		t.Errorf("seen, queued and silent are %v, want %v", got, want)
	}
}
