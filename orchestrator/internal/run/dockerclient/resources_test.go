package dockerclient

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"sync/atomic"
	"testing"

	"github.com/docker/docker/client"
)

func TestRemovalSurvivesAFailureAndAGhost(t *testing.T) {
	for failures, wantGone := range map[int32]bool{0: true, 2: true, 100: false} {
		var deletions atomic.Int32
		server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			switch {
			case r.Method == http.MethodDelete && deletions.Add(1) <= failures:
				http.Error(w, "directory not empty", http.StatusInternalServerError)
			case r.Method == http.MethodDelete:
			case deletions.Load() <= failures:
				fmt.Fprint(w, `[{"Id":"a","Names":["/router"],"State":"running"}]`)
			default:
				fmt.Fprint(w, `[{"Id":"a","Names":[],"State":"removing"}]`)
			}
		}))
		t.Cleanup(server.Close)
		address := "tcp://" + server.Listener.Addr().String()
		c := &Client{Client: must(client.NewClientWithOpts(client.WithHost(address)))}
		if found, err := c.Remove(t.Context(), "run"); !found || (err == nil) != wantGone {
			t.Errorf("after %d failures: found %v, error %v", failures, found, err)
		}
	}
}
