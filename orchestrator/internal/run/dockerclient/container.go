package dockerclient

import (
	"context"
	"maps"

	"github.com/docker/docker/api/types/container"
)

const roleLabel = "cachenet.role"

// Create makes a container of the run. It has a read-only root and only the capabilities that host
// adds, keeps no log, and is removed when it exits.
func (r *Run) Create(
	ctx context.Context, name string, config *container.Config, host *container.HostConfig,
) (id string, err error) {
	labels := r.Labels()
	maps.Copy(labels, config.Labels)
	config.Labels = labels
	host.AutoRemove = true
	host.ReadonlyRootfs = true
	host.CapDrop = []string{"ALL"}
	host.Init = new(false)
	host.IpcMode = container.IPCModeNone
	host.LogConfig.Type = "none"
	host.SecurityOpt = append(host.SecurityOpt, "no-new-privileges")
	ctx, cancel := Uninterruptible(ctx)
	defer cancel()
	created, err := r.ContainerCreate(ctx, config, host, nil, nil, r.Name(name))
	return created.ID, err
}

// CreateHelper makes a container that runs this program as the machine's root, for work that it cannot do itself.
func (r *Run) CreateHelper(
	ctx context.Context, role string, notify func(string), config *container.Config, host *container.HostConfig,
) (id string, err error) {
	img, err := OrchestratorImage()
	if err == nil {
		err = r.EnsureImage(ctx, img, notify)
	}
	if err != nil {
		return "", err
	}
	config.Image = img.Name
	config.Labels = map[string]string{roleLabel: role}
	host.UsernsMode = "host"
	host.SecurityOpt = []string{"label=disable"}
	return r.Create(ctx, role, config, host)
}
