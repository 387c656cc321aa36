package measure_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/cachenet/cachenet/orchestrator/internal/define/experiment/experimenttest"
	"github.com/cachenet/cachenet/orchestrator/internal/run/sweep"
	"github.com/cachenet/cachenet/orchestrator/internal/score/metric"
)

var windows = []string{"cubic", "aimd", "fixed:window=32"}

// wantFigures checks the first run of a command line.
func wantFigures(t *testing.T, line string, want map[*metric.Metric]float64) {
	t.Helper()
	summary := simulate(t, line)[0].Summary
	for m, value := range want {
		if got := summary.Value(m); math.Abs(got-value) > 1e-9 {
			t.Errorf("%s: %s is %v, want %v", line, m.Name, got, value)
		}
	}
}

func trace(t *testing.T, text string) string {
	t.Helper()
	return " --trace " + experimenttest.File(t, "t.csv", text) + " "
}

// The table has the times of ndnget, from ndn-tools, on a lab's real routers.
func TestDownloadsTakeAsLongAsNdngets(t *testing.T) {
	table, err := os.ReadFile("testdata/downloads.tsv")
	if err != nil {
		t.Fatal(err)
	}
	for _, row := range strings.Split(strings.TrimSpace(string(table)), "\n")[1:] {
		cell := strings.Fields(row)
		line := fmt.Sprintf("--topo line:nodes=%s --delay %s --bandwidth %s --sizes %sB --transfer %s --cache 0 --requests 1",
			cell[0], cell[1], cell[2], cell[3], strings.Replace(cell[4], ":", ":window=", 1))
		want, _ := strconv.ParseFloat(cell[5], 64)
		tolerance := 0.12
		if strings.HasPrefix(cell[4], "fixed") {
			tolerance = 0.03
		}
		got := simulate(t, line)[0].Summary.Value(metric.DownloadMean) / 1000
		if math.Abs(got-want) > tolerance*want {
			t.Errorf("%s: took %.3f s, and ndnget %.3f", line, got, want)
		}
	}
}

func TestTwoDownloadsShareABottleneck(t *testing.T) {
	const bothAtFullSpeed = 2 * 10e6 * 8 / 10e6 * 1000 // ms
	topo := experimenttest.File(t, "t.yaml",
		"links: [o x 20ms 10Mbps, x a 1ms 100Mbps, x b 1ms 100Mbps]\nproducers: [o]\nconsumers: [a, b]\n")
	two := trace(t, "time,content,consumer,size\n0,one,a,10000000\n0,other,b,10000000\n")
	for _, window := range []string{"cubic", "aimd", "fixed:window=16"} {
		s := simulate(t, "--cache 0 --topo "+topo+two+"--transfer "+window)[0].Summary
		quicker, slower := s.Value(metric.DownloadP50), s.Value(metric.DownloadP95)
		if s.Count(metric.Downloads) != 2 || quicker < 0.8*slower || bothAtFullSpeed < 0.85*slower {
			t.Errorf("%s: they took %.0f and %.0f ms, and the link needs %.0f",
				window, quicker, slower, bothAtFullSpeed)
		}
	}
}

func TestADownloadEndsWhole(t *testing.T) {
	const common = " --delay 5ms --bandwidth 20Mbps --sizes 3MB --requests 1 --cache 0 --producers n1 --transfer "
	for trouble, least := range map[string]float64{
		"--topo line:nodes=4 --loss 5%":                                                         1200,
		"--topo line:nodes=3 --hosts n3 --loss 5%":                                              1200,
		`--topo ring:nodes=5 --consumers n3 --events "0.5s link n1 n2 down"`:                    1200,
		`--topo line:nodes=4 --events "0.5s link n1 n2 down" --events "10s link n1 n2 up"`:      10_000,
		`--topo line:nodes=4 --events "0s link n3 n4 down" --events "3s link n3 n4 up"`:         3000,
		`--topo line:nodes=4 --events "0.5s node n4 stop" --events "3s node n4 start" --seed 2`: 3000,
	} {
		for _, window := range windows {
			s := simulate(t, trouble+common+window)[0].Summary
			whole := s.Count(metric.Downloads) == 1 && s.Count(metric.Requests) == 375 && s.Count(metric.Failed) == 0
			if !whole || s.Count(metric.Retransmissions) == 0 || s.Value(metric.DownloadMean) < least {
				t.Errorf("%s, %s: %v", trouble, window, s)
			}
		}
	}
}

