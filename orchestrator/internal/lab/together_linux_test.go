package lab_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"testing"

	"github.com/cachenet/cachenet/internal/testenv"
	"github.com/cachenet/cachenet/orchestrator/internal/define/experiment"
	"github.com/cachenet/cachenet/orchestrator/internal/lab"
	"github.com/cachenet/cachenet/orchestrator/internal/run/runtime/netns"
	"github.com/cachenet/cachenet/orchestrator/internal/score/metric"
)

// The lab is in this process, so that the race detector sees it.
func TestCommandsAtTheSameTimeKeepToTheirOwn(t *testing.T) {
	testenv.NeedRuntime(t, "netns")
	testenv.NeedRoot(t, "make namespaces in the test's own process")
	t.Setenv("PATH", testenv.Programs(t)+":"+os.Getenv("PATH"))
	config, sockets := configure(crowded), scratch(t, nil)
	config.Runtime = netns.Runtime
	config.SocketPath = func(router int) string { return filepath.Join(sockets, fmt.Sprint(router)) }
	l := must(lab.Start(t.Context(), config))
	defer l.Close()
	crowd(t, l)
}

func TestCommandsAtTheSameTimeInASimulation(t *testing.T) { crowd(t, simulate(t, crowded).Lab) }

const crowded = "--topo=line:nodes=5 --consumers=n4 --requests=1000 --catalog=50 --cache=5 --timeout=30s"

func crowd(t *testing.T, l *lab.Lab) {
	ctx := t.Context()
	var users sync.WaitGroup
	defer users.Wait()
	users.Go(func() {
		got := must(l.Replay(ctx, []experiment.Override{{Setting: "events", Value: []string{"100ms link n4 n5 down"}}}))
		if s := got.Summary; got.Partial || s.Count(metric.Requests) != 1000 || s.Count(metric.Failed) != 0 {
			t.Errorf("the replay gave %+v", got)
		}
	})
	users.Go(func() {
		for i := range 30 {
			must(l.Change(ctx, []string{"link", "n4", "n5", []string{"down", "up"}[i%2]}))
			must(l.Network(ctx, struct{}{}))
			must(l.Show(ctx, "n3"))
		}
	})
	for user := range 4 {
		users.Go(func() {
			for i := range 30 {
				story := must(l.Get(ctx, lab.Get{Nodes: "n4", Name: fmt.Sprint("own-", user, "-", i)}))
				if !slices.Equal(story.Requests[0].Path, []string{"n4", "n3", "n2", "n1"}) ||
					!slices.Equal(story.CachedAt, []string{"n2", "n3", "n4"}) ||
					len(story.Steps)-len(story.Evicted) != 14 || len(story.Evicted) > 3 {
					t.Errorf("%s%s", story, story.Timeline())
				}
			}
		})
	}
}
