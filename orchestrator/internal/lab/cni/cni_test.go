package cni

import (
	"os"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/containernetworking/cni/libcni"
)

// What is saved for `lab down` must read back as the same network.
func FuzzParse(f *testing.F) {
	f.Add([]byte(`{"cniVersion": "1.0.0", "name": "a", "plugins": [{"type": "bridge"}, {"type": "tuning"}]}`))
	f.Add([]byte(`{"cniVersion": "0.4.0", "name": "a", "type": "ptp"}`))
	empty := f.TempDir()
	f.Fuzz(func(t *testing.T, text []byte) {
		list, err := parse(text, empty)
		if err != nil {
			return
		}
		again, err := parse(list.Bytes, empty)
		if err != nil || again.Name != list.Name || len(again.Plugins) != len(list.Plugins) {
			t.Errorf("%s does not read back: %v", list.Bytes, err)
		}
	})
}

func TestPluginsBesideAListFollowItsOwn(t *testing.T) {
	dir := t.TempDir()
	err := os.CopyFS(dir, fstest.MapFS{
		"lab/20-b.conf":  {Data: []byte(`{"type": "bandwidth"}`)},
		"lab/10-a.conf":  {Data: []byte(`{"type": "tuning"}`)},
		"lab/README":     {Data: []byte("no plugin")},
		"broken/10.conf": {Data: []byte("{")},
		"file":           {Data: []byte("no folder")},
	})
	if err != nil {
		t.Fatal(err)
	}
	const ptp = `"plugins": [{"type": "ptp"}]`
	for keys, want := range map[string]string{
		`"name": "lab", ` + ptp: "ptp tuning bandwidth",
		`"name": "lab"`:         "tuning bandwidth",
		`"name": "lab", "loadOnlyInlinedPlugins": true, ` + ptp: "ptp",
		`"name": "lab", "type": "ptp"`:                          "ptp",
		`"name": "file", ` + ptp:                                "ptp",
		`"name": "absent"`:                                      "",
		`"name": "broken", ` + ptp:                              "",
	} {
		var types []string
		list, err := parse([]byte(`{"cniVersion": "1.1.0", `+keys+`}`), dir)
		if err == nil {
			list, err = libcni.NetworkConfFromBytes(list.Bytes) // as `lab down` reads it
		}
		if err == nil {
			for _, plugin := range list.Plugins {
				types = append(types, plugin.Network.Type)
			}
		}
		if got := strings.Join(types, " "); got != want || (err != nil) != (want == "") {
			t.Errorf("%s: got %q (%v), want %q", keys, got, err, want)
		}
	}
}