func TestAnObjectThatCannotBeHadFails(t *testing.T) {
	const common = " --topo line:nodes=3 --bandwidth 20Mbps --sizes 3MB --requests 1 --transfer "
	for _, trouble := range []string{
		"--loss 100%", `--events "0s node n1 stop"`, `--events "0.5s link n2 n3 down"`,
		`--replay lockstep --events "0s node n1 stop"`, `--replay window:8 --events "0s node n1 stop"`,
	} {
		for _, window := range windows {
			run := simulate(t, trouble+common+window)[0]
			s, end := run.Summary, run.Timeline[len(run.Timeline)-1].Time
			if s.Count(metric.FailedDownloads) != 1 || s.Count(metric.Downloads) != 0 || s.Count(metric.Failed) == 0 ||
				s.Count(metric.Requests) != 375 || s.Value(metric.LinkByteReduction) > 0 || end > 70 {
				t.Errorf("%s, %s: after %.0f s, %v", trouble, window, end, s)
			}
		}
	}
}

func TestFiguresOfDownloads(t *testing.T) {
	type figures = map[*metric.Metric]float64
	twice := trace(t, "time,content,size\n0,a,20000\n10,a,20000\n")
	placed := " --strategy static --placement " +
		experimenttest.File(t, "p.csv", "router,content,chunk\nn3,a,0\nn2,a,2\n")
	for _, replay := range []string{"paced", "lockstep", "window:1"} {
		line := "--topo line:nodes=3 --delay 10ms --transfer aimd --replay " + replay + twice
		wantFigures(t, line+"--cache 1MB", figures{
			metric.Downloads: 2, metric.Requests: 6, metric.HitRatio: 0.5, metric.OriginBytes: 20000,
			metric.LinkByteReduction: 0.5,
		})
		wantFigures(t, line+"--cache 1MB --lifetime 1s", figures{metric.HitRatio: 0, metric.LinkByteReduction: 0})
		wantFigures(t, line+"--cache 1MB --warmup 1 --track a",
			figures{metric.Downloads: 1, metric.TrackedRequests: 3, metric.TrackedHitRatio: 1})
		// Part of the object is near, and part far. Its last segment has 4000 bytes.
		wantFigures(t, line+placed, figures{metric.CacheHits: 2, metric.Hops: 9, metric.ByteHitRatio: 0.3})
		// Segment numbers of one and two bytes, and a host's link.
		wantFigures(t, "--topo line:nodes=3 --hosts n3 --strategy none --sizes 30050B --requests 1 "+
			"--transfer fixed:segment=100B --replay "+replay,
			figures{metric.Requests: 301, metric.LinkByteReduction: 0})
	}
	// Two segments in the first round trip of 40 ms, and one in the second.
	wantFigures(t, "--topo line:nodes=3 --delay 10ms --transfer cubic --cache 0"+twice,
		figures{metric.DownloadMean: 80, metric.Goodput: 2, metric.LatencyMean: 40})
	// Of three segments that are asked for in a cycle, the best that a store of two can do is keep two.
	wantFigures(t, "--topo line:nodes=2 --transfer cubic --replay lockstep --policy belady --cache 2"+twice,
		figures{metric.CacheHits: 2})
	share := simulate(t, "--topo line:nodes=2 --transfer cubic --sizes 80kB --catalog 50 --cache 10% --requests 1")[0]
	if got := share.Nodes[1].Capacity; got != 50 {
		t.Errorf("a tenth of 50 contents of ten segments is %d items", got)
	}
}

func TestDownloadsAgreeWhereFeaturesMeet(t *testing.T) {
	for seed := range uint64(40) {
		random := rand.New(rand.NewPCG(seed, 1))
		pick := func(choices ...string) string { return choices[random.IntN(len(choices))] + " " }
		line := fmt.Sprint("--seed ", seed, " --producers n1 --bandwidth 5Mbps --requests 40 ") +
			pick("--topo line:nodes=4", "--topo ring:nodes=5") +
			pick("--consumers n3,n4", "--hosts n3,n4", `--consumers n3,n4 --classes "consumers=n3 alpha=2"`) +
			pick("--replay lockstep", "--replay window:8", "--replay paced", "--loss 5%",
				"--warmup 9 --warmup-replay lockstep") +
			pick("--cache 30", "--cache 30kB", "--cache-total 50%") +
			pick("", "--lifetime 300ms") +
			pick("", `--events "0.2s node n1 stop"`, `--events "0.1s link n1 n2 down" --events "2s link n1 n2 up"`) +
			"--catalog 12 --rate 100 --sizes lognormal:median=10kB,sigma=1 --transfer " +
			pick("cubic:segment=1kB", "aimd:segment=3kB", "fixed") +
			"--strategy none," + pick("lce", "lcd", "wave", "mpc:threshold=2", "pcls", "tide", "nrr",
			"hashrouting", "dpc")
		runs := simulate(t, line)
		for _, run := range runs {
			s := run.Summary
			if run.Ended() != 40 || s.Count(metric.Requests) != runs[0].Summary.Count(metric.Requests) ||
				(s.Count(metric.Failed) > 0) != (s.Count(metric.FailedDownloads) > 0) ||
				s.Value(metric.ByteHitRatio) > 1 || run.Fidelity.BadPayloads > 0 {
				t.Errorf("%s: under %s, %v", line, run.Label(), s)
			}
		}
	}
}

