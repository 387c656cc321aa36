// Package keeper is a lab's background process, called its keeper, and how commands start, reach and stop it.
package keeper

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"strconv"
	"sync"
	"time"

	"github.com/cachenet/cachenet/orchestrator/internal/child"
	"github.com/cachenet/cachenet/orchestrator/internal/define/experiment"
	"github.com/cachenet/cachenet/orchestrator/internal/lab"
	"github.com/cachenet/cachenet/orchestrator/internal/lab/cni"
	"github.com/cachenet/cachenet/orchestrator/internal/lab/home"
	"github.com/cachenet/cachenet/orchestrator/internal/lab/view"
	"github.com/cachenet/cachenet/orchestrator/internal/prepare/scenario"
)

const (
	// keeperVariable is in the environment of a process that Launch started.
	keeperVariable = "_CACHENET_KEEPER"

	folderCheckInterval = 2 * time.Second

	descriptionFile = "lab.json"
	logFile         = "log"
	controlSocket   = "control.sock"
)

// Setup is what a keeper is to build.
type Setup struct {
	lab.Config
	Folder     home.Folder
	CNI        *cni.Network // may be nil
	CNIRouters []int
}

// Serve builds the lab that prepare describes, serves it until ctx ends, and removes it.
func Serve(ctx context.Context, prepare func() (Setup, error)) error {
	_ = os.Unsetenv(keeperVariable)
	child.KeepNone() // a lab may be idle for days
	k := &keeper{launcher: startupPipe()}
	err := k.prepareAndRun(ctx, prepare)
	if err != nil {
		k.report(startupMessage{Fault: faultOf(err)})
	}
	return err
}

func (k *keeper) prepareAndRun(ctx context.Context, prepare func() (Setup, error)) (err error) {
	k.Setup, err = prepare()
	if err != nil {
		return err
	}
	k.manifest, err = newManifest()
	if err != nil {
		return err
	}
	return k.run(ctx)
}

type keeper struct {
	Setup
	launcher    io.WriteCloser
	lab         *lab.Lab
	attachments []view.Attachment

	publishing sync.Mutex // guards manifest too
	manifest   manifest
}

// report sends a message to Launch. It ignores errors, since nobody listens once the lab is up.
func (k *keeper) report(n startupMessage) { _ = json.NewEncoder(k.launcher).Encode(n) }

func (k *keeper) run(ctx context.Context) error {
	var kept []string
	if replacesLab() {
		_ = os.Unsetenv(reloadsVariable)
		// Kill it: a keeper that stops in good order removes the folder, and with it its pages' tokens.
		if err := stopHolder(ctx, k.Folder, (*os.Process).Kill, stopTimeout); err != nil {
			return err
		}
		kept = []string{home.TokenFiles}
	}
	lock, err := k.Folder.Lock()
	if errors.Is(err, home.ErrLocked) {
		const format = "lab %s is up already; end it with `cachenet lab down %[1]s`, or give another --name"
		return &lab.InputError{Cause: fmt.Errorf(format, k.Name)}
	} else if err != nil {
		return err
	}
	defer lock.Close()
	if err := k.prepareFolder(kept); err != nil {
		return err
	}
	k.SocketPath = func(router int) string { return k.Folder.Path(strconv.Itoa(router) + ".sock") }
	k.Notify = func(note string) { k.report(startupMessage{Note: note}) }
	k.Reloaded = k.reloaded
	k.Outdated = k.outdated
	k.manifest.Scripts = stampScripts(k.Scenario)
	k.lab, err = lab.Start(ctx, k.Config)
	if err != nil {
		return errors.Join(err, k.Folder.Remove())
	}
	ctx, end := context.WithCancel(ctx)
	defer end()
	go func() {
		// Without its folder, no command could reach the lab or end it.
		for check := time.Tick(folderCheckInterval); home.LockExists(lock); {
			<-check
		}
		end()
	}()
	err = k.serve(ctx)
	if releaseErr := k.release(); releaseErr != nil {
		return errors.Join(err, releaseErr, k.lab.Close())
	}
	err = errors.Join(err, k.lab.Close())
	if !home.LockExists(lock) {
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

// prepareFolder removes what a dead lab of the same name left, and opens the log of this process and its routers.
func (k *keeper) prepareFolder(kept []string) error {
	if err := cni.ReleaseLeftovers(k.Folder); err != nil {
		return err
	}
	if err := k.Folder.Empty(kept...); err != nil {
		return err
	}
	if err := k.Folder.LogTo(logFile); err != nil {
		return err
	}
	return limitScripts(k.Folder)
}

func (k *keeper) serve(ctx context.Context) error {
	for _, router := range k.CNIRouters {
		id := k.Scenario.Graph.Nodes[router].ID
		ipv4, ipv6, err := k.CNI.Attach(k.Folder, router, k.lab.Namespace(router))
		if err = errors.Join(err, context.Cause(ctx)); err != nil {
			return fmt.Errorf("attaching %s to the CNI network: %w", id, err)
		}
		k.attachments = append(k.attachments, view.Attachment{Node: id, Addresses: ipv4, IPv6: ipv6})
	}
	listener, err := net.ListenUnix("unix", &net.UnixAddr{Name: k.Folder.Path(controlSocket)})
	if err != nil {
		return err
	}
	defer listener.Close()
	listener.SetUnlinkOnClose(false) // it goes with the folder, if that is still ours
	description, err := k.publish()
	if err != nil {
		return err
	}
	_ = os.Chdir("/") // so that the user's folder can be removed or unmounted
	k.report(startupMessage{Lab: &description})
	_ = k.launcher.Close()
	served := make(chan struct{})
	go func() {
		defer close(served)
		serveConnections(ctx, listener, k.lab)
	}()
	select {
	case <-k.lab.Failed():
		_, err = k.publish()
	case <-ctx.Done():
	}
	<-served
	return err
}

// publish saves the lab's state, so that it can be listed even when this process cannot answer.
func (k *keeper) publish() (view.Lab, error) {
	k.publishing.Lock()
	defer k.publishing.Unlock()
	description := k.lab.Describe()
	description.PID = os.Getpid()
	description.Attachments = k.attachments
	return description, errors.Join(
		save(k.Folder, manifestFile, k.manifest),
		save(k.Folder, descriptionFile, description))
}

func save[T manifest | view.Lab](folder home.Folder, file string, value T) error {
	text, err := json.Marshal(value)
	if err != nil {
		return err
	}
	return folder.Save(file, text)
}

func (k *keeper) reloaded(overrides []experiment.Override, s *scenario.Scenario) error {
	k.publishing.Lock()
	k.manifest.Scripts = stampScripts(s)
	if len(overrides) > 0 {
		k.manifest.Reloads = append(k.manifest.Reloads, overrides)
	}
	k.publishing.Unlock()
	_, err := k.publish()
	return err
}

func (k *keeper) outdated() []string {
	k.publishing.Lock()
	defer k.publishing.Unlock()
	return k.manifest.outdated(k.manifest.Program.Path)
}
