package scenario

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/cachenet/cachenet/orchestrator/internal/define/experiment/experimenttest"
)

func prepareAll(t *testing.T, line string) (all []*Scenario, err error) {
	t.Helper()
	var in Inputs
	for _, run := range experimenttest.Runs(t, line) {
		s, err := in.Prepare(run)
		if err != nil {
			return nil, err
		}
		all = append(all, s)
	}
	return all, CheckSweep(all)
}

func prepare(t *testing.T, line string) *Scenario {
	t.Helper()
	all, err := prepareAll(t, line)
	if err != nil {
		t.Fatalf("%s: %v", line, err)
	}
	return all[0]
}

func notes(s *Scenario) string { return strings.Join(s.Notes, "\n") }

// fork has the hub h with three branches: a, b, and c with d behind it. Routers are numbered a, b, c, d, h.
func fork(t *testing.T) string {
	return "--topo " + experimenttest.File(t, "fork.edges", "a h\nb h\nc h\nc d\n")
}

func capacities(s *Scenario) map[string]int {
	byID := map[string]int{}
	for router, node := range s.Graph.Nodes {
		byID[node.ID] = s.Options.Capacities[router]
	}
	return byID
}

func TestABudgetGoesToRoutersThatCanCache(t *testing.T) {
	for roles, want := range map[string]map[string]int{
		"--producers a --consumers b,d":   {"a": 0, "b": 15, "c": 15, "d": 15, "h": 15},
		"--producers a,b --consumers d":   {"a": 0, "b": 0, "c": 20, "d": 20, "h": 20},
		"--producers a,c --consumers b,d": {"a": 0, "b": 15, "c": 15, "d": 15, "h": 15}, // c caches a's contents for d
		"--gateways a --consumers b,d":    {"a": 12, "b": 12, "c": 12, "d": 12, "h": 12},
	} {
		s := prepare(t, fork(t)+" --cache-total 60 "+roles)
		if got := capacities(s); !maps.Equal(got, want) || strings.Contains(notes(s), "budget") {
			t.Errorf("%s: %v, want %v; %s", roles, got, want, notes(s))
		}
	}
	s := prepare(t, fork(t)+" --cache-total 60 --producers a --consumers b")
	if !strings.Contains(notes(s), "30 items") {
		t.Errorf("no request passes c or d, and the notes are: %s", notes(s))
	}
}

func TestASweepThatCannotChangeARunIsRefused(t *testing.T) {
	ownCaches := experimenttest.File(t, "own.yaml",
		"nodes: [src, {id: edge, cache: 50}]\nlinks: [src edge]\nproducers: [src]\nconsumers: [edge]\n")
	sized := experimenttest.File(t, "sized.csv", "content,size\na,10\nb,20\n")
	line := "--topo line:nodes=3 "
	for _, c := range []struct{ setting, values, idle, matters string }{
		{"cache", "10 1000", "--topo " + ownCaches, line},
		{"cache-total", "10 1000", "--topo " + ownCaches, line},
		{"cache", "10 1000", line + "--cache-node n2=1,n3=1", line + "--cache-node n2=1"},
		{"cache", "10 1000", "--strategy none", "--strategy none,lce"},
		{"cache-share", "even degree", "--topo " + ownCaches, line},
		{"policy", "lru lfu", "--cache 0", "--cache 0 --cache 1"},
		{"policy", "lru lfu", "--strategy lce:policy=fifo", "--strategy lce:policy=fifo,lcd"},
		{"alpha", "0.3 2", `--classes "consumers=all alpha=1.2"`, `--classes "consumers=random:1 alpha=1.2"`},
		{"plateau", "0 5", `--classes "consumers=all plateau=2"`, `--classes "consumers=all alpha=1.2"`},
		{"rate", "10 20", `--classes "consumers=all rate=5"`, `--classes "consumers=random:1 rate=5"`},
		{"rate", "10 20", line + "--consumer-rate n3=5", line + "--consumer-rate n3=5 --consumers n2,n3"},
		{"payload", "100 200", "--trace " + sized, "--trace " + sized + " --trace-columns size=none"},
		{"routing", "hops delay", line, "--topo ring:nodes=4"},
		{"loss", "1% 2%", "--replay lockstep", "--replay paced"},
	} {
		var sweep string
		for value := range strings.FieldsSeq(c.values) {
			sweep += " --" + c.setting + " " + value
		}
		if _, err := prepareAll(t, c.idle+sweep); err == nil || !strings.HasPrefix(err.Error(), "--"+c.setting+":") {
			t.Errorf("%s%s: %v", c.idle, sweep, err)
		}
		if _, err := prepareAll(t, c.matters+sweep); err != nil {
			t.Errorf("%s%s: %v", c.matters, sweep, err)
		}
	}
}

