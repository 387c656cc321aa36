package cni

import "testing"

// What is saved for `lab down` must read back as the same network.
func FuzzParse(f *testing.F) {
	f.Add([]byte(`{"cniVersion": "1.0.0", "name": "a", "plugins": [{"type": "bridge"}, {"type": "tuning"}]}`))
	f.Add([]byte(`{"cniVersion": "0.4.0", "name": "a", "type": "ptp"}`))
	f.Fuzz(func(t *testing.T, text []byte) {
		list, err := parse(text)
		if err != nil {
			return
		}
		again, err := parse(list.Bytes)
		if err != nil || again.Name != list.Name || len(again.Plugins) != len(list.Plugins) {
			t.Errorf("%s does not read back: %v", list.Bytes, err)
		}
	})
}
