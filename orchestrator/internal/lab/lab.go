// Package lab is a network that stays up, which several users can inspect and change at once.
// With simulated routers it makes no system calls, so it runs on any system and in a browser.
package lab

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"sync/atomic"
	"time"

	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/orchestrator/internal/define/experiment"
	"github.com/cachenet/cachenet/orchestrator/internal/lab/view"
	"github.com/cachenet/cachenet/orchestrator/internal/prepare/plan"
	"github.com/cachenet/cachenet/orchestrator/internal/prepare/scenario"
	"github.com/cachenet/cachenet/orchestrator/internal/run/runtime"
)

// network is a lab's routers: real processes or a simulation.
// Callers hold the lab's lock, except for runBackground, Failed and Err.
type network interface {
	runtime.Network
	// SetIdle tells the network whether the lab has no command running.
	SetIdle(idle bool)
	// await lets time pass, at most until s has an event or reaches its deadline. It may release the lock meanwhile.
	await(s *session) error
	// awaitReplies releases the lock while it waits, if the replies are not there at once.
	awaitReplies(ctx context.Context, replies runtime.Replies) ([]control.Reply, error)
	// runBackground reads the routers' events, or advances their clock, until ctx ends.
	runBackground(ctx context.Context)
	Failed() <-chan struct{}
	Err() error
}

// InputError is an error in the user's input.
type InputError struct{ Cause error }

func (e *InputError) Error() string { return e.Cause.Error() }
func (e *InputError) Unwrap() error { return e.Cause }

func badInput(format string, args ...any) error { return &InputError{fmt.Errorf(format, args...)} }

// Config is what a lab is made from.
type Config struct {
	Name     string
	Run      experiment.Run
	Scenario *scenario.Scenario // prepared from Run, which is AlwaysShaped
	Runtime  runtime.Runtime
	// SocketPath says where the applications of a real router connect.
	SocketPath func(router int) string
	Notify     func(message string)
	// Reloaded, if set, is called after each reload. Of the lab's methods it may call only Describe.
	Reloaded func(overrides []experiment.Override, s *scenario.Scenario) error
	// Outdated, if set, warns of code that has changed since it was loaded.
	Outdated func() []string
}

// Lab is a running network. Its methods may be called from several goroutines at once.
type Lab struct {
	net         network
	real        *processes // net, or nil if that is simulated
	description atomic.Pointer[view.Lab]
	stop        context.CancelFunc
	workers     sync.WaitGroup
	printed     printBuffer

	// inUse is held for reading by every running command, and for writing by a reset or reload.
	inUse      sync.RWMutex
	rebuilding atomic.Int32 // resets and reloads that are waiting for inUse

	// mu guards net and the fields below. A command releases it only to wait.
	mu       sync.Mutex
	commands int // that are running
	config   Config
	plan     *plan.Plan
	sessions sessions
	appFaces appFaces
	stepLog  stepLog
	// replaying allows only one replay at a time, since each zeroes the counters.
	replaying bool
}

// Start builds the network. On an error it leaves nothing behind.
func Start(ctx context.Context, config Config) (*Lab, error) {
	s := config.Scenario
	limits := s.Limits
	l := &Lab{config: config, plan: planFor(s)}
	limits.Notify = func(message string) {
		l.printed.add(message)
		if config.Notify != nil {
			config.Notify(message)
		}
	}
	l.description.Store(&view.Lab{
		Name: config.Name, State: view.Up, Started: time.Now(), Topo: s.Graph.Name, Description: s.Graph.Description,
		Runtime: s.Runtime, Routers: len(s.Graph.Nodes), Links: len(s.Graph.Links),
	})
	l.appFaces = appFaces{byRouter: map[int][]control.AppFace{}, changed: map[int]bool{}, wake: make(chan struct{}, 1)}
	built, err := config.Runtime.Start(ctx, l.plan, limits)
	if err != nil {
		return nil, err
	}
	if routers, ok := built.(fleet); ok {
		l.real = &processes{fleet: routers, lab: l}
		l.net = l.real
	} else {
		l.net = &simulation{Network: built, lab: l}
	}
	if err := l.open(ctx); err != nil {
		return nil, errors.Join(err, built.Close())
	}
	ctx, l.stop = context.WithCancel(context.WithoutCancel(ctx))
	l.workers.Go(func() { l.net.runBackground(ctx) })
	l.workers.Go(func() { l.watchRegistrations(ctx) })
	return l, nil
}

func (l *Lab) open(ctx context.Context) error {
	l.mu.Lock()
	defer l.mu.Unlock()
	defer l.net.SetIdle(true)
	if err := l.install(ctx, l.config.Scenario); err != nil {
		return err
	}
	for router := 0; l.real != nil && router < l.plan.Routers(); router++ {
		if err := l.listenForApps(ctx, router); err != nil {
			return err
		}
	}
	return nil
}

func planFor(s *scenario.Scenario) *plan.Plan {
	options := s.Options
	options.KeepNames = true
	return plan.New(s.Graph, options)
}

// Close removes the network. No other method may be running.
func (l *Lab) Close() error {
	l.stop()
	l.workers.Wait()
	return l.net.Close()
}

// Simulated reports whether the routers are in this process.
func (l *Lab) Simulated() bool { return l.real == nil }

// Failed is closed once a router has died or frozen.
func (l *Lab) Failed() <-chan struct{} { return l.net.Failed() }

// Namespace returns the path of a real router's network namespace. It is valid only until the lab breaks.
func (l *Lab) Namespace(router int) string { return l.real.Namespace(router) }

// Describe returns the lab's settings and state.
func (l *Lab) Describe() view.Lab {
	description := *l.description.Load()
	if err := l.net.Err(); err != nil {
		description.State, description.Error = view.Broken, err.Error()
	}
	return description
}

// findNode looks up a router, or the origin behind a gateway.
func (l *Lab) findNode(id string) (int, error) {
	for node := l.plan.Routers(); node < len(l.plan.Nodes); node++ {
		if l.plan.Nodes[node].ID == id {
			return node, nil
		}
	}
	return l.findRouter(id)
}

func (l *Lab) findRouter(id string) (int, error) {
	router, err := l.plan.Graph.Find(id)
	if err != nil {
		return 0, &InputError{err}
	}
	return router, nil
}
