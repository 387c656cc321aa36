package dockerclient

import (
	"cmp"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"net/http"
	"os"
	"path/filepath"
	"strings"

	"github.com/docker/docker/client"
	"github.com/docker/go-connections/tlsconfig"
)

const (
	envContext     = "DOCKER_CONTEXT"
	defaultContext = "default"
	defaultTLSHost = "tcp://localhost:2376"
)

// Endpoint is an engine's address and TLS settings.
type Endpoint struct {
	Address string
	context string // the Docker context's name; empty if the endpoint came from environment variables
	// certificates is the folder of ca.pem, cert.pem and key.pem. It is empty without TLS.
	certificates string
	skipVerify   bool
}

// Locate returns the endpoint that the docker command would use.
func Locate() (Endpoint, error) {
	home, _ := os.UserHomeDir()
	dir := cmp.Or(os.Getenv("DOCKER_CONFIG"), filepath.Join(home, ".docker"))
	var config struct{ CurrentContext string }
	_ = readJSON(filepath.Join(dir, "config.json"), &config) // most users have none
	host := os.Getenv(client.EnvOverrideHost)
	name := cmp.Or(os.Getenv(envContext), config.CurrentContext, defaultContext)
	if host == "" && name != defaultContext {
		return readContext(filepath.Join(dir, "contexts"), name)
	}
	verify := os.Getenv(client.EnvTLSVerify) != ""
	if !verify && os.Getenv("DOCKER_TLS") == "" {
		return Endpoint{Address: cmp.Or(host, client.DefaultDockerHost)}, nil
	}
	return Endpoint{
		Address:      cmp.Or(host, defaultTLSHost),
		certificates: cmp.Or(os.Getenv(client.EnvOverrideCertPath), dir),
		skipVerify:   !verify,
	}, nil
}

func readContext(store, name string) (Endpoint, error) {
	var meta struct {
		Endpoints struct {
			Docker struct {
				Host          string
				SkipTLSVerify bool
			}
		}
	}
	id := fmt.Sprintf("%x", sha256.Sum256([]byte(name)))
	err := readJSON(filepath.Join(store, "meta", id, "meta.json"), &meta)
	if err != nil || meta.Endpoints.Docker.Host == "" {
		const format = "cannot read the Docker context %q; run `docker context use default`, or set DOCKER_HOST"
		return Endpoint{}, fmt.Errorf(format, name)
	}
	e := Endpoint{Address: meta.Endpoints.Docker.Host, context: name, skipVerify: meta.Endpoints.Docker.SkipTLSVerify}
	if dir := filepath.Join(store, "tls", id, "docker"); e.skipVerify || !isMissing(dir) {
		e.certificates = dir
	}
	return e, nil
}

func readJSON[T any](path string, into *T) error {
	text, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	return json.Unmarshal(text, into)
}

func isMissing(path string) bool {
	_, err := os.Stat(path)
	return errors.Is(err, fs.ErrNotExist)
}

// SocketPath returns the file of an address that is a Unix socket.
func SocketPath(address string) (path string, ok bool) { return strings.CutPrefix(address, "unix://") }

func (e Endpoint) overTCP() bool { return strings.HasPrefix(e.Address, "tcp://") }

// environment returns the variables that point a child process at this endpoint, even if the default context changes.
func (e Endpoint) environment() []string {
	if e.context == "" {
		return []string{client.EnvOverrideHost + "=" + e.Address}
	}
	return []string{envContext + "=" + e.context}
}

// httpClient returns nil where the endpoint has no TLS.
func (e Endpoint) httpClient() (*http.Client, error) {
	if e.certificates == "" || !e.overTCP() {
		return nil, nil
	}
	options := tlsconfig.Options{InsecureSkipVerify: e.skipVerify, ExclusiveRootPools: true}
	// Only a context may omit ca.pem. The system's authorities then verify the engine.
	if authority := filepath.Join(e.certificates, "ca.pem"); e.context == "" || !isMissing(authority) {
		options.CAFile = authority
	}
	cert, key := filepath.Join(e.certificates, "cert.pem"), filepath.Join(e.certificates, "key.pem")
	if !isMissing(cert) && !isMissing(key) {
		options.CertFile, options.KeyFile = cert, key
	}
	config, err := tlsconfig.Client(options)
	if err != nil {
		const format = "cannot load the TLS files for the Docker engine at %s: %w; %s"
		return nil, fmt.Errorf(format, e.Address, err, e.tlsHint())
	}
	return &http.Client{Transport: &http.Transport{TLSClientConfig: config}, CheckRedirect: client.CheckRedirect}, nil
}

func (e Endpoint) tlsHint() string {
	switch {
	case e.context != "":
		const format = "check the address and the ca, cert and key of the Docker context %q, which `docker context update` sets"
		return fmt.Sprintf(format, e.context)
	case e.certificates == "":
		return "if it wants TLS, set DOCKER_TLS_VERIFY=1, and DOCKER_CERT_PATH unless its files are in ~/.docker"
	}
	const format = "check ca.pem, cert.pem and key.pem in %s, or set DOCKER_CERT_PATH; for an engine without TLS, unset DOCKER_TLS_VERIFY and DOCKER_TLS"
	return fmt.Sprintf(format, e.certificates)
}
