package containers

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	goruntime "runtime"
	"slices"
	"strings"
	"testing"

	"github.com/docker/docker/api/types/container"
	"github.com/docker/docker/api/types/image"

	"github.com/cachenet/cachenet/internal/testenv"
	"github.com/cachenet/cachenet/orchestrator/internal/e2e"
	"github.com/cachenet/cachenet/orchestrator/internal/run/dockerclient"
	"github.com/cachenet/cachenet/orchestrator/internal/score/metric"
)

func TestMakeImageBuildsWhatCachenetLooksFor(t *testing.T) {
	m, root := e2e.NewMachine(t, "builder"), testenv.Root(t)
	testenv.NeedProgram(t, "docker")
	built := e2e.WantOutput(t, exec.Command(testenv.NeedProgram(t, "make"), "-C", root, "image"), m.Env)
	t.Setenv("PATH", filepath.Join(root, "bin", "linux-"+goruntime.GOARCH)+":"+os.Getenv("PATH"))
	router, err := dockerclient.RouterImage()
	e2e.OrFatal(t, err)
	e2e.OrFatal(t, m.EnsureImage(t.Context(), router, func(note string) { t.Errorf("%s, after: %s", note, built) }))

	// One image is in use, and one has a name of the user's.
	_, err = m.ContainerCreate(t.Context(), &container.Config{Image: router.Name}, nil, nil, nil, "")
	e2e.OrFatal(t, errors.Join(err, m.ImageTag(t.Context(), "cachenet:latest", "mine:1")))
	output := e2e.WantOutput(t, testenv.Cachenet(t, "clean", "--images"), m.Env, "removed the image cachenet:latest")
	if strings.Count(output, "removed") != 2 {
		t.Error(output)
	}
	for _, name := range []string{router.Name, "mine:1"} {
		_, err := m.ImageInspect(t.Context(), name)
		e2e.OrFatal(t, err)
	}
}

// composeProject is a checkout after `make image`, but for an image name and a user of the test's own.
func composeProject(tn *tenant, owner int) (dir string, compose func(args ...string) *exec.Cmd) {
	t := tn.t
	root := testenv.Root(t)
	name := "cachenet-test-" + strings.ToLower(rand.Text()[:8])
	command := []string{"docker", "compose"}
	if exec.Command("docker", "compose", "version").Run() != nil {
		command = []string{testenv.NeedProgram(t, "docker-compose")}
	}
	dir = t.TempDir()
	for to, from := range map[string]string{
		"images":                        filepath.Join(root, "images"),
		"experiments":                   filepath.Join(root, "experiments"),
		"bin/linux-" + goruntime.GOARCH: testenv.Programs(t),
	} {
		e2e.OrFatal(t, os.CopyFS(filepath.Join(dir, to), os.DirFS(from)))
	}
	for _, file := range []string{"docker-compose.yml", ".dockerignore"} {
		text, err := os.ReadFile(filepath.Join(root, file))
		e2e.OrFatal(t, errors.Join(err, os.WriteFile(filepath.Join(dir, file), text, 0o644)))
	}
	user, host, _ := strings.Cut(strings.TrimPrefix(tn.owner, "cachenet.owner="), "@")
	const format = "services: {cachenet: {image: %s, container_name: %[1]s, hostname: %q, " +
		"environment: {SUDO_USER: %s}, build: {args: {TARGETARCH: %s}}}}"
	override := fmt.Appendf(nil, format, name, host, user, goruntime.GOARCH)
	e2e.OrFatal(t, os.WriteFile(filepath.Join(dir, "docker-compose.override.yml"), override, 0o644))
	e2e.OrFatal(t, os.Chown(dir, owner, -1))
	t.Cleanup(func() {
		_ = tn.ContainerRemove(context.Background(), name, container.RemoveOptions{Force: true})
		_, _ = tn.ImageRemove(context.Background(), name, image.RemoveOptions{PruneChildren: true})
	})
	return dir, func(args ...string) *exec.Cmd {
		cmd := exec.Command(command[0], append(append(command[1:], "--project-name", name), args...)...)
		cmd.Dir = dir
		return cmd
	}
}

func TestCompose(t *testing.T) {
	tn, owner := newTenant(t), os.Geteuid()
	if owner == 0 {
		owner = e2e.Nobody
	}
	dir, compose := composeProject(tn, owner)
	e2e.OrFatal(t, os.WriteFile(filepath.Join(dir, "experiments", "emulate.yaml"), []byte("requests: 2000"), 0o644))
	env := append(os.Environ(), "TOPO=", "STRATEGY=lcd", "RUNTIME=")
	for _, c := range []struct {
		env     []string
		runtime string
		routers int
	}{
		{slices.Concat(env, []string{"TOPO=line"}), "docker", 13},
		{slices.Concat(env, []string{"RUNTIME=netns"}), "netns", 62},
	} {
		e2e.WantOutput(t, compose("up", "--exit-code-from", "cachenet"), c.env, "Results are in results/")
		tn.wantNone()
		wantOwner(t, filepath.Join(dir, "results"), uint32(owner))
		folders, _ := filepath.Glob(filepath.Join(dir, "results", "*"))
		got := e2e.Load(t, folders[len(folders)-1]).Runs[0]
		asConfigured := got.Config.Runtime == c.runtime && got.Config.Strategy == "lcd" && len(got.Nodes) == c.routers
		if !asConfigured || got.Summary.Count(metric.Failed) > 0 {
			t.Errorf("%d routers, with %+v: %+v", len(got.Nodes), got.Config, got.Summary)
		}
	}

	e2e.WantOutput(t, compose("up", "-d"), append(env, "TOPO=att"))
	e2e.Eventually(t, "a router runs beside the janitor", func() bool { return len(tn.containers("running")) > 1 })
	e2e.WantOutput(t, compose("kill"), env)
	e2e.Eventually(t, "no container is left", func() bool { return len(tn.containers()) == 0 })
}