func TestFiguresOfVideos(t *testing.T) {
	type figures = map[*metric.Metric]float64
	const viewer = "--topo line:nodes=2 --cache 0 --requests 1 "
	// A segment holds 64 ms at 1 Mbit/s. With a window of one, it takes a round trip.
	const oneByOne = viewer + "--transfer fixed:window=1 --video throughput:ladder=1,chunk=640ms,length=6.4s "
	wantFigures(t, oneByOne+"--delay 10ms", figures{
		metric.Videos: 1, metric.Downloads: 10, metric.Requests: 100,
		metric.Startup: 200, metric.StallRatio: 0, metric.Bitrate: 1, metric.BitrateSwitches: 0,
	})
	wantFigures(t, oneByOne+"--delay 50ms", figures{metric.Startup: 1000, metric.StallRatio: 9 * 0.36 / (9*0.36 + 6.4)})
	wantFigures(t, oneByOne+"--loss 100%", figures{metric.Videos: 1, metric.FailedDownloads: 1, metric.StallRatio: 1})
	// After the first chunk, it takes the highest bitrate that fits.
	wantFigures(t, viewer+"--delay 1ms --bandwidth 4Mbps --transfer fixed --video throughput:ladder=1/2/4,length=20s",
		figures{metric.Bitrate: 1.9, metric.BitrateSwitches: 1, metric.StallRatio: 0})
	// The buffer's rule takes the steps on both sides in turn, and so uses all of the link.
	s := simulate(t, viewer+"--delay 1ms --bandwidth 3Mbps --transfer fixed --video buffer:ladder=1/2/4,length=10m")[0].Summary
	if rate := s.Value(metric.Bitrate); rate < 2.8 || rate > 3 || s.Value(metric.StallRatio) > 0 {
		t.Errorf("on a link of 3 Mbit/s: %v", s)
	}
}

func TestEachBitrateIsAnotherContent(t *testing.T) {
	// The first viewer's link allows 1 Mbit/s.
	// The second finds those chunks at once, and so asks for the other bitrate.
	line := "--topo line:nodes=2 --bandwidth 1.5Mbps --cache 1GB --video throughput:ladder=1/2,length=4s" +
		trace(t, "time,content\n0,a\n100,a\n")
	wantFigures(t, line, map[*metric.Metric]float64{metric.CacheHits: 32, metric.OriginHits: 32 + 32 + 63})
}

func TestViewersLeaveEarly(t *testing.T) {
	const viewers = 400
	line := "--topo line:nodes=2 --delay 1ms --cache 0 --video buffer:ladder=10kbps,chunk=1s,buffer=5s,length=1h,watch=20s"
	s := simulate(t, fmt.Sprint(line, " --requests ", viewers))[0].Summary
	// A player has fetched what its viewer saw, and what is in its buffer: 4 to 5 seconds.
	if chunks := s.Value(metric.Downloads) / viewers; math.Abs(chunks-24.5) > 3 || s.Count(metric.Videos) != viewers {
		t.Errorf("%.1f chunks for each viewer: %v", chunks, s)
	}
}

func TestTransfersThatCannotRunAreRefused(t *testing.T) {
	for line, blamed := range map[string]string{
		"--transfer cubic --chunks 3":                           "--chunks",
		"--video buffer --replay lockstep":                      "--replay",
		"--video buffer --warmup 5 --warmup-replay window:8":    "--warmup-replay",
		"--video buffer --strategy static --placement some.csv": "--placement",
	} {
		_, err := sweep.Prepare(experimenttest.Runs(t, "--topo line "+line))
		if err == nil || !strings.Contains(err.Error(), blamed+": ") {
			t.Errorf("%s gives %v", line, err)
		}
	}
}
