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

// A janitor cleans up after a run that is killed. It is this program, started again: it waits for the
// end of its standard input, and then removes the run's resources. Routers exit by themselves, but a
// container that was created and not yet started would stay for ever, as would a Swarm job.
const (
	janitorVariable = "_CACHENET_JANITOR" // holds the run's id
	janitorRole     = "janitor"
	// The engine may still be at work on the run's last calls, so the janitor looks again for this long.
	janitorLingers = 10 * time.Second
)

func init() {
	if run := os.Getenv(janitorVariable); run != "" {
		_, _ = io.Copy(io.Discard, os.Stdin)
		if cleanUpRun(run) != nil {
			os.Exit(1)
		}
		os.Exit(0)
	}
}

func cleanUpRun(run string) error {
	ctx, cancel := context.WithTimeout(context.Background(), removeTimeout)
	defer cancel()
	c, err := Connect(ctx)
	lastFind := time.Now()
	for err == nil && time.Since(lastFind) < janitorLingers {
		var found bool
		found, err = c.Remove(ctx, run)
		if found {
			lastFind = time.Now()
		}
		time.Sleep(5 * pollInterval)
	}
	return err
}

func (r *Run) startJanitor(ctx context.Context, notify func(string)) (stop func() error, err error) {
	// In the orchestrator's own container, a process would be killed along with it.
	if self, _ := os.Executable(); self == "/cachenet" && r.DaemonHost() == client.DefaultDockerHost {
		return r.janitorContainer(ctx, notify)
	}
	return r.janitorProcess()
}

func (r *Run) janitorProcess() (stop func() error, err error) {
	self, err := os.Executable()
	if err != nil {
		return nil, err
	}
	cmd := exec.Command(self)
	cmd.Args = []string{"janitor", r.ID}
	cmd.SysProcAttr = detached()
	cmd.Env = slices.Concat(os.Environ(), r.endpoint.environment(), []string{janitorVariable + "=" + r.ID})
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

func (r *Run) janitorContainer(ctx context.Context, notify func(string)) (stop func() error, err error) {
	socket, _ := SocketPath(client.DefaultDockerHost)
	config := &container.Config{
		Env:             []string{janitorVariable + "=" + r.ID},
		OpenStdin:       true,
		StdinOnce:       true,
		NetworkDisabled: true,
	}
	id, err := r.CreateHelper(ctx, janitorRole, notify, config, &container.HostConfig{
		NetworkMode: "none",
		Mounts:      []mount.Mount{{Type: mount.TypeBind, Source: socket, Target: socket}},
	})
	if err != nil {
		return nil, err
	}
	ctx, cancel := Uninterruptible(ctx)
	defer cancel()
	remove := func() error { return r.remove(context.Background(), resource{kind: containerKind, id: id}) }
	input, err := r.ContainerAttach(ctx, id, container.AttachOptions{Stream: true, Stdin: true})
	if err == nil {
		stop = func() error {
			defer input.Close()
			return remove()
		}
		err = r.ContainerStart(ctx, id, container.StartOptions{})
	}
	if err != nil {
		_ = remove()
	}
	return stop, err
}
