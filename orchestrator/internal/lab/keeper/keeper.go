// Package keeper is the process that holds a lab, and how commands start, reach and end it.
package keeper

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"os/exec"
	"strconv"
	"sync"
	"time"

	"github.com/cachenet/cachenet/orchestrator/internal/define/experiment"
	"github.com/cachenet/cachenet/orchestrator/internal/lab"
	"github.com/cachenet/cachenet/orchestrator/internal/lab/cni"
	"github.com/cachenet/cachenet/orchestrator/internal/lab/home"
	"github.com/cachenet/cachenet/orchestrator/internal/lab/view"
	"github.com/cachenet/cachenet/orchestrator/internal/prepare/scenario"
)

const (
	// mark is in the environment of a process that Launch started.
	mark = "_CACHENET_KEEPER"

	folderCheck = 2 * time.Second

	aboutFile     = "lab.json"
	logFile       = "log"
	controlSocket = "control.sock"
)

// news is what a keeper tells Launch. Any but a note is the last.
type news struct {
	Note  string
	Fault *fault
	Lab   *view.Lab
}

// Launched reports whether this process is the keeper of a lab.
func Launched() bool { return os.Getenv(mark) != "" }

// Launch runs this command again in the background, where it must call Keep, and waits until its lab is up.
func Launch(ctx context.Context, notify func(string)) (view.Lab, error) {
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
	cmd.Env = append(os.Environ(), mark+"=1")
	detach(cmd, theirs)
	if err := errors.Join(cmd.Start(), theirs.Close()); err != nil {
		return view.Lab{}, fmt.Errorf("starting the lab's process: %w", err)
	}
	defer context.AfterFunc(ctx, func() { _ = askToEnd(cmd.Process) })()
	for decoder := json.NewDecoder(ours); ; {
		var n news
		switch err := decoder.Decode(&n); {
		case err != nil:
			return view.Lab{}, errors.Join(errors.New("the lab's process ended as it started; run `cachenet lab down`"), cmd.Wait())
		case n.Fault != nil:
			_ = cmd.Wait() // it has said why it ends
			return view.Lab{}, n.Fault.err()
		case n.Lab != nil:
			return *n.Lab, nil
		}
		notify(n.Note)
	}
}

// Order is what a keeper is to build.
type Order struct {
	lab.Config
	Folder     home.Folder
	CNI        *cni.Network // may be nil
	CNIRouters []int
}

// Keep builds the lab that prepare describes, serves it until ctx ends, and removes it.
func Keep(ctx context.Context, prepare func() (Order, error)) error {
	_ = os.Unsetenv(mark)
	k := &keeper{launcher: newsPipe()}
	var err error
	if k.Order, err = prepare(); err == nil {
		k.recipe, err = newRecipe()
	}
	if err == nil {
		err = k.keep(ctx)
	}
	if err != nil {
		k.tell(news{Fault: faultOf(err)})
	}
	return err
}

type keeper struct {
	Order
	launcher    io.WriteCloser
	lab         *lab.Lab
	attachments []view.Attachment

	publishing sync.Mutex // guards recipe too
	recipe     recipe
}

// tell drops its error: once the lab is up, nobody listens.
func (k *keeper) tell(n news) { _ = json.NewEncoder(k.launcher).Encode(n) }

