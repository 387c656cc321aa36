package keeper

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"time"

	"github.com/cachenet/cachenet/orchestrator/internal/lab/cni"
	"github.com/cachenet/cachenet/orchestrator/internal/lab/home"
	"github.com/cachenet/cachenet/orchestrator/internal/lab/view"
)

// A keeper gets this long to remove its lab before it is killed. Docker is slow with many containers.
const (
	stopTimeout          = time.Minute
	stopTimeoutPerRouter = 500 * time.Millisecond
	stopPollInterval     = 10 * time.Millisecond
)

// Describe reads the state of the lab in a folder from its files, without contacting its keeper.
func Describe(folder home.Folder) view.Lab {
	description := view.Lab{Name: folder.Name(), State: view.Starting}
	if text, err := os.ReadFile(folder.Path(descriptionFile)); err == nil {
		_ = json.Unmarshal(text, &description) // a damaged file must not keep a lab from being listed or removed
	}
	pid, held := folder.Holder()
	description.PID = pid
	if !held {
		description.State, description.PID = view.Dead, 0
		if runaway := runawayIn(folder); runaway != nil {
			description.State, description.Error = view.Broken, runaway.Error()
		}
	}
	return description
}

// Down ends a lab, alive or dead, and removes all that it made.
func Down(ctx context.Context, folder home.Folder) (view.Lab, error) {
	description := Describe(folder)
	timeout := stopTimeout + time.Duration(description.Routers)*stopTimeoutPerRouter
	if err := stopHolder(ctx, folder, requestStop, timeout); err != nil {
		return description, err
	}
	description.State = view.Down
	description.Error = ""
	description.PID = 0
	lock, err := folder.Lock()
	if errors.Is(err, home.ErrLocked) {
		return description, nil // another command is removing it, or a new lab has its name
	} else if err != nil {
		return description, err
	}
	defer lock.Close()
	// The routers of a killed keeper have ended by themselves, and their namespaces with them.
	if err := cni.ReleaseLeftovers(folder); err != nil {
		return description, err
	}
	return description, folder.Remove()
}

// stopHolder calls end on the process that holds the folder's lock, and kills it if it still does after the timeout.
func stopHolder(ctx context.Context, folder home.Folder, end func(*os.Process) error, timeout time.Duration) error {
	pid, held := folder.Holder()
	if !held {
		return nil
	}
	if pid <= 0 {
		return fmt.Errorf("lab %s runs in another container; end it there", folder.Name())
	}
	// The handle keeps referring to this process even if its id is reused, and the lock is checked again below.
	holder, err := os.FindProcess(pid)
	if err != nil {
		return err
	}
	defer func() { _ = holder.Release() }()
	holds := func() bool {
		now, held := folder.Holder()
		return held && now == pid
	}
	for deadline := time.Now(); holds(); time.Sleep(stopPollInterval) {
		if ctx.Err() != nil {
			return context.Cause(ctx)
		}
		if time.Now().Before(deadline) {
			continue
		}
		if err := end(holder); err != nil && !errors.Is(err, os.ErrProcessDone) && holds() {
			return fmt.Errorf("ending the lab's process %d: %w", pid, err)
		}
		end = (*os.Process).Kill
		deadline = time.Now().Add(timeout)
	}
	return nil
}
