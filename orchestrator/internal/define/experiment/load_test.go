package experiment

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/spf13/pflag"
)

func loadText(text string, args ...string) (*Sweep, error) {
	flags := pflag.NewFlagSet("run", pflag.ContinueOnError)
	AddFlags(flags)
	if err := flags.Parse(args); err != nil {
		return nil, err
	}
	f, err := parseFile("e.yaml", []byte(text))
	if err != nil {
		return nil, err
	}
	return f.sweep(Request{Flags: flags})
}

func mustLoad(t *testing.T, text string, args ...string) []Run {
	t.Helper()
	sweep, err := loadText(text, args...)
	if err != nil {
		t.Fatal(err)
	}
	return sweep.Runs
}

func TestFlagsBeatTheEnvironmentWhichBeatsTheFile(t *testing.T) {
	t.Setenv("CACHENET_ALPHA", "0.5")
	t.Setenv("CACHENET_FLASH_AT", "7")
	run := mustLoad(t, "alpha: 0.1\nflash_at: 1\nCatalog: 1e6\ncache-total: 30%\ngateways: [007, 1.10]", "--alpha", "0,9", "--cache", "5")[0]
	got := fmt.Sprintln(run.Alpha, run.FlashAt, run.Catalog, run.Payload, run.Cache, run.CacheTotal == "", run.Gateways)
	if want := "0.9 7 1000000 1024 5 true [007 1.10]\n"; got != want {
		t.Errorf("got %swant %s", got, want)
	}
}

func TestSweeps(t *testing.T) {
	for text, want := range map[string][]string{
		"strategy: lce,mpc:threshold=3,reset=1,lcd": {"1 lce", "1 mpc:threshold=3,reset=1", "1 lcd"},
		"cache: [5, 10%]\nstrategy: [a, b]":         {"1 a cache=5", "1 b cache=5", "1 a cache=10%", "1 b cache=10%"},
		"seed: 7\nrepetitions: 2\nalpha: [1.0]":     {"7 lce", "8 lce"},
		"consumers: [a, b]":                         {"1 lce"},
		"consumers: [[a, b], c]":                    {"1 lce consumers=a,b", "1 lce consumers=c"},
		"consumers: [leaves, random:3]":             {"1 lce consumers=leaves", "1 lce consumers=random:3"},
		"experiments: [&x {name: x, seed: 3, cache: [1, 2]}, {<<: [{seed: 5}, *x], name: y, cache: 9}]": {"3 x: lce cache=1", "3 x: lce cache=2", "5 y: lce"},
		"cache: [1,2]": {"1 lce cache=1", "1 lce cache=2"},
		"seed: 4\nexperiments: [{name: x}, {name: y, seed: 5}]": {"4 x: lce", "5 y: lce"},
	} {
		var got []string
		for _, run := range mustLoad(t, text) {
			got = append(got, fmt.Sprint(run.Seed, " ", run.Label()))
		}
		if diff := cmp.Diff(want, got); diff != "" {
			t.Errorf("%s:\n%s", text, diff)
		}
	}
}

func TestFaultsNameTheLineAndTheCure(t *testing.T) {
	for text, want := range map[string]string{
		"topo: att\ncatalogue: 5":                `e.yaml:2: unknown key "catalogue"; did you mean "catalog"?`,
		"strategies: lce":                        `did you mean "strategy"?`,
		"alpha: 1\n\nAlpha: 2":                   "e.yaml:3: alpha is already set on line 1",
		"\nalpha: -1":                            "e.yaml:2: alpha: \"-1\" will not do; give one number from 0 to 1000",
		"alpha: [0,7, 0,9]":                      "write decimals with a point",
		"alpha: [0,7]":                           "write decimals with a point",
		"requests: [10,000]":                     "may be part of a value",
		"topo: [kary:k=2,depth=3]":               "put quotes around",
		"requests: 10,000":                       "has a comma",
		"bandwidth: 1,000Mbps":                   "e.yaml:1: bandwidth: the comma in \"1,000Mbps\" may mark decimals or thousands",
		"delay: 1,000us":                         "decimals or thousands",
		"rate: 500,1000":                         "one value or several",
		"cache: 5,10%":                           "[5, 10%]",
		"cache-total: 5, 15%":                    "one value or several",
		"delay: 10,20":                           "one value or several",
		"loss: 1,2,3%":                           "one value or several",
		"consumer-rate: 5,10":                    "one value or several",
		"cache: &c 5\n<<: *c":                    "e.yaml:2: << merges in keys and values",
		"requests: 10.000":                       "digits alone",
		"cache: []":                              "empty list",
		"cache: 5\ncache-total: 9":               "e.yaml:2: cache-total: cache is given too",
		"runtime: simm":                          `did you mean "sim"?`,
		"topo: {a: b}":                           "takes text or numbers",
		"a b\nc d":                               "settings are expected here",
		"alpha: 1\ntopo: att\n\tcache: 1":        "e.yaml:3: a tab",
		"description: x\nlinks: [a b]":           "e.yaml: this is a topology, not an experiment; give it after --topo",
		"topo: att\n\tcache: 1":                  "e.yaml:2:",
		"```yaml\ntopo: att":                     "e.yaml:1:",
		"topo: att\ntitle: \u0081":               "e.yaml:2: control characters",
		"topo: att\ncache:\u00a05\nseed: 1":      "no-break space",
		"# nothing":                              "holds no settings",
		"topo: att\n---\ntopo: kary":             "second YAML document",
		"experiments: [{cache: 1}]":              "has no name",
		"seed: [1, 2]\nrepetitions: 3":           "already a list",
		"claims: [{says: x}]":                    "incomplete",
		"claims: [{says: x, metrik: hit_ratio}]": `did you mean "metric"?`,
		"repetitions: 10000\ncache: [1,2,3,4]\nalpha: [1, 2, 3]": "beyond 100000 runs",
	} {
		if _, err := loadText(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q:\n got %v\nwant %s", text, err, want)
		}
	}
}

