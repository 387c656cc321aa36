package lab_test

import (
	"context"
	"strings"
	"testing"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/cachenet/cachenet/orchestrator/internal/define/experiment"
	"github.com/cachenet/cachenet/orchestrator/internal/lab"
	"github.com/cachenet/cachenet/orchestrator/internal/lab/api"
	"github.com/cachenet/cachenet/orchestrator/internal/lab/prompt"
	"github.com/cachenet/cachenet/orchestrator/internal/prepare/scenario"
	"github.com/cachenet/cachenet/orchestrator/internal/run/runtime/sim"
	"github.com/cachenet/cachenet/orchestrator/internal/score/metric"
)

// patience bounds a wait for something that must happen. It says nothing of speed.
const patience = time.Minute

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func configure(settings string) lab.Config {
	flags := pflag.NewFlagSet("", pflag.PanicOnError)
	experiment.AddFlags(flags)
	_ = flags.Parse(strings.Fields(settings))
	run := must(experiment.Load(experiment.Request{Flags: flags})).Runs[0]
	run.AlwaysShaped = true
	return lab.Config{Run: run, Scenario: must(new(scenario.Inputs).Prepare(run)), Runtime: sim.Runtime}
}

// simulated is a lab in this process, with no file, socket or other process.
type simulated struct {
	*lab.Lab
	t *testing.T
}

func simulate(t *testing.T, settings string) simulated {
	l := must(lab.Start(t.Context(), configure(settings+" --runtime=sim")))
	t.Cleanup(func() { _ = l.Close() })
	return simulated{l, t}
}

// say returns what a command prints, and its error, with single spaces.
func (l simulated) say(command string) string {
	var said strings.Builder
	c := prompt.New(api.Local(l.Lab), func(cmd *cobra.Command) { experiment.AddFlags(cmd.Flags()) })
	c.SilenceErrors, c.SilenceUsage = true, true
	c.SetArgs(strings.Fields(command))
	c.SetOut(&said)
	c.SetErr(&said)
	if err := c.ExecuteContext(l.t.Context()); err != nil {
		said.WriteString(err.Error())
	}
	return strings.Join(strings.Fields(said.String()), " ")
}

func (l simulated) want(command string, parts ...string) {
	l.t.Helper()
	said := l.say(command)
	for _, part := range parts {
		if !strings.Contains(said, part) {
			l.t.Errorf("%s: no %q in: %s", command, part, said)
		}
	}
}

func (l simulated) await(command, part string) {
	l.t.Helper()
	for deadline := time.Now().Add(patience); !strings.Contains(l.say(command), part); time.Sleep(time.Millisecond) {
		if time.Now().After(deadline) {
			l.t.Fatalf("%s: no %q in: %s", command, part, l.say(command))
		}
	}
}

func TestSimulatedTimesAreTheLinksOwn(t *testing.T) {
	l := simulate(t, "--topo=line:nodes=3 --delay=3ms")
	l.want("get n3 film", "origin hit at n1, 2 hops, 12.0 ms")
	l.want("route n1 /x 127.0.0.1:7000", "needs real routers")
}

func TestAStoryKeepsItsOrderOnLinksWithoutDelay(t *testing.T) {
	l := simulate(t, "--topo=line:nodes=4 --delay=0ms")
	l.want("get n4 a", "path: n4 > n3 > n2 > n1 cached at: n2, n3, n4")
	l.want("link n2 n3 delay=0ms", "delay 0s")
	l.want("get n4 b", "path: n4 > n3 > n2 > n1 cached at: n2, n3, n4")
}

func TestOnlyAPacedReplayWaitsForTheWallClock(t *testing.T) {
	l := simulate(t, "--topo=line:nodes=3 --delay=10s --requests=1000")
	l.want("replay --replay=lockstep", "requests 1000", "failed 0") // hours of its time

	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	l = simulate(t, "--topo=line:nodes=3 --requests=1000000 --rate=100")
	replayed := make(chan uint64)
	began := time.Now()
	go func() { replayed <- must(l.Replay(ctx, nil)).Summary.Count(metric.Requests) }()
	l.await("show n3", "/cachenet/n1/")
	l.want("get n3 beside", "origin hit at n1, 2 hops, 4.0 ms")
	stop()
	sent := <-replayed
	if due := 20 + 200*time.Since(began).Seconds(); sent == 0 || float64(sent) > due {
		t.Errorf("%d requests were sent, where at most %.0f were due", sent, due)
	}
}

func TestAPacedReplayIsNotDisturbedByThoseWhoWatch(t *testing.T) {
	const settings = "--topo=line:nodes=5 --delay=5ms --loss=1% --timeout=50ms --catalog=50 --cache=5"
	const replay = "replay --requests=2000 --rate=10000"
	alone, watched := simulate(t, settings).say(replay), simulate(t, settings)
	said := make(chan string, 1)
	go func() { said <- watched.say(replay) }()
	for len(said) == 0 {
		watched.say("show")
		time.Sleep(time.Millisecond)
	}
	if got := <-said; got != alone || !strings.HasPrefix(got, "requests 2000") || strings.Contains(got, "keep up") {
		t.Errorf("alone: %s\nwatched: %s", alone, got)
	}
}

func TestPeriodsEndWhileNobodyAsks(t *testing.T) {
	l := simulate(t, "--topo=line:nodes=4 --strategy=dpc:period=0.2,wait=0.01 --cache=1")
	l.want("get n4 film", "cached at: nowhere")
	l.await("where film", "marked for n2")
	l.want("get n4 film", "cached at: n2")
}

