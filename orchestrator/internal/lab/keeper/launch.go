package keeper

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"

	"github.com/cachenet/cachenet/orchestrator/internal/lab/view"
	"github.com/cachenet/cachenet/orchestrator/internal/run/runtime"
)

// startupMessage is what a starting keeper sends to Launch: any number of notes, and then a fault or the lab.
type startupMessage struct {
	Note  string
	Fault *fault
	Lab   *view.Lab
}

// Launched reports whether this process is the keeper of a lab.
func Launched() bool { return os.Getenv(keeperVariable) != "" }

// Launch runs this command again in the background, where it must call Serve, and waits until its lab is up.
func Launch(ctx context.Context, setup Setup, notify func(string)) (view.Lab, error) {
	self, err := os.Executable()
	if err != nil {
		return view.Lab{}, err
	}
	ours, theirs, err := os.Pipe()
	if err != nil {
		return view.Lab{}, err
	}
	defer ours.Close()
	cmd := exec.Command(self, os.Args[1:]...)
	cmd.Env = append(os.Environ(), keeperVariable+"=1")
	detach(cmd, theirs)
	if err := errors.Join(cmd.Start(), theirs.Close()); err != nil {
		return view.Lab{}, fmt.Errorf("starting the lab's process: %w", err)
	}
	defer context.AfterFunc(ctx, func() { _ = requestStop(cmd.Process) })()
	for decoder := json.NewDecoder(ours); ; {
		var n startupMessage
		switch err := decoder.Decode(&n); {
		case err != nil:
			return view.Lab{}, explainEnd(ctx, setup, cmd.Wait())
		case n.Fault != nil:
			_ = cmd.Wait() // it has said why it ends
			return view.Lab{}, n.Fault.err()
		case n.Lab != nil:
			return *n.Lab, nil
		}
		notify(n.Note)
	}
}

// explainEnd is the error for a keeper that has ended without a word.
func explainEnd(ctx context.Context, setup Setup, exit error) error {
	runaway := explainLog(setup.Folder, runtime.ScriptFiles(&setup.Scenario.Options))
	_, held := setup.Folder.Holder()
	if runaway == nil || held {
		return errors.Join(errors.New("the lab's process ended as it started; run `cachenet lab down`"), exit)
	}
	_, err := Down(context.WithoutCancel(ctx), setup.Folder)
	return errors.Join(runaway, err)
}
