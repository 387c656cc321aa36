package dockerclient

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"os"
	"os/user"
	"strconv"
	"strings"
	"time"
)

// The labels on everything that a run makes.
const (
	RunLabel     = "cachenet.run"
	ownerLabel   = "cachenet.owner"
	processLabel = "cachenet.process"
)

const removeTimeout = 10 * time.Minute

// Run is one command's use of an engine. Whatever carries its labels is removed when it ends, however it ends.
type Run struct {
	*Client
	ID             string
	owner, process string
	stopJanitor    func() error
}

// Begin starts a run, and notifies the user of what dead runs have left.
func (c *Client) Begin(ctx context.Context, notify func(string)) (r *Run, err error) {
	const idLength = 10
	r = &Run{
		Client:  c,
		ID:      strings.ToLower(rand.Text()[:idLength]),
		owner:   owner(),
		process: describeProcess(os.Getpid()),
	}
	found, err := c.ListRuns(ctx)
	if err != nil {
		return nil, err
	}
	for _, holding := range found {
		if holding.Dead {
			notify(fmt.Sprintf("%s is dead; `cachenet clean` removes what it left", holding))
		}
	}
	r.stopJanitor, err = r.startJanitor(ctx, notify)
	if err != nil {
		return nil, fmt.Errorf("starting the janitor that cleans up after a crash: %w", err)
	}
	return r, nil
}

func owner() string {
	name := strconv.Itoa(os.Getuid())
	if current, err := user.Current(); err == nil {
		name = current.Username
	}
	host, _ := os.Hostname()
	return cmp.Or(os.Getenv("SUDO_USER"), name) + "@" + host
}

// Name returns the full name of one of the run's resources.
func (r *Run) Name(suffix string) string { return "cachenet-" + r.ID + "-" + suffix }

// Labels returns a new map of the run's labels.
func (r *Run) Labels() map[string]string {
	return map[string]string{RunLabel: r.ID, ownerLabel: r.owner, processLabel: r.process}
}

// Uninterruptible returns the context for a call that creates a resource. If that were cancelled
// half-way, the engine could finish creating it after End had looked for it.
func Uninterruptible(ctx context.Context) (context.Context, context.CancelFunc) {
	return context.WithTimeout(context.WithoutCancel(ctx), 2*time.Minute)
}

// End removes all that the run made.
func (r *Run) End() error {
	ctx, cancel := context.WithTimeout(context.Background(), removeTimeout)
	defer cancel()
	_, err := r.Remove(ctx, r.ID)
	if err = errors.Join(err, r.stopJanitor()); err != nil {
		return fmt.Errorf("cleaning up: %w; run `cachenet clean`", err)
	}
	return nil
}
