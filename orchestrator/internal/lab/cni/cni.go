// Package cni attaches routers to a CNI network. What it needs to detach them again is on disk
// before anything is attached, so a lab that was killed can still give its addresses back.
package cni

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"time"

	"github.com/containernetworking/cni/libcni"
	types100 "github.com/containernetworking/cni/pkg/types/100"

	"github.com/cachenet/cachenet/orchestrator/internal/lab/home"
)

const (
	recordFile    = "cni.json"
	interfaceName = "eth0"
	pluginTimeout = time.Minute
)

// Network is a validated CNI configuration, and the routers that have been passed to its plugins.
type Network struct {
	List       json.RawMessage
	PluginDirs []string
	Owner      string // makes the containers' ids unique on the machine
	Routers    []int
}

// operation is a call of the plugins, ADD or DEL, for one container.
type operation func(context.Context, libcni.CNI, *libcni.NetworkConfigList, *libcni.RuntimeConf) error

// call runs an operation for a router. It lets it finish even when the lab is interrupted, since half
// an ADD is hard to undo.
func (n *Network) call(folder home.Folder, router int, namespace string, do operation) error {
	list, err := libcni.NetworkConfFromBytes(n.List)
	if err != nil {
		return err
	}
	ctx, cancel := context.WithTimeout(context.Background(), pluginTimeout)
	defer cancel()
	id := fmt.Sprintf("%s-%d", n.Owner, router)
	container := &libcni.RuntimeConf{ContainerID: id, NetNS: namespace, IfName: interfaceName}
	return do(ctx, libcni.NewCNIConfigWithCacheDir(n.PluginDirs, folder.Path("cni"), nil), list, container)
}

// Attach gives a router an interface on the network, and returns its addresses.
func (n *Network) Attach(folder home.Folder, router int, namespace string) (ipv4, ipv6 []string, err error) {
	before := n.Routers
	if err := n.record(folder, append(before, router)); err != nil {
		return nil, nil, err
	}
	ipv4 = []string{}
	add := func(ctx context.Context, plugins libcni.CNI, list *libcni.NetworkConfigList, rt *libcni.RuntimeConf) error {
		added, err := plugins.AddNetworkList(ctx, list, rt)
		if err != nil {
			return err
		}
		result, err := types100.GetResult(added)
		if err != nil {
			return err
		}
		for _, ip := range result.IPs {
			if address := ip.Address.IP; address.To4() != nil {
				ipv4 = append(ipv4, address.String())
			} else {
				ipv6 = append(ipv6, address.String())
			}
		}
		return nil
	}
	if err := n.call(folder, router, namespace, add); err != nil {
		// DEL may reject a configuration that ADD did. That must not make the lab impossible to remove.
		_ = n.detach(folder, router, namespace)
		return nil, nil, errors.Join(err, n.record(folder, before))
	}
	return ipv4, ipv6, nil
}

func (n *Network) record(folder home.Folder, routers []int) error {
	n.Routers = routers
	text, err := json.Marshal(n)
	if err != nil {
		return err
	}
	return folder.Save(recordFile, text)
}

func (n *Network) detach(folder home.Folder, router int, namespace string) error {
	del := func(ctx context.Context, plugins libcni.CNI, list *libcni.NetworkConfigList, rt *libcni.RuntimeConf) error {
		return plugins.DelNetworkList(ctx, list, rt)
	}
	return n.call(folder, router, namespace, del)
}

// ReleaseLeftovers detaches whatever the dead lab in folder attached.
func ReleaseLeftovers(folder home.Folder) error {
	var n Network
	record, err := os.ReadFile(folder.Path(recordFile))
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	} else if err == nil {
		err = json.Unmarshal(record, &n)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", folder.Path(recordFile), err)
	}
	return n.Release(folder, nil)
}

// Release detaches the routers. namespace is nil if they have gone.
func (n *Network) Release(folder home.Folder, namespace func(router int) string) (err error) {
	for _, router := range n.Routers {
		var path string
		if namespace != nil {
			path = namespace(router)
		}
		err = errors.Join(err, n.detach(folder, router, path))
	}
	if err != nil {
		const format = "releasing CNI addresses: %w; fix that and run `cachenet lab down`, or give them up by removing %s"
		return fmt.Errorf(format, err, folder)
	}
	return os.RemoveAll(folder.Path(recordFile))
}
