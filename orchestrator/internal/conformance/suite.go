// Package conformance holds what every scheme and policy must do on a whole network. `cachenet check`
// applies these rules to users' code, and the tests apply them to everything that is built in. The tests also
// compare our schemes with results from papers and closed forms.
package conformance

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/orchestrator/internal/child"
)

// A trial lasts 15 s of experiment time, long enough for the schemes' table entries to expire and their periods to end.
const (
	suiteRequests = 1200
	suiteRate     = "--rate=80"
)

// Condition is a kind of network, and what happens to it.
type Condition struct {
	Name  string
	mesh  bool
	lossy bool
	args  []string
}

var outages = []string{
	"--events=2s link r0 r1 down", "--events=4s link r0 r1 up", "--events=6s node r1 stop", "--events=8s node r1 start",
	"--events=9s link r5 r6 down", "--events=11s link r5 r6 up", "--events=12s link r11 r12 down",
}

// With these, stores count bytes. Some items are larger than any store, and others take the place of several.
const (
	unevenSizes  = "--sizes=lognormal:median=6kB,sigma=1.2"
	bytesPerItem = 10_000
)

// inBytes converts the cache sizes in args from items to bytes, if args gives contents uneven sizes.
func inBytes(args []string) []string {
	if !slices.Contains(args, unevenSizes) {
		return args
	}
	for i, arg := range args {
		if strings.HasPrefix(arg, "--cache") {
			at := strings.LastIndex(arg, "=") + 1
			items, _ := strconv.Atoi(arg[at:])
			args[i] = fmt.Sprint(arg[:at], items*bytesPerItem, "B")
		}
	}
	return args
}

// Conditions are in order, from the mildest.
var Conditions = []Condition{
	{"tree/lockstep", false, false, []string{"--replay=lockstep"}},
	{"mesh/lockstep", true, false, []string{"--replay=lockstep"}},
	{"tree/window", false, false, []string{"--replay=window:64"}},
	{"mesh/window", true, false, []string{"--replay=window:64"}},
	{"tree/loss", false, true, []string{"--loss=2%"}},
	{"mesh/loss", true, true, []string{"--loss=2%"}},
	{"mesh/failures", true, false, append([]string{"--replay=lockstep"}, outages...)},
	// The links are slow, so that each failure catches requests on their way.
	{"mesh/failures in flight", true, true, append([]string{"--delay=40ms"}, outages...)},
	{"tree/bytes", false, false, []string{"--replay=lockstep", unevenSizes}},
	{"mesh/bytes, lifetimes and loss", true, true, []string{"--loss=2%", "--lifetime=2s", unevenSizes}},
}

// Subject is what is checked, as --strategy and --policy would name it. Policy may be empty.
type Subject struct{ Strategy, Policy string }

// PolicySubjects returns the subjects that test a policy. Besides lce there is cls, which also removes items
// that the policy did not choose, and inserts items that had no miss.
func PolicySubjects(policy string) []Subject { return []Subject{{"lce", policy}, {"cls", policy}} }

// Verdict is the result for one subject under one condition.
type Verdict struct {
	// Problem is empty if it conforms. Otherwise Story describes the smallest case found that reproduces it.
	Problem, Story string
	HitRatio       float64
	// Lost counts the requests that were sent again.
	Lost uint64
}

// Check tests a subject on a random network. An error means an invalid subject, or an interruption.
func Check(ctx context.Context, subject Subject, c Condition, seed uint64) (Verdict, error) {
	dir, err := os.MkdirTemp("", "cachenet-check-")
	if err != nil {
		return Verdict{}, err
	}
	defer os.RemoveAll(dir)
	verdict, err := checkTask.Run(ctx, subject.name(), examination{subject, c, seed, dir}, nil)
	if fault, ok := errors.AsType[*control.Fault](err); ok && fault.Runaway {
		return Verdict{Problem: fault.Error()}, nil // each try at a shorter story would take as long
	}
	return verdict, err
}

// name is what is blamed where nothing says more.
func (s Subject) name() string { return cmp.Or(s.Policy, s.Strategy) }

// examination is the arguments of Check, and a folder for its files.
type examination struct {
	subject   Subject
	condition Condition
	seed      uint64
	dir       string
}

var checkTask = child.Define("check", examine)

func examine(ctx context.Context, e examination, _ func(child.News)) (Verdict, error) {
	c, seed := e.condition, e.seed
	checker := &checker{subject: e.subject, dir: e.dir}
	links, args := drawNetwork(c.mesh, seed)
	t, err := checker.prepare(links, c.lossy, suiteRequests, inBytes(slices.Concat(args, c.args)))
	if err != nil {
		return Verdict{}, err
	}
	found := t.run(ctx, false)
	if found.rule != noViolation {
		t, found = checker.shrink(ctx, t, found)
		found.Story = t.describe(found)
	}
	return found.Verdict, context.Cause(ctx)
}

const randomRouters = 18

// drawNetwork gives the links and flags for routers r0 to r17, with three origins and uneven caches, some of
// them empty. A mesh is a ring with chords, so no single failure partitions it. Router r1 has no role.
func drawNetwork(mesh bool, seed uint64) (links string, args []string) {
	random := rand.New(rand.NewPCG(seed, 0))
	link := func(a, b int) { links += fmt.Sprintf("r%d r%d\n", a, b) }
	consumers := []string{"r0"}
	args = []string{
		fmt.Sprint("--seed=", seed), "--producers=r5", "--gateways=r0,r11", "--cache=4", "--catalog=150", "--chunks=2",
	}
	for r := 1; r < randomRouters; r++ {
		if !mesh {
			link(r, r-1-random.IntN(min(r, 4)))
		} else {
			link(r, r-1)
			if r%3 == 0 {
				link(r, random.IntN(r-1))
			}
		}
		if r > 1 {
			consumers = append(consumers, fmt.Sprint("r", r))
		}
		if random.IntN(3) == 0 {
			args = append(args, fmt.Sprintf("--cache-node=r%d=%d", r, []int{0, 1, 9}[random.IntN(3)]))
		}
	}
	if mesh {
		link(randomRouters-1, 0)
	}
	return links, append(args, "--consumers="+strings.Join(consumers, ","))
}
