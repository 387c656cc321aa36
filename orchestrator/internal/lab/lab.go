// Package lab is a network that stays up, for several users at once to question and change.
// It makes no system call of its own for simulated routers, so it runs on any system and in a browser.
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

// network is processes or a simulation. But for attend, Failed and Err, it is used under the lab's lock.
type network interface {
	runtime.Network
	// Rest says whether the lab is without commands.
	Rest(resting bool)
	// await lets time pass, at most until s has news or its time has come. Others may use the lab meanwhile.
	await(s *session) error
	// askAside lets others use the lab, if the replies take a while.
	askAside(ctx context.Context, replies runtime.Replies) ([]control.Reply, error)
	// attend looks after the routers until ctx ends.
	attend(ctx context.Context)
	Failed() <-chan struct{}
	Err() error
}

// InputError is a fault in what the user gave.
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
	// Reloaded, if set, is told of each reload. Of the lab's methods it may call only Describe.
	Reloaded func(overrides []experiment.Override, s *scenario.Scenario) error
	// Outdated, if set, warns of code that has changed since it was loaded.
	Outdated func() []string
}

// Lab is a running network. Its methods may be called from several goroutines at once.
type Lab struct {
	net     network
	real    *processes // net, or nil if that is simulated
	about   atomic.Pointer[view.Lab]
	stop    context.CancelFunc
	workers sync.WaitGroup
	printed printout

	// inUse is shared by the commands that run, and taken whole by one that rebuilds the lab.
	inUse      sync.RWMutex
	rebuilding atomic.Int32 // commands that wait to do so

	// mu is held by whoever uses net or what follows, and let go only to wait.
	mu       sync.Mutex
	users    int
	config   Config
	plan     *plan.Plan
	sessions sessions
	guests   guests
	journal  journal
	// replaying keeps to one workload at a time, since each zeroes the counters.
	replaying bool
}

// Start builds the network. On an error it leaves nothing behind.
func Start(ctx context.Context, config Config) (*Lab, error) {
	s, limits := config.Scenario, config.Scenario.Limits
	l := &Lab{config: config, plan: planFor(s)}
	limits.Notify = func(message string) {
		if l.printed.add(message); config.Notify != nil {
			config.Notify(message)
		}
	}
	l.about.Store(&view.Lab{
		Name: config.Name, State: view.Up, Started: time.Now(), Topo: s.Graph.Name, Description: s.Graph.Description,
		Runtime: s.Runtime, Routers: len(s.Graph.Nodes), Links: len(s.Graph.Links),
	})
	l.guests = guests{known: map[int][]control.Guest{}, changed: map[int]bool{}, wake: make(chan struct{}, 1)}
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
	l.workers.Go(func() { l.net.attend(ctx) })
	l.workers.Go(func() { l.followRegistrations(ctx) })
	return l, nil
}

func (l *Lab) open(ctx context.Context) error {
	l.mu.Lock()
	defer l.mu.Unlock()
	defer l.net.Rest(true)
	if err := l.install(ctx, l.config.Scenario); err != nil {
		return err
	}
	for router := 0; l.real != nil && router < l.plan.Routers(); router++ {
		if err := l.welcome(ctx, router); err != nil {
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

// Namespace returns the path of a real router's network namespace, while the lab is sound.
func (l *Lab) Namespace(router int) string { return l.real.Namespace(router) }

// Describe says what the lab is and how it is.
func (l *Lab) Describe() view.Lab {
	about := *l.about.Load()
	if err := l.net.Err(); err != nil {
		about.State, about.Error = view.Broken, err.Error()
	}
	return about
}

// use runs work under the lock, with frozen routers watched for.
func use[T any](l *Lab, work func() (T, error)) (T, error) {
	l.inUse.RLock()
	defer l.inUse.RUnlock()
	return attempt(l, work)
}

func attempt[T any](l *Lab, work func() (T, error)) (result T, err error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.net.Err() == nil {
		l.users++
		l.net.Rest(false)
		result, err = work()
		l.users--
		l.net.Rest(l.users == 0)
		if err == nil || l.net.Err() == nil {
			return result, err
		}
	}
	return result, fmt.Errorf("the lab is broken: %w; run `cachenet lab down`, and start it again", l.net.Err())
}

// ask lets others use the lab while it waits for the replies.
func (l *Lab) ask(ctx context.Context, commands ...control.Command) ([]control.Reply, error) {
	return l.net.askAside(ctx, l.net.Ask(commands...))
}

func (l *Lab) unlocked(wait func()) {
	l.mu.Unlock()
	defer l.mu.Lock()
	wait()
}

// findNode takes a router, or the origin behind a gateway.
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
