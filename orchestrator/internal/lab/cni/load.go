package cni

import (
	"bytes"
	"cmp"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/containernetworking/cni/libcni"
	"github.com/containernetworking/cni/pkg/invoke"
	"github.com/containernetworking/cni/pkg/utils"

	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

const (
	defaultPluginPath = "/opt/cni/bin:/usr/lib/cni:/usr/libexec/cni"
	maxFileBytes      = 1 << 20
)

// Load reads a network configuration or a list of them, and finds its plugins.
func Load(path string) (*Network, error) {
	file, err := input.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	text, err := io.ReadAll(io.LimitReader(file.Text(), maxFileBytes))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	list, err := parse(text, filepath.Dir(path))
	if err != nil {
		fault := &input.Error{File: path, Cause: err.Error(), Cure: "give a CNI network configuration, in JSON"}
		if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
			fault.Line = 1 + bytes.Count(text[:syntax.Offset], []byte("\n"))
		}
		return nil, fault
	}
	n := &Network{List: list.Bytes, Owner: "cachenet-" + strings.ToLower(rand.Text()[:12])}
	dirs := cmp.Or(os.Getenv("CNI_PATH"), defaultPluginPath)
	for _, dir := range filepath.SplitList(dirs) {
		if absolute, err := filepath.Abs(dir); err == nil {
			n.PluginDirs = append(n.PluginDirs, absolute)
		}
	}
	for _, plugin := range list.Plugins {
		for _, program := range []string{plugin.Network.Type, plugin.Network.IPAM.Type} {
			if _, err := invoke.FindInPath(program, n.PluginDirs); program != "" && err != nil {
				return nil, &input.Error{
					File:  path,
					Cause: fmt.Sprintf("the plugin %q is not in %s", program, dirs),
					Cure:  "install containernetworking-plugins, or set CNI_PATH",
				}
			}
		}
	}
	return n, nil
}

// parse reads a configuration that lies in dir. The list that it returns holds all its plugins in its Bytes,
// so that `lab down` needs none of the user's files.
func parse(text []byte, dir string) (*libcni.NetworkConfigList, error) {
	var whole struct {
		Name, CNIVersion, Type string
		Plugins                []json.RawMessage
	}
	if err := json.Unmarshal(text, &whole); err != nil {
		return nil, err
	}
	if utils.ValidateNetworkName(whole.Name) != nil {
		return nil, fmt.Errorf(`the network's "name" is %q, and must be letters, digits, points, - and _`, whole.Name)
	}
	if whole.Type != "" && len(whole.Plugins) == 0 { // the older form, with one plugin
		header := fmt.Appendf(nil, `{"name": %q, "cniVersion": %q}`, whole.Name, whole.CNIVersion)
		return withPlugins(header, []json.RawMessage{text})
	}
	list, err := libcni.NetworkConfFromBytes(text)
	if err != nil || list.LoadOnlyInlinedPlugins {
		return list, err
	}
	folder := filepath.Join(dir, whole.Name)
	beside, err := pluginsIn(folder)
	if err != nil {
		return nil, err
	}
	if len(whole.Plugins)+len(beside) == 0 {
		return nil, fmt.Errorf(`it has no "plugins", and there are no .conf files in %s`, folder)
	}
	return withPlugins(text, append(whole.Plugins, beside...))
}

// pluginsIn reads the plugins of a network's own folder, which CNI 1.1 adds to its list in the order of their names.
func pluginsIn(folder string) (plugins []json.RawMessage, err error) {
	if info, err := os.Stat(folder); err != nil || !info.IsDir() {
		return nil, nil
	}
	paths, err := libcni.ConfFiles(folder, []string{".conf"})
	if err != nil {
		return nil, err
	}
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err == nil {
			_, err = libcni.NetworkPluginConfFromBytes(text)
		}
		if err != nil { // not wrapped, since an offset in it is not one in the list's file
			return nil, fmt.Errorf("its plugin %s: %s", path, err.Error())
		}
		plugins = append(plugins, text)
	}
	return plugins, nil
}

func withPlugins(list []byte, plugins []json.RawMessage) (*libcni.NetworkConfigList, error) {
	var keys map[string]json.RawMessage
	err := json.Unmarshal(list, &keys)
	if err == nil {
		keys["plugins"], err = json.Marshal(plugins)
	}
	if err == nil {
		list, err = json.Marshal(keys)
	}
	if err != nil {
		return nil, err
	}
	return libcni.NetworkConfFromBytes(list)
}
