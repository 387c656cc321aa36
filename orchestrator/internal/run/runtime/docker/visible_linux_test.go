package docker

import (
	"fmt"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/docker/docker/api/types/system"
)

func TestAnEngineOutOfSightIsRefused(t *testing.T) {
	const desktop, approved = "Docker Desktop", "<nil>"
	const hidden = "not among the processes"
	for name, c := range map[string]struct {
		system        string
		processes     []string // each a command and its ids, from our namespace inwards
		contained     bool
		serverVisible bool
		want          string
	}{
		"an engine beside us":           {"Debian", []string{"systemd 1", "dockerd 70"}, false, true, approved},
		"WSL2":                          {desktop, []string{"init 1", "docker-desktop- 9"}, false, true, "WSL2"},
		"WSL2, with an engine unused":   {desktop, []string{"init 1", "dockerd 70"}, false, true, "WSL2"},
		"Compose on Docker Desktop":     {desktop, []string{"init 1", "dockerd 70"}, true, false, approved},
		"a forwarded socket":            {"Alpine", []string{"systemd 1", "socat 9"}, false, true, hidden},
		"an engine in a container":      {"Alpine", []string{"systemd 1", "dockerd 70 1"}, false, true, hidden},
		"a container without the pids":  {"Debian", []string{"cachenet 1"}, true, false, "--pid host"},
		"others' processes are private": {"Debian", []string{"cachenet 90"}, false, true, approved},
	} {
		root := fstest.MapFS{}
		for _, process := range c.processes {
			words := strings.Fields(process)
			root["proc/"+words[1]+"/comm"] = &fstest.MapFile{Data: []byte(words[0] + "\n")}
			status := "Name:\tx\nNSpid:\t" + strings.Join(words[1:], "\t") + "\nNSpgid:\t1\n"
			root["proc/"+words[1]+"/status"] = &fstest.MapFile{Data: []byte(status)}
		}
		if c.contained {
			root[".dockerenv"] = &fstest.MapFile{}
		}
		got := fmt.Sprint(checkVisible(root, &system.Info{OperatingSystem: c.system}, c.serverVisible))
		if !strings.Contains(got, c.want) {
			t.Errorf("%s: got %s", name, got)
		}
	}
}
