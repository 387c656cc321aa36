package dockerclient

import (
	"context"
	"maps"

	"github.com/docker/docker/api/types/container"
)

const roleLabel = "cachenet.role"

// Create makes a container of the run. It has a read-only root and only the capabilities that host
// adds, keeps no log, and is removed when it exits.
func (r *Run) Create(ctx context.Context, name string, config *container.Config, host *container.HostConfig) (id string, err error) {
	labels := r.Labels()
	maps.Copy(labels, config.Labels)
	config.Labels = labels
	host.AutoRemove, host.ReadonlyRootfs, host.CapDrop = true, true, []string{"ALL"}
	host.Init, host.IpcMode, host.LogConfig.Type = new(false), container.IPCModeNone, "none"
	host.SecurityOpt = append(host.SecurityOpt, "no-new-privileges")
	ctx, cancel := Steady(ctx)
	defer cancel()
	created, err := r.ContainerCreate(ctx, config, host, nil, nil, r.Name(name))
	return created.ID, err
}

// CreateHelper makes a container in which this program does, as the machine's root, what it cannot do itself.
func (r *Run) CreateHelper(ctx context.Context, role string, notify func(string), config *container.Config, host *container.HostConfig) (id string, err error) {
	img, err := OrchestratorImage()
	if err == nil {
		err = r.Provide(ctx, img, notify)
	}
	if err != nil {
		return "", err
	}
	config.Image, config.Labels = img.Name, map[string]string{roleLabel: role}
	host.UsernsMode, host.SecurityOpt = "host", []string{"label=disable"}
	return r.Create(ctx, role, config, host)
}