func TestAStrategysOwnPolicyIsNamedOnce(t *testing.T) {
	all, err := prepareAll(t, "--strategy lce:policy=fifo,lcd --policy lru --policy lfu")
	if err != nil {
		t.Fatal(err)
	}
	var labels []string
	for _, s := range all {
		labels = append(labels, s.Label())
	}
	slices.Sort(labels)
	rows := slices.Compact(labels)
	if want := []string{"lcd policy=lfu", "lcd policy=lru", "lce:policy=fifo"}; !slices.Equal(rows, want) {
		t.Errorf("the rows are %q", labels)
	}
}

func TestARateThatOverflowsTimeIsRefused(t *testing.T) {
	for line, blamed := range map[string]string{
		`--classes "consumers=all rate=1e-300"`:         "--classes: class 1",
		`--classes "consumers=all consumer-rate=1e-12"`: "--classes: class 1",
		"--consumer-rate 1e-300":                        "--consumer-rate:",
		"--rate 1e-6 --requests 1e6":                    "--rate:",
	} {
		if _, err := prepareAll(t, line); err == nil || !strings.HasPrefix(err.Error(), blamed) {
			t.Errorf("%s: %v", line, err)
		}
	}
	prepare(t, `--classes "consumers=random:1 rate=1e-300"`) // the others keep time going
}

func TestCopiesThatCanGiveNoHitAreNoted(t *testing.T) {
	trace := experimenttest.File(t, "t.csv", "content\nx\ny\nx\n")
	for rows, want := range map[string]string{
		"h,x\nb,y\n":       "",
		"h,x\nh,unknown\n": "1 of its 2 rows can give no hit, the first on line 3",
		"a,x\nd,x\n":       "2 of its 2 rows can give no hit, the first on line 2",
	} {
		placed := experimenttest.File(t, "placed.csv", "router,content\n"+rows)
		s := prepare(t, fork(t)+" --producers a --consumers b --strategy static --trace "+trace+" --placement "+placed)
		if got := notes(s); !strings.Contains(got, want) || want == "" && strings.Contains(got, "no hit") {
			t.Errorf("%q: %s", rows, got)
		}
	}
}

func TestTheLatencyOfLargeObjectsIsExplained(t *testing.T) {
	for line, noted := range map[string]bool{
		"--bandwidth 20Mbps --sizes 5MB": true,
		"--bandwidth 20Mbps --sizes 5kB": false,
		"--sizes 5MB":                    false,
	} {
		got := notes(prepare(t, "--topo line:nodes=4 --rate 1 "+line))
		if strings.Contains(got, "one packet") != noted {
			t.Errorf("%s: %s", line, got)
		}
	}
}

func TestOnlyRunsThatACorrectionChangesGetNewIDs(t *testing.T) {
	clients := " --trace " + experimenttest.File(t, "clients.csv", "client,content\nu,x\nv,x\n")
	nodes := " --trace " + experimenttest.File(t, "nodes.csv", "consumer,content\nb,x\nd,x\n")
	resized := " --trace " + experimenttest.File(t, "resized.csv", "content,size\nx,1\nx,2\n")
	ring := "--topo ring:nodes=4 --replay lockstep --producers n1 --consumers n3 "
	for line, want := range map[string]string{
		ring:                                     "",
		ring + `--events "0s link n1 n2 down"`:   "",
		ring + `--events "0s node n3 stop"`:      "",
		ring + `--events "0s node n1 stop"`:      outageHops,
		ring + "--cache-total 9":                 producerShare,
		ring + "--sizes 2kB --strategy mpc":      fetchedSizes,
		ring + resized:                           resizedCopies,
		ring + clients + " --seed 2":             "",
		fork(t) + clients + " --consumers b,d":   "",
		fork(t) + nodes + " --seed 2":            "",
		"--cache-total 9 --gateways random:1":    "",
		"--consumers all --seed 2" + clients:     clientsBySeed,
		"--sizes 2kB --cache 9kB --strategy mpc": "",
	} {
		var changing []string
		for _, c := range prepare(t, line).Corrections {
			if c.Changes {
				changing = append(changing, c.Name)
			}
		}
		if got := strings.Join(changing, " "); got != want {
			t.Errorf("%s: changed by %q, want %q", line, got, want)
		}
	}
}
