package replay

import "testing"

func FuzzParseMode(f *testing.F) {
	f.Add("window:64")
	f.Fuzz(func(t *testing.T, text string) {
		if mode, err := ParseMode(text); err == nil {
			if again, err := ParseMode(mode.String()); err != nil || again != mode {
				t.Fatalf("%q reads back as %v (%v)", text, again, err)
			}
		}
	})
}

func TestParseMode(t *testing.T) {
	for text, want := range map[string]Mode{
		"paced":       {},
		"lockstep":    {Window: 1, Lockstep: true},
		"window:1":    {Window: 1},
		"window:8192": {Window: 8192},
	} {
		got, err := ParseMode(text)
		if err != nil || got != want || got.String() != text || got.Paced() != (text == "paced") {
			t.Errorf("%s is parsed as %#v, %v", text, got, err)
		}
	}
	for _, text := range []string{"fast", "window", "window:0", "window:8193", "window:x", "paced:1", "lockstep:2"} {
		if got, err := ParseMode(text); err == nil {
			t.Errorf("%s is accepted as %#v", text, got)
		}
	}
}
