package dockerclient

import (
	"encoding/json"
	"fmt"
	"net/http"
	"net/http/httptest"
	"slices"
	"testing"

	"github.com/docker/docker/api/types/image"
	"github.com/docker/docker/client"
)

func TestOnlyOurImagesAreRemovedFromDockerOrPodman(t *testing.T) {
	ours := []string{"cachenet:latest", "localhost/cachenet-node:1f", "docker.io/library/cachenet:2e"}
	theirs := []string{"cachenet-mine:1", "localhost/mine:1", "localhost:5000/cachenet:1", "docker.io/ann/cachenet:1"}
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.Method == http.MethodDelete {
			fmt.Fprint(w, "[]")
			return
		}
		_ = json.NewEncoder(w).Encode([]image.Summary{{RepoTags: theirs}, {RepoTags: ours}})
	}))
	defer server.Close()
	c := &Client{Client: must(client.NewClientWithOpts(client.WithHost("tcp://" + server.Listener.Addr().String())))}
	if removed := must(c.RemoveImages(t.Context())); !slices.Equal(removed, ours) {
		t.Errorf("removed %q", removed)
	}
}
