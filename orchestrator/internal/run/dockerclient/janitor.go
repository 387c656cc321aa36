package dockerclient

import (
	"context"
	"io"
	"os"
	"os/exec"
	"slices"
	"time"

	"github.com/docker/docker/api/types/container"
	"github.com/docker/docker/api/types/mount"
	"github.com/docker/docker/client"
)

// A janitor is this program, started again to wait for the end of its standard input, which comes
// when the run is killed, and then to remove what the run made. Routers end by themselves, but a
// container that was made and not yet started would stay for ever, as would a Swarm job.
const (
	janitorMark = "_CACHENET_JANITOR" // holds the run's id
	janitorRole = "janitor"
	// The engine may still be at work on the run's last calls, so the janitor looks again for this long.
	janitorLingers = 10 * time.Second
)

func init() {
	if run := os.Getenv(janitorMark); run != "" {
		_, _ = io.Copy(io.Discard, os.Stdin)
		if sweepUp(run) != nil {
			os.Exit(1)
		}
		os.Exit(0)
	}
}

func sweepUp(run string) error {
	ctx, cancel := context.WithTimeout(context.Background(), removeTimeout)
	defer cancel()
	e, err := Connect(ctx)
	for lastFind := time.Now(); err == nil && time.Since(lastFind) < janitorLingers; time.Sleep(5 * pollEvery) {
		var found bool
		if found, err = e.Remove(ctx, run); found {
			lastFind = time.Now()
		}
	}
	return err
}

func (r *Run) hireJanitor(ctx context.Context, notify func(string)) (dismiss func() error, err error) {
	// In the orchestrator's own container, a process would be killed along with it.
	if self, _ := os.Executable(); self == "/cachenet" && r.DaemonHost() == client.DefaultDockerHost {
		return r.janitorContainer(ctx, notify)
	}
	return r.janitorProcess()
}

func (r *Run) janitorProcess() (dismiss func() error, err error) {
	self, err := os.Executable()
	if err != nil {
		return nil, err
	}
	cmd := exec.Command(self)
	cmd.Args, cmd.SysProcAttr = []string{"janitor", r.ID}, detached()
	cmd.Env = slices.Concat(os.Environ(), r.endpoint.environment(), []string{janitorMark + "=" + r.ID})
	// cmd keeps the pipe open until Wait.
	if _, err := cmd.StdinPipe(); err != nil {
		return nil, err
	}
	return func() error {
		_ = cmd.Process.Kill()
		_ = cmd.Wait() // it says that it was killed
		return nil
	}, cmd.Start()
}

func (r *Run) janitorContainer(ctx context.Context, notify func(string)) (dismiss func() error, err error) {
	socket, _ := SocketPath(client.DefaultDockerHost)
	id, err := r.CreateHelper(ctx, janitorRole, notify,
		&container.Config{Env: []string{janitorMark + "=" + r.ID}, OpenStdin: true, StdinOnce: true, NetworkDisabled: true},
		&container.HostConfig{NetworkMode: "none", Mounts: []mount.Mount{{Type: mount.TypeBind, Source: socket, Target: socket}}})
	if err != nil {
		return nil, err
	}
	ctx, cancel := Steady(ctx)
	defer cancel()
	remove := func() error { return r.remove(context.Background(), thing{kind: containerKind, id: id}) }
	input, err := r.ContainerAttach(ctx, id, container.AttachOptions{Stream: true, Stdin: true})
	if err == nil {
		dismiss = func() error {
			defer input.Close()
			return remove()
		}
		err = r.ContainerStart(ctx, id, container.StartOptions{})
	}
	if err != nil {
		_ = remove()
	}
	return dismiss, err
}
