package swarm

import (
	"context"
	"encoding/json"
	"fmt"
	"path"
	"time"

	"github.com/docker/docker/api/types/swarm"

	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/orchestrator/internal/run/dockerclient"
	"github.com/cachenet/cachenet/orchestrator/internal/run/sweep"
)

// retries is how often Swarm starts a job again that failed.
const retries = 2

func (e *Executor) annotations(name string) swarm.Annotations {
	return swarm.Annotations{Name: e.run.Name(name), Labels: e.run.Labels()}
}

func (e *Executor) createConfig(ctx context.Context, name string, data []byte) (id string, err error) {
	if ctx.Err() != nil {
		return "", context.Cause(ctx)
	}
	ctx, cancel := dockerclient.Uninterruptible(ctx)
	defer cancel()
	created, err := e.run.ConfigCreate(ctx, swarm.ConfigSpec{Annotations: e.annotations(name), Data: data})
	if err != nil {
		return "", fmt.Errorf("sending inputs to the swarm: %w", err)
	}
	return created.ID, nil
}

// submit gives Swarm a job, and returns its service and the config that holds its jobSpec.
func (e *Executor) submit(ctx context.Context, job sweep.Job, name string) (service, config string, err error) {
	js := e.Inputs.specFor(job)
	text, err := json.Marshal(js)
	if err == nil {
		config, err = e.createConfig(ctx, name, text)
	}
	if err != nil {
		return "", "", err
	}
	files := []*swarm.ConfigReference{mounted(config, e.run.Name(name), specName)}
	for _, part := range js.parts() {
		files = append(files, mounted(e.configs[part], e.run.Name(part), part))
	}
	ctx, cancel := dockerclient.Uninterruptible(ctx)
	defer cancel()
	created, err := e.run.ServiceCreate(ctx, e.serviceFor(job, name, files), swarm.ServiceCreateOptions{})
	if err != nil {
		return "", "", fmt.Errorf("submitting its job: %w", err)
	}
	return created.ID, config, nil
}

func mounted(id, name, as string) *swarm.ConfigReference {
	return &swarm.ConfigReference{
		ConfigID: id, ConfigName: name,
		File: &swarm.ConfigReferenceFileTarget{Name: path.Join(configsDir, as), UID: "0", GID: "0", Mode: 0o444},
	}
}

func (e *Executor) serviceFor(job sweep.Job, name string, files []*swarm.ConfigReference) swarm.ServiceSpec {
	spec := swarm.ServiceSpec{
		Annotations: e.annotations(name),
		Mode: swarm.ServiceMode{
			ReplicatedJob: &swarm.ReplicatedJob{MaxConcurrent: new(uint64(1)), TotalCompletions: new(uint64(1))},
		},
		TaskTemplate: swarm.TaskSpec{
			ContainerSpec: &swarm.ContainerSpec{
				Image:          e.Image,
				Args:           []string{WorkCommand},
				Labels:         e.run.Labels(),
				Configs:        files,
				CapabilityDrop: []string{"ALL"},
			},
			// A job uses no network, but Swarm has no "none", and a bridge would add rules and devices to the machine.
			Networks:  []swarm.NetworkAttachmentConfig{{Target: "host"}},
			Placement: &swarm.Placement{Constraints: []string{"node.platform.os==linux"}},
			Resources: &swarm.ResourceRequirements{Reservations: &swarm.Resources{NanoCPUs: oneCore}},
			RestartPolicy: &swarm.RestartPolicy{
				Condition:   swarm.RestartPolicyConditionOnFailure,
				MaxAttempts: new(uint64(retries)),
				Delay:       new(time.Second),
			},
			// The machine's default log driver might be unreadable, or rotate the result away.
			LogDriver: &swarm.Driver{Name: "json-file", Options: map[string]string{"max-size": "64m"}},
		},
	}
	if isEmulated(job) {
		spec.TaskTemplate.ContainerSpec.CapabilityAdd = []string{"CAP_SYS_ADMIN", "CAP_NET_ADMIN"}
		// An emulation needs a machine to itself. No reservation of cores fills machines of every size, but
		// Swarm never gives one machine two jobs that publish the same port. Nothing listens on that port.
		spec.TaskTemplate.Resources.Reservations.NanoCPUs = e.machines.smallest
		spec.EndpointSpec = &swarm.EndpointSpec{Ports: []swarm.PortConfig{{
			Protocol:      swarm.PortConfigProtocolUDP,
			PublishMode:   swarm.PortConfigPublishModeHost,
			TargetPort:    control.Port,
			PublishedPort: control.Port,
		}}}
	}
	return spec
}
