package dockerclient

import (
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/sha256"
	"crypto/tls"
	"crypto/x509"
	"encoding/pem"
	"fmt"
	"io"
	"log"
	"net"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/docker/docker/client"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// files are contents by name.
type files map[string][]byte

func (f files) save(t *testing.T, dir string) {
	for name, content := range f {
		_ = os.MkdirAll(dir, 0o700)
		if err := os.WriteFile(filepath.Join(dir, name), content, 0o600); err != nil {
			t.Fatal(err)
		}
	}
}

func saveContext(t *testing.T, config, name, host string, skipVerify bool, certificates files) {
	id := fmt.Sprintf("%x", sha256.Sum256([]byte(name)))
	const format = `{"Name":%q,"Endpoints":{"docker":{"Host":%q,"SkipTLSVerify":%t}}}`
	meta := fmt.Appendf(nil, format, name, host, skipVerify)
	files{"meta.json": meta}.save(t, filepath.Join(config, "contexts", "meta", id))
	certificates.save(t, filepath.Join(config, "contexts", "tls", id, "docker"))
}

// setEnvironment leaves none of the user's own settings in force.
func setEnvironment(t *testing.T, settings ...string) {
	for _, name := range []string{"HOST", "CONTEXT", "TLS", "TLS_VERIFY", "CERT_PATH"} {
		t.Setenv("DOCKER_"+name, "")
	}
	for _, setting := range settings {
		name, value, _ := strings.Cut(setting, "=")
		t.Setenv(name, value)
	}
}

func TestTheEngineIsFoundAsTheDockerCommandFindsIt(t *testing.T) {
	config := t.TempDir()
	saveContext(t, config, "lab", "unix:///lab.sock", false, nil)
	files{"config.json": []byte(`{"currentContext":"lab"}`)}.save(t, config)
	t.Setenv("DOCKER_CONFIG", config)
	for settings, want := range map[string]string{
		"":                               "unix:///lab.sock",
		"DOCKER_TLS_VERIFY=1":            "unix:///lab.sock",
		"DOCKER_CONTEXT=default":         client.DefaultDockerHost,
		"DOCKER_HOST=unix:///other.sock": "unix:///other.sock",
		"DOCKER_CONTEXT=gone":            `cannot read the Docker context "gone"`,
		"DOCKER_CONTEXT=default DOCKER_TLS_VERIFY=1": "tcp://localhost:2376",
	} {
		setEnvironment(t, strings.Fields(settings)...)
		if got := fmt.Sprint(Locate()); !strings.Contains(got, want) {
			t.Errorf("%s: got %s", settings, got)
		}
	}
}

// selfSigned makes a certificate for loopback that is its own authority.
func selfSigned() files {
	key := must(ecdsa.GenerateKey(elliptic.P256(), rand.Reader))
	template := &x509.Certificate{NotAfter: time.Now().Add(time.Hour), IPAddresses: []net.IP{{127, 0, 0, 1}}}
	signed := must(x509.CreateCertificate(rand.Reader, template, template, key.Public(), key))
	cert := pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: signed})
	private := pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: must(x509.MarshalPKCS8PrivateKey(key))})
	return files{"ca.pem": cert, "cert.pem": cert, "key.pem": private}
}

// serveEngine answers only clients that have the certificate, if it is given one.
func serveEngine(t *testing.T, certificates files) (address string) {
	server := httptest.NewUnstartedServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		fmt.Fprint(w, `{"Name":"reached"}`)
	}))
	server.Config.ErrorLog = log.New(io.Discard, "", 0)
	t.Cleanup(server.Close)
	if certificates == nil {
		server.Start()
	} else {
		own := must(tls.X509KeyPair(certificates["cert.pem"], certificates["key.pem"]))
		server.TLS = &tls.Config{
			Certificates: []tls.Certificate{own},
			ClientAuth:   tls.RequireAndVerifyClientCert,
			ClientCAs:    x509.NewCertPool(),
		}
		server.TLS.ClientCAs.AddCert(own.Leaf)
		server.StartTLS()
	}
	return "tcp://" + server.Listener.Addr().String()
}

func TestAnEngineBehindTLS(t *testing.T) {
	right := selfSigned()
	config := t.TempDir()
	strangers, empty := t.TempDir(), t.TempDir()
	distrustful := files{"ca.pem": selfSigned()["ca.pem"], "cert.pem": right["cert.pem"], "key.pem": right["key.pem"]}
	secure, plain := serveEngine(t, right), serveEngine(t, nil)
	right.save(t, config)
	distrustful.save(t, strangers)
	saveContext(t, config, "secure", secure, false, right)
	saveContext(t, config, "plain", plain, false, nil)
	saveContext(t, config, "distrustful", secure, false, distrustful)
	saveContext(t, config, "careless", secure, true, distrustful)
	saveContext(t, config, "anonymous", secure, false, files{"ca.pem": right["ca.pem"]})
	t.Setenv("DOCKER_CONFIG", config)
	const verify, reached = "DOCKER_TLS_VERIFY=1", "reached"
	for _, c := range []struct {
		settings []string
		want     string
	}{
		{[]string{"DOCKER_CONTEXT=secure"}, reached},
		{[]string{"DOCKER_CONTEXT=secure", "DOCKER_CERT_PATH=" + strangers, verify}, reached},
		{[]string{"DOCKER_CONTEXT=plain", verify}, reached},
		{[]string{"DOCKER_CONTEXT=careless"}, reached},
		{[]string{"DOCKER_CONTEXT=distrustful"}, "unknown authority"},
		{[]string{"DOCKER_CONTEXT=anonymous"}, "docker context update"},
		{[]string{"DOCKER_HOST=" + secure, verify}, reached},
		{[]string{"DOCKER_HOST=" + secure, "DOCKER_CERT_PATH=" + strangers, "DOCKER_TLS=1"}, reached},
		{[]string{"DOCKER_HOST=" + secure, "DOCKER_CERT_PATH=" + strangers, verify}, "unknown authority"},
		{[]string{"DOCKER_HOST=" + secure, "DOCKER_CERT_PATH=" + empty, verify}, "cannot load the TLS files"},
		{[]string{"DOCKER_HOST=" + secure}, "set DOCKER_TLS_VERIFY=1"},
		{[]string{"DOCKER_HOST=" + plain, "DOCKER_CERT_PATH=" + config}, reached},
		{[]string{"DOCKER_HOST=" + plain, verify}, "unset DOCKER_TLS_VERIFY"},
	} {
		setEnvironment(t, c.settings...)
		connected, err := Connect(t.Context())
		got := fmt.Sprint(err)
		if err == nil {
			got, _ = connected.Engine.Name, connected.Close()
			setEnvironment(t, append(c.settings, connected.endpoint.environment()...)...)
			if janitors := must(Locate()); janitors != connected.endpoint {
				t.Errorf("%s: the janitor would go to %+v", c.settings, janitors)
			}
		}
		wrongOutcome := (err == nil) != (c.want == reached)
		if wrongOutcome || !strings.Contains(got, c.want) || strings.Contains(got, "not running") {
			t.Errorf("%s: want %q, got %s", c.settings, c.want, got)
		}
	}
}
