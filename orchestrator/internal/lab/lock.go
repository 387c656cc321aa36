package lab

import (
	"context"
	"fmt"

	"github.com/cachenet/cachenet/internal/node/control"
)

// runShared runs a command under the lab's lock. Other commands may run whenever it waits.
func runShared[T any](l *Lab, work func() (T, error)) (T, error) {
	l.inUse.RLock()
	defer l.inUse.RUnlock()
	return runLocked(l, work)
}

// runLocked takes the lock, and has the network watch for frozen routers while work runs.
func runLocked[T any](l *Lab, work func() (T, error)) (result T, err error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.net.Err() == nil {
		l.commands++
		l.net.SetIdle(false)
		result, err = work()
		l.commands--
		l.net.SetIdle(l.commands == 0)
		if err == nil || l.net.Err() == nil {
			return result, err
		}
	}
	return result, fmt.Errorf("the lab is broken: %w; run `cachenet lab down`, and start it again", l.net.Err())
}

// ask sends commands to the routers, and releases the lock while it waits for the replies.
func (l *Lab) ask(ctx context.Context, commands ...control.Command) ([]control.Reply, error) {
	return l.net.awaitReplies(ctx, l.net.Ask(commands...))
}

func (l *Lab) unlocked(wait func()) {
	l.mu.Unlock()
	defer l.mu.Lock()
	wait()
}

// runExclusive runs a command alone. Commands that wait for the routers are aborted, and the others finish first.
func runExclusive[T any](l *Lab, work func() (T, error)) (T, error) {
	l.rebuilding.Add(1)
	l.inUse.Lock()
	l.rebuilding.Add(-1)
	defer l.inUse.Unlock()
	return runLocked(l, work)
}

// runIfReal is runShared for a command that simulated routers cannot run.
func runIfReal[T any](l *Lab, what string, work func() (T, error)) (result T, err error) {
	if l.real == nil {
		return result, NeedsRealRouters(what)
	}
	return runShared(l, work)
}
