// Package dockerclient is what the docker runtime, Swarm sweeps and `cachenet clean` share: the connection
// to Docker, our images, and the labels by which all that a run made is found and removed.
package dockerclient

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"net"
	"net/url"
	"os"
	"os/exec"
	"strings"
	"time"

	"github.com/docker/docker/api/types/system"
	"github.com/docker/docker/client"
)

const connectTimeout = 20 * time.Second

// ErrAbsent is wrapped by the error of Connect if this machine has no Docker at all.
var ErrAbsent = errors.New("no Docker engine is installed")

// Client is a connection to a Docker engine.
type Client struct {
	*client.Client
	Engine   system.Info // as of Connect
	endpoint Endpoint
}

// Connect connects to the user's engine, or says why it cannot and what to do.
func Connect(ctx context.Context) (*Client, error) {
	endpoint, err := Locate()
	if err != nil {
		return nil, err
	}
	return endpoint.Connect(ctx)
}

// Connect connects to the engine at the endpoint, or says why it cannot and what to do.
func (e Endpoint) Connect(ctx context.Context) (*Client, error) {
	if host, isSSH := strings.CutPrefix(e.Address, "ssh://"); isSSH {
		const format = "cachenet cannot reach Docker over ssh itself; run it on %s, or forward the socket with " +
			"`ssh -NL ~/docker.sock:/var/run/docker.sock %[1]s` and set DOCKER_HOST=unix://$HOME/docker.sock"
		return nil, fmt.Errorf(format, host)
	}
	secure, err := e.httpClient()
	if err != nil {
		return nil, err
	}
	c, err := client.NewClientWithOpts(
		client.WithHTTPClient(secure),
		client.WithHost(e.Address),
		client.WithVersionFromEnv(),
		client.WithAPIVersionNegotiation())
	if err != nil {
		return nil, fmt.Errorf("cannot use the Docker address %q: %w; fix or unset DOCKER_HOST", e.Address, err)
	}
	limited, cancel := context.WithTimeout(ctx, connectTimeout)
	defer cancel()
	engine, err := c.Info(limited)
	if err != nil {
		_ = c.Close()
		return nil, cmp.Or(context.Cause(ctx), e.unreachable(err))
	}
	return &Client{c, engine, e}, nil
}

// wasAnswered reports whether a request failed after its connection had been made.
func wasAnswered(cause error) bool {
	_, sent := errors.AsType[*url.Error](cause)
	failed, known := errors.AsType[*net.OpError](cause)
	return !client.IsErrConnectionFailed(cause) || sent && (!known || failed.Op != "dial")
}

func (e Endpoint) unreachable(cause error) error {
	const start = "start it (`sudo systemctl start docker`, or open Docker Desktop)"
	address := e.Address
	path, local := SocketPath(address)
	_, missing := os.Stat(path)
	_, noCommand := exec.LookPath("docker")
	switch {
	case errors.Is(cause, fs.ErrPermission) || local && errors.Is(missing, fs.ErrPermission):
		const format = "you have no permission to use Docker at %s; run `sudo usermod -aG docker $USER` and log in again, or use sudo"
		return fmt.Errorf(format, address)
	case errors.Is(cause, context.DeadlineExceeded):
		const format = "the Docker engine at %s did not answer within %s; see whether `docker info` does"
		return fmt.Errorf(format, address, connectTimeout)
	case e.overTCP() && wasAnswered(cause):
		return fmt.Errorf("the Docker engine at %s answers, but cannot be used: %w; %s", address, cause, e.tlsHint())
	case !client.IsErrConnectionFailed(cause):
		return fmt.Errorf("the Docker engine at %s cannot be used: %w", address, cause)
	case noCommand != nil && missing != nil && (local || address == client.DefaultDockerHost):
		const format = "%w (there is no %s); get one from https://docs.docker.com/engine/install/"
		return fmt.Errorf(format, ErrAbsent, path)
	case address != client.DefaultDockerHost:
		const format = "the Docker engine at %s is not running; %s, or fix DOCKER_HOST or the Docker context"
		return fmt.Errorf(format, address, start)
	}
	return fmt.Errorf("the Docker engine at %s is not running; %s", address, start)
}
