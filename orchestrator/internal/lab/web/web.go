// Package web serves a lab's live page and its metrics, on loopback, to whoever has the token.
package web

import (
	"context"
	"crypto/rand"
	"crypto/subtle"
	"embed"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net"
	"net/http"
	"os"
	"strconv"
	"strings"
	"time"

	"github.com/cachenet/cachenet/orchestrator/internal/lab"
	"github.com/cachenet/cachenet/orchestrator/internal/lab/api"
	"github.com/cachenet/cachenet/orchestrator/internal/lab/home"
)

const (
	maxBodyBytes   = 64 << 10
	securityPolicy = "default-src 'self'; img-src 'self' data:; " +
		"base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
)

//go:embed page
var files embed.FS

// Addresses is how to reach a server.
type Addresses struct {
	URL       string `json:"url"`
	Metrics   string `json:"metrics"`
	TokenFile string `json:"token_file"`
}

func (a Addresses) String() string {
	return fmt.Sprintf("page:    %s\nmetrics: %s (bearer token in %s)\n", a.URL, a.Metrics, a.TokenFile)
}

// Server is the web side of one lab.
type Server struct {
	Addresses Addresses
	lab       api.Caller
	listener  net.Listener
	token     string
}

// Listen opens a port, 0 being any, and generates a token.
func Listen(ctx context.Context, call api.Caller, folder home.Folder, port uint16) (*Server, error) {
	if _, err := api.Network(ctx, call, struct{}{}); err != nil {
		return nil, err
	}
	listener, err := net.Listen("tcp4", fmt.Sprintf("127.0.0.1:%d", port))
	if err != nil {
		return nil, fmt.Errorf("%w; give another --port, or none", err)
	}
	s := &Server{lab: call, listener: listener, token: rand.Text()}
	base := "http://" + listener.Addr().String()
	file := strings.Replace(home.TokenFiles, "*", strconv.Itoa(listener.Addr().(*net.TCPAddr).Port), 1)
	// The token goes in the URL's fragment, which a browser sends nowhere. A cookie would reach other
	// users' servers too, since cookies ignore ports.
	s.Addresses = Addresses{URL: base + "/#" + s.token, Metrics: base + "/metrics", TokenFile: folder.Path(file)}
	if err := folder.Save(file, []byte(s.token)); err != nil {
		return nil, errors.Join(err, listener.Close())
	}
	return s, nil
}

// Close closes the port and removes the token.
func (s *Server) Close() error {
	_ = s.listener.Close() // Serve has closed it, if it ran
	return os.RemoveAll(s.Addresses.TokenFile)
}

// Serve answers until ctx or the lab ends.
func (s *Server) Serve(ctx context.Context) error {
	server := &http.Server{
		Handler:           s.routes(),
		ReadHeaderTimeout: 10 * time.Second,
		IdleTimeout:       time.Minute,
		MaxHeaderBytes:    maxBodyBytes,
	}
	defer server.Close()
	failed := make(chan error, 1)
	go func() { failed <- server.Serve(s.listener) }()
	for check := time.Tick(250 * time.Millisecond); ; {
		select {
		case err := <-failed:
			return err
		case <-ctx.Done():
			return nil
		case <-check:
			if _, err := os.Stat(s.Addresses.TokenFile); err != nil {
				return nil // the file was removed with the lab
			}
		}
	}
}

func (s *Server) routes() http.Handler {
	page, _ := fs.Sub(files, "page") // it is embedded
	mux := http.NewServeMux()
	mux.Handle("GET /", http.FileServerFS(page))
	mux.Handle("GET /metrics", s.requireToken(s.metrics))
	mux.Handle("POST /api/{method}", s.requireToken(s.answer))
	return sameSiteOnly(mux)
}

// sameSiteOnly rejects requests from other sites' pages, even by DNS rebinding.
// Any port will do, since an SSH tunnel may change it.
func sameSiteOnly(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		header := w.Header()
		header.Set("Content-Security-Policy", securityPolicy)
		header.Set("X-Content-Type-Options", "nosniff")
		header.Set("Referrer-Policy", "same-origin")
		header.Set("Cache-Control", "no-store")
		host, _, _ := net.SplitHostPort(r.Host)
		isLoopback := host == "127.0.0.1" || host == "localhost"
		if origin := r.Header.Get("Origin"); !isLoopback || origin != "" && origin != "http://"+r.Host {
			const message = "only this lab's own page may ask; open the address that `cachenet lab web` printed"
			http.Error(w, message, http.StatusForbidden)
			return
		}
		next.ServeHTTP(w, r)
	})
}

func (s *Server) requireToken(next http.HandlerFunc) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if subtle.ConstantTimeCompare([]byte(r.Header.Get("Authorization")), []byte("Bearer "+s.token)) != 1 {
			w.Header().Set("WWW-Authenticate", "Bearer")
			const message = "the token is missing or wrong; open the whole address that `cachenet lab web` printed"
			http.Error(w, message, http.StatusUnauthorized)
			return
		}
		next(w, r)
	})
}

func (s *Server) answer(w http.ResponseWriter, r *http.Request) {
	argument, err := io.ReadAll(http.MaxBytesReader(w, r.Body, maxBodyBytes))
	if err != nil || !json.Valid(argument) {
		http.Error(w, "the request is not a short piece of JSON", http.StatusBadRequest)
		return
	}
	result, err := api.ForPage(s.lab)(r.Context(), r.PathValue("method"), argument)
	if err != nil {
		fail(w, err)
		return
	}
	w.Header().Set("Content-Type", "application/json")
	_, _ = w.Write(result) // the browser may have gone
}

func fail(w http.ResponseWriter, err error) {
	status := http.StatusServiceUnavailable
	if _, bad := errors.AsType[*lab.InputError](err); bad {
		status = http.StatusBadRequest
	}
	http.Error(w, err.Error(), status)
}