func (k *keeper) keep(ctx context.Context) error {
	var kept []string
	if isSuccessor() {
		_ = os.Unsetenv(successorMark)
		// Asked to end, the last keeper would take the folder with it, and so its pages.
		if err := endHolder(ctx, k.Folder, (*os.Process).Kill, downPatience); err != nil {
			return err
		}
		kept = []string{home.TokenFiles}
	}
	claim, err := k.Folder.Claim()
	if errors.Is(err, home.ErrClaimed) {
		return &lab.InputError{Cause: fmt.Errorf("lab %s is up already; end it with `cachenet lab down %[1]s`, or give another --name", k.Name)}
	} else if err != nil {
		return err
	}
	defer claim.Close()
	if err := k.moveIn(kept); err != nil {
		return err
	}
	k.SocketPath = func(router int) string { return k.Folder.Path(strconv.Itoa(router) + ".sock") }
	k.Notify = func(note string) { k.tell(news{Note: note}) }
	k.Reloaded, k.Outdated, k.recipe.Scripts = k.reloaded, k.outdated, stampScripts(k.Scenario)
	if k.lab, err = lab.Start(ctx, k.Config); err != nil {
		return errors.Join(err, k.Folder.Remove())
	}
	ctx, end := context.WithCancel(ctx)
	defer end()
	go func() {
		// Without its folder, no command could reach the lab or end it.
		for check := time.Tick(folderCheck); home.StillThere(claim); {
			<-check
		}
		end()
	}()
	err = k.serve(ctx)
	if releaseErr := k.release(); releaseErr != nil {
		return errors.Join(err, releaseErr, k.lab.Close())
	}
	if err = errors.Join(err, k.lab.Close()); !home.StillThere(claim) {
		return err // the name may be another lab's by now
	}
	return errors.Join(err, k.Folder.Remove())
}

func (k *keeper) release() error {
	switch {
	case k.CNI == nil:
		return nil
	case k.lab.Describe().State == view.Broken:
		return k.CNI.Release(k.Folder, nil)
	}
	return k.CNI.Release(k.Folder, k.lab.Namespace)
}

// moveIn clears away a dead lab of the same name, and gives this process and its routers a log.
func (k *keeper) moveIn(kept []string) error {
	if err := cni.ReleaseLeftovers(k.Folder); err != nil {
		return err
	}
	if err := k.Folder.Empty(kept...); err != nil {
		return err
	}
	return k.Folder.LogTo(logFile)
}

func (k *keeper) serve(ctx context.Context) error {
	for _, router := range k.CNIRouters {
		id := k.Scenario.Graph.Nodes[router].ID
		addresses, err := k.CNI.Attach(k.Folder, router, k.lab.Namespace(router))
		if err = errors.Join(err, context.Cause(ctx)); err != nil {
			return fmt.Errorf("attaching %s to the CNI network: %w", id, err)
		}
		k.attachments = append(k.attachments, view.Attachment{Node: id, Addresses: addresses})
	}
	listener, err := net.ListenUnix("unix", &net.UnixAddr{Name: k.Folder.Path(controlSocket)})
	if err != nil {
		return err
	}
	defer listener.Close()
	listener.SetUnlinkOnClose(false) // it goes with the folder, if that is still ours
	about, err := k.publish()
	if err != nil {
		return err
	}
	_ = os.Chdir("/") // so that the user's folder can be removed or unmounted
	k.tell(news{Lab: &about})
	_ = k.launcher.Close()
	served := make(chan struct{})
	go func() {
		defer close(served)
		answerAll(ctx, listener, k.lab)
	}()
	select {
	case <-k.lab.Failed():
		_, err = k.publish()
	case <-ctx.Done():
	}
	<-served
	return err
}

// publish saves how the lab is, so that it can be listed even when this process cannot answer.
func (k *keeper) publish() (view.Lab, error) {
	k.publishing.Lock()
	defer k.publishing.Unlock()
	about := k.lab.Describe()
	about.PID, about.Attachments = os.Getpid(), k.attachments
	return about, errors.Join(save(k.Folder, recipeFile, k.recipe), save(k.Folder, aboutFile, about))
}

func save[T recipe | view.Lab](folder home.Folder, file string, value T) error {
	text, err := json.Marshal(value)
	if err != nil {
		return err
	}
	return folder.Save(file, text)
}

func (k *keeper) reloaded(overrides []experiment.Override, s *scenario.Scenario) error {
	k.publishing.Lock()
	if k.recipe.Scripts = stampScripts(s); len(overrides) > 0 {
		k.recipe.Reloads = append(k.recipe.Reloads, overrides)
	}
	k.publishing.Unlock()
	_, err := k.publish()
	return err
}

func (k *keeper) outdated() []string {
	k.publishing.Lock()
	defer k.publishing.Unlock()
	return k.recipe.outdated(k.recipe.Program.Path)
}
