package containers

import (
	"context"
	"crypto/rand"
	"encoding/json"
	"io"
	"log"
	"net"
	"net/http"
	"net/http/httputil"
	"os"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/docker/docker/api/types/container"
	"github.com/docker/docker/api/types/filters"

	"github.com/cachenet/cachenet/internal/testenv"
	"github.com/cachenet/cachenet/orchestrator/internal/e2e"
	"github.com/cachenet/cachenet/orchestrator/internal/run/dockerclient"
)

// serveEngine answers in an engine's place, and returns its socket.
func serveEngine(t testing.TB, handler http.HandlerFunc) string {
	path := e2e.SocketPath(t)
	listener, err := net.Listen("unix", path)
	e2e.OrFatal(t, err)
	server := &http.Server{Handler: handler}
	go func() { _ = server.Serve(listener) }()
	t.Cleanup(func() { _ = server.Close() })
	return path
}

// tenant is a test's share of the machine's engine: the runs of one made-up user.
type tenant struct {
	*dockerclient.Client
	t     *testing.T
	owner string // the label
	env   []string
}

func newTenant(t *testing.T) *tenant {
	testenv.NeedRuntime(t, "docker")
	client, err := dockerclient.Connect(t.Context())
	e2e.OrFatal(t, err)
	user := "test-" + rand.Text()[:8]
	host, _ := os.Hostname()
	tn := &tenant{client, t, "cachenet.owner=" + user + "@" + host, append(os.Environ(), "SUDO_USER="+user)}
	t.Cleanup(func() {
		for _, c := range tn.containers() {
			_ = client.ContainerRemove(context.Background(), c.ID, container.RemoveOptions{Force: true})
		}
		_ = client.Close()
	})
	return tn
}

func (tn *tenant) containers(states ...string) []container.Summary {
	filter := filters.NewArgs(filters.Arg("label", tn.owner))
	for _, state := range states {
		filter.Add("status", state)
	}
	found, err := tn.ContainerList(context.Background(), container.ListOptions{All: true, Filters: filter})
	e2e.OrFatal(tn.t, err)
	return slices.DeleteFunc(found, dockerclient.IsGhost)
}

func (tn *tenant) wantNone() {
	tn.t.Helper()
	for _, c := range tn.containers() {
		tn.t.Errorf("%s is left, %s", c.Names, c.State)
	}
}

func (tn *tenant) prepareRun(args ...string) *e2e.Running {
	r := e2e.PrepareRun(tn.t, append([]string{"--runtime", "docker"}, args...)...)
	r.Env = tn.env
	return r
}

// awaitTraffic waits until requests flow between so many routers, and returns their processes.
func (tn *tenant) awaitTraffic(routers int) (pids []int) {
	e2e.Eventually(tn.t, "the routers run", func() bool {
		pids = nil
		for _, c := range tn.containers("running") {
			found, err := tn.ContainerInspect(tn.t.Context(), c.ID)
			if err == nil && c.Labels["cachenet.router"] != "" {
				pids = append(pids, found.State.Pid)
			}
		}
		return len(pids) == routers
	})
	e2e.WaitFor(tn.t, "requests flow", func() bool { return slices.ContainsFunc(pids, e2e.HasTraffic) })
	return pids
}

// behindProxy puts a proxy between the tenant's later commands and the engine. It hides the containers
// of others, and from the third container on, it answers the order to start with instead.
func (tn *tenant) behindProxy(instead http.HandlerFunc) {
	dial := func(ctx context.Context, _, _ string) (net.Conn, error) { return tn.Dialer()(ctx) }
	proxy := &httputil.ReverseProxy{
		Rewrite:   func(r *httputil.ProxyRequest) { r.Out.URL.Scheme, r.Out.URL.Host = "http", "docker" },
		Transport: &http.Transport{DialContext: dial},
		ErrorLog:  log.New(io.Discard, "", 0),
	}
	var starts atomic.Int32
	socket := serveEngine(tn.t, func(w http.ResponseWriter, r *http.Request) {
		if query := r.URL.Query(); strings.HasSuffix(r.URL.Path, "/containers/json") {
			filter, _ := filters.FromJSON(query.Get("filters"))
			filter.Add("label", tn.owner)
			text, _ := json.Marshal(filter)
			query.Set("filters", string(text))
			r.URL.RawQuery = query.Encode()
		}
		if instead != nil && strings.HasSuffix(r.URL.Path, "/start") && starts.Add(1) >= 3 {
			instead(w, r)
		} else {
			proxy.ServeHTTP(w, r)
		}
	})
	tn.env = append(slices.Clone(tn.env), "DOCKER_HOST=unix://"+socket)
}
