package dockerclient

import (
	"archive/tar"
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"regexp"
	"runtime"
	"slices"
	"strings"

	cerrdefs "github.com/containerd/errdefs"
	"github.com/docker/docker/api/types/filters"
	"github.com/docker/docker/api/types/image"

	"github.com/cachenet/cachenet/images"
	"github.com/cachenet/cachenet/orchestrator/internal/run/nodeprogram"
)

// imageLabel is set by the Dockerfiles.
const imageLabel = "cachenet.image"

// ownTag matches the names of our images. Podman lists them with the registry that Docker leaves out.
var ownTag = regexp.MustCompile(`^(localhost/|docker\.io/library/)?cachenet(-node)?:`)

// Image is one of ours: a program or two with what they need to start, and nothing else.
type Image struct {
	// Name ends in the hash of the files, so a stale image is never taken for it. `make image` names them alike.
	Name       string
	dockerfile string
	files      []file
}

// RouterImage holds the router's program.
func RouterImage() (*Image, error) {
	if nodeprogram.UsesSelf() {
		return selfImage(images.Router, nodeprogram.Name)
	}
	router, err := routerProgram()
	if err != nil {
		return nil, err
	}
	return newImage(images.Router, router), nil
}

// OrchestratorImage holds this program, and the router's if that is another.
func OrchestratorImage() (*Image, error) {
	if nodeprogram.UsesSelf() {
		return selfImage(images.Orchestrator, "cachenet")
	}
	router, err := routerProgram()
	if err != nil {
		return nil, err
	}
	path, err := os.Executable()
	if err != nil {
		return nil, err
	}
	self, err := staticProgram("cachenet", path)
	if err != nil {
		return nil, err
	}
	return newImage(images.Orchestrator, self, router), nil
}

func routerProgram() (file, error) {
	path, err := nodeprogram.Find()
	if err != nil {
		return file{}, err
	}
	return staticProgram(nodeprogram.Name, path)
}

// selfImage holds a program that is its own router. The file's name decides whether it acts as router or orchestrator.
func selfImage(dockerfile, name string) (*Image, error) {
	if runtime.GOOS != "linux" {
		const format = "it is a program for %s; build it with CGO_ENABLED=0 GOOS=linux, and make an image FROM scratch whose ENTRYPOINT is that file, as /cachenet"
		return nil, fmt.Errorf(format, runtime.GOOS)
	}
	files, err := runningProgram(name, "/proc/self")
	if err != nil {
		return nil, err
	}
	return newImage(dockerfile, files...), nil
}

func newImage(dockerfile string, files ...file) *Image {
	hash := sha256.New()
	for _, f := range files {
		hash.Write(f.content)
	}
	return &Image{fmt.Sprintf("%s:%x", files[0].name, hash.Sum(nil)[:6]), dockerfile, files}
}

// EnsureImage makes the image unless the engine has it. It is imported, not built: that needs no builder,
// and makes no intermediate container that an interruption could leave behind.
func (c *Client) EnsureImage(ctx context.Context, img *Image, notify func(string)) error {
	if _, err := c.ImageInspect(ctx, img.Name); !cerrdefs.IsNotFound(err) {
		return err
	}
	notify("making the image " + img.Name)
	if err := c.importImage(ctx, img); err != nil {
		return fmt.Errorf("making the image %s: %w", img.Name, err)
	}
	return nil
}

func (c *Client) importImage(ctx context.Context, img *Image) error {
	var layer bytes.Buffer
	archive := tar.NewWriter(&layer)
	for _, f := range img.files {
		// Close reports an error of either.
		_ = archive.WriteHeader(&tar.Header{Name: f.name, Mode: 0o755, Size: int64(len(f.content))})
		_, _ = archive.Write(f.content)
	}
	if err := archive.Close(); err != nil {
		return err
	}
	source := image.ImportSource{Source: &layer, SourceName: "-"}
	progress, err := c.ImageImport(ctx, source, img.Name, image.ImportOptions{Changes: settingsOf(img.dockerfile)})
	if err != nil {
		return err
	}
	defer progress.Close()
	for messages := json.NewDecoder(progress); ; {
		var message struct{ ErrorDetail struct{ Message string } }
		switch err := messages.Decode(&message); {
		case errors.Is(err, io.EOF):
			return nil
		case err != nil:
			return err
		case message.ErrorDetail.Message != "":
			return errors.New(message.ErrorDetail.Message)
		}
	}
}

// settingsOf returns the instructions of a Dockerfile that are not about its files.
func settingsOf(dockerfile string) (settings []string) {
	for line := range strings.Lines(dockerfile) {
		words := strings.Fields(line)
		if len(words) > 0 && !slices.Contains([]string{"#", "FROM", "ARG", "COPY"}, words[0]) {
			settings = append(settings, strings.TrimSpace(line))
		}
	}
	return settings
}

// RemoveImages removes the images of ours that no container uses, and returns their names.
func (c *Client) RemoveImages(ctx context.Context) (removed []string, err error) {
	found, err := c.ImageList(ctx, image.ListOptions{Filters: filters.NewArgs(filters.Arg("label", imageLabel))})
	if err != nil {
		return nil, err
	}
	for _, img := range found {
		for _, name := range img.RepoTags {
			if !ownTag.MatchString(name) {
				continue // an image that the user built on top of ours has the label too
			}
			if _, err := c.ImageRemove(ctx, name, image.RemoveOptions{PruneChildren: true}); err == nil {
				removed = append(removed, name)
			} else if !cerrdefs.IsConflict(err) && !cerrdefs.IsNotFound(err) {
				return removed, err
			}
		}
	}
	return removed, nil
}
