package docker

import (
	"errors"
	"io/fs"
	"path"
	"slices"
	"strings"

	"github.com/docker/docker/api/types/system"
)

// checkVisible checks that the engine shares our PID namespace, so that its containers' process ids
// are valid here. A visible server of the socket does not prove it: under WSL2, Docker Desktop shares
// our kernel and runs a proxy beside us, but its engine is in another namespace.
func checkVisible(root fs.FS, engine *system.Info, serverVisible bool) error {
	exists := func(name string) bool {
		_, err := fs.Stat(root, name)
		return err == nil
	}
	contained := exists(".dockerenv") || exists("run/.containerenv")
	switch {
	case strings.Contains(engine.OperatingSystem, "Docker Desktop") && !contained:
		const message = "this is Docker Desktop, which keeps its containers where cachenet cannot see their processes, under WSL2 too; use --runtime netns, or "
		return errors.New(message + composeHint())
	case hasEngine(root):
		return nil
	case !exists("proc/1/comm") && serverVisible:
		return nil // /proc hides the processes of other users, so we cannot know
	case contained:
		return errors.New("cachenet is in a container that hides the machine's processes, and so the routers'; " +
			"start it with --pid host, as docker-compose.yml does, or use --runtime netns")
	}
	const message = "the Docker engine is not among the processes that cachenet can see, so the routers would not be; use --runtime netns, or "
	return errors.New(message + composeHint())
}

// hasEngine reports whether an engine runs in our PID namespace, and not in one within it.
func hasEngine(root fs.FS) bool {
	commands, _ := fs.Glob(root, "proc/[0-9]*/comm")
	return slices.ContainsFunc(commands, func(file string) bool {
		name, _ := fs.ReadFile(root, file)
		if !strings.HasPrefix(string(name), "dockerd") && string(name) != "podman\n" {
			return false
		}
		status, _ := fs.ReadFile(root, path.Join(path.Dir(file), "status"))
		_, ids, _ := strings.Cut(string(status), "\nNSpid:")
		ids, _, _ = strings.Cut(ids, "\n")
		return len(strings.Fields(ids)) <= 1
	})
}
