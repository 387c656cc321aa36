package docker

import (
	"errors"
	"io/fs"
	"path"
	"slices"
	"strings"

	"github.com/docker/docker/api/types/system"
)

// checkVisible finds out, from the machine's root folder, whether the process ids that the engine
// gives its containers mean the same to us. That the socket's server is in view does not settle
// it: under WSL2, Docker Desktop has our kernel and a proxy beside us, but is itself out of sight.
func checkVisible(root fs.FS, about *system.Info, serverInView bool) error {
	exists := func(name string) bool {
		_, err := fs.Stat(root, name)
		return err == nil
	}
	contained := exists(".dockerenv") || exists("run/.containerenv")
	switch {
	case strings.Contains(about.OperatingSystem, "Docker Desktop") && !contained:
		return errors.New("this is Docker Desktop, which keeps its containers where cachenet cannot see their processes, under WSL2 too; use --runtime netns, or " + useCompose())
	case hasEngine(root):
		return nil
	case !exists("proc/1/comm") && serverInView:
		return nil // /proc hides the processes of other users, so there is no telling
	case contained:
		return errors.New("cachenet is in a container that hides the machine's processes, and so the routers'; " +
			"start it with --pid host, as docker-compose.yml does, or use --runtime netns")
	}
	return errors.New("the Docker engine is not among the processes that cachenet can see, so the routers would not be; use --runtime netns, or " + useCompose())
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