func TestEachRequestOfAStoryHasItsOwnPath(t *testing.T) {
	l := simulate(t, "--topo=line:nodes=4 --hosts=n4")
	const aggregated = " from n3: aggregated at n3, 2 hops, 4.0 ms path: n3"
	l.want("get n3,n3,n3 a", "from n3: origin hit at n1, 2 hops, 4.0 ms path: n3 > n2 > n1"+aggregated+aggregated)
	const hit = "from n3: cache hit at n3, 0 hops, 0.0 ms path: n3 "
	l.want("get n3,n3 a", hit+hit+"cached at: no new copy")
	l.want("get n4,host-n4 b --steps",
		"from host-n4: origin hit at n1, 4 hops, 8.0 ms path: host-n4 > n4 > n3 > n2 > n1",
		"from host-n4: aggregated at n4", "n4 gets the Interest from host-n4")
	l.want("get n4 b", "cache hit at n4, 1 hop, 2.0 ms path: host-n4 > n4 cached at: no new copy")
	l.want("get n1 c", "origin hit at n1, 0 hops", "cached at: nowhere")
}

func TestAFailedRequestHasAReason(t *testing.T) {
	l := simulate(t, "--topo=line:nodes=3 --timeout=10ms --retries=1")
	for change, reason := range map[string]string{
		"node n1 stop":         "n3 has no route to /cachenet/n1: n1 is stopped",
		"link n1 n2 down":      "n3 has no route to /cachenet/n1: link n1 n2 is down",
		"link n1 n2 loss=100%": "no Data came for 2 Interests, with a timeout of 10ms: link n1 n2 loses 100% of its packets",
		"link n2 n3 delay=1s":  "no Data came for 2 Interests, with a timeout of 10ms: link n2 n3 takes 1s each way",
	} {
		l.want("reset", "starts afresh")
		l.say(change)
		l.want("get n3 film", "reason: "+reason+" "+prompt.ErrRequestFailed.Error())
	}
	l.want("get n3 /elsewhere", "reason: nobody serves this name")
}

func TestWhereFindsACopyInAStoreTooLargeToList(t *testing.T) {
	l := simulate(t, "--topo=line:nodes=2 --cache=5000 --catalog=100000 --alpha=0 --replay=lockstep --requests=3000")
	l.want("replay", "requests 3000")
	l.want("where last", "origin: n1 copies: none")
	l.want("get n2 last", "cached at: n2")
	l.want("where last", "copies: n2")
}

func TestAResetEndsWhatWaitsAndRepeatsTheStart(t *testing.T) {
	const replay = "replay --replay=lockstep --requests=500"
	l := simulate(t, "--topo=line:nodes=4 --strategy=probcache --catalog=50 --cache=5 --timeout=1h")
	first := l.say(replay)
	l.say("link n3 n4 loss=100%")
	waiting := make(chan string)
	go func() { waiting <- l.say("get n4 lost") }()
	l.await("where lost", "pending at: n4")
	l.want("reset", "starts afresh")
	if said := <-waiting; said != "the lab was reset or reloaded" {
		t.Error("the waiting request ended with:", said)
	}
	l.want(replay, "requests 500", first)
}

func TestAStoryNamesTheCopiesThatWereRenewed(t *testing.T) {
	l := simulate(t, "--topo line:nodes=3 --lifetime 1ms")
	l.want("get n3 film", "cached at: n2, n3")
	l.want("get n3 film", "origin hit", "cached at: n2, n3")
}

func TestAStoryFollowsARequestThatFirstJoinedALostOne(t *testing.T) {
	l := simulate(t, "--topo line:nodes=3 --timeout 50ms --retries 1")
	l.say("link n2 n3 loss=100%")
	l.want("get n3 film", "failed")
	l.say("link n2 n3 loss=0")
	l.want("get n3 film --steps", "origin hit at n1", "path: n3 > n2 > n1")
}

func TestALabDownloadsWholeObjects(t *testing.T) {
	l := simulate(t, "--topo line:nodes=3 --delay 1ms --sizes 20kB --cache 1MB "+
		"--transfer cubic --timeout 10ms --retries 1")
	l.want("get n3 film", "/cachenet/n1/film/seg=0", "origin hit at n1",
		"20 kB in 8.0 ms; 0 of 3 segments from caches")
	l.want("get n2 film", "3 of 3 segments from caches")
	l.want("where film", "n2, n3")
	l.want("replay --requests 4", "requests 12", "downloads 4")
	l.want("replay --requests 4 --replay lockstep --transfer aimd:segment=1kB", "requests 80", "downloads 4")
	l.want("replay --requests 1 --video buffer:ladder=1,length=1s", "bitrate 1.0 Mbit/s")
	l.say("link n1 n2 down")
	l.want("get n3 other", "with 0 of 3 segments")
}

func TestAnOriginStopsAndMoves(t *testing.T) {
	l := simulate(t, "--topo=ring:nodes=4 --gateways=n1 --forwarding=best-route")
	l.want("show n3", "via n2, 3 hops or via n4, 3 hops, cost 3")
	l.want("origin n1 stop", "node origin-n1: stopped")
	l.want("get n3 film", "origin-n1 is stopped")
	l.want("origin n1 move n4", "node n4: running", "origin of /cachenet/origin-n1")
	l.want("get n3 film", "/cachenet/origin-n1/film", "origin hit at n4, 1 hop")
	l.want("where film", "origin: n4")
	l.want("origin n2 stop", "n2 has no origin")
}