func TestADecimalCommaIsSaidAloud(t *testing.T) {
	run := mustLoad(t, "delay: 1,5ms", "--alpha", "0,80", "--consumer-rate", "a=5,7=3")[0]
	want := []string{
		`e.yaml:1: delay: "1,5ms" is read as the one value 1.5ms`, `--alpha: "0,80" is read as the one value 0.80`,
	}
	if diff := cmp.Diff(want, run.Remarks); diff != "" || run.Alpha != 0.8 {
		t.Errorf("alpha is %g\n%s", run.Alpha, diff)
	}
}

func TestAFlagTakesAListAsAFileDoes(t *testing.T) {
	t.Setenv("CACHENET_ALPHA", "[0.5, 1]")
	var got []string
	for _, run := range mustLoad(t, "seed: 1", "--cache", "[10,50]", "--consumers", "[a, b]", "--consumers", "c") {
		got = append(got, fmt.Sprint(run.Label(), run.Consumers))
	}
	want := []string{
		"lce alpha=0.5 cache=10[a b c]",
		"lce alpha=0.5 cache=50[a b c]",
		"lce alpha=1 cache=10[a b c]",
		"lce alpha=1 cache=50[a b c]",
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
	for _, list := range []string{"[0,7, 0,9]", "[]", "[1, {]"} {
		if _, err := loadText("seed: 1", "--alpha", list); err == nil || !strings.HasPrefix(err.Error(), "--alpha: ") {
			t.Errorf("%s: %v", list, err)
		}
	}
}

func TestAboutHasTheUsualTolerance(t *testing.T) {
	for figure, want := range map[string]float64{
		"28733": 2873.3, "-32%": 0.032, "1%": 0.005, "1.25%": 0.00125, "0": 0.5,
	} {
		sweep, err := loadText("claims: [{says: s, metric: hops, strategy: lce, about: " + figure + "}]")
		if err != nil || math.Abs(sweep.Claims[0].Slack()-want) > 1e-9 {
			t.Errorf("%s: %+v, %v", figure, sweep, err)
		}
	}
}

func TestQuickKeepsTheProportions(t *testing.T) {
	run := Run{Quick: true}
	run.WorkloadSettings = WorkloadSettings{Warmup: 1e12, Requests: 3e12, FlashAt: 2e12, ShiftEvery: 5}
	run.Shorten()
	got := fmt.Sprint(run.Warmup, run.Requests, run.FlashAt, run.FlashLength, run.ShiftEvery)
	if got != "500 1500 1000 0 1" {
		t.Errorf("got %s", got)
	}
}

func FuzzFile(f *testing.F) {
	f.Add("title: t\ncache: &c [1, 2]\nconsumers: [[a], all]\nexperiments:\n- {name: x, alpha: *c}\n" +
		"claims:\n- {says: s, experiment: x, metric: hops, strategy: lce, versus: [lcd], compare: gain, paper: [1%, 2], where: {alpha: 1}}")
	f.Fuzz(func(t *testing.T, text string) {
		sweep, err := loadText(text)
		namesPlace := err != nil && (strings.Contains(err.Error(), "e.yaml") || strings.HasPrefix(err.Error(), "--"))
		if err == nil && len(sweep.Runs) == 0 || err != nil && !namesPlace {
			t.Fatalf("neither runs nor an error that names its place: %v", err)
		}
	})
}

func FuzzParseClass(f *testing.F) {
	f.Add(`consumers="a b,c" alpha=1.2 rate=50 ranking=500`)
	f.Fuzz(func(t *testing.T, text string) {
		c, err := new(Settings).ParseClass(text)
		if err == nil && (c.Consumers == "" || !(c.Alpha >= 0) || c.Ranking < 1 ||
			c.Rate != nil && c.ConsumerRate != nil) {
			t.Errorf("%+v passed", c)
		}
	})
}
