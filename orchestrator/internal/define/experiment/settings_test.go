package experiment

import (
	"encoding/json"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"
)

func TestEveryEntryIsWhole(t *testing.T) {
	for _, o := range Options {
		if o.Title == "" || o.Help == "" || o.Affects == 0 || !slices.Contains(Topics, o.Topic) {
			t.Errorf("%s lacks a title, help, effect or topic", o.Name)
		}
		var s Settings
		if err := o.parseInto(&s, value{o.Default}); err != nil || o.Value(&s) != o.Default {
			t.Errorf("the default of %s reads as %q (%v)", o.Name, o.Value(&s), err)
		}
	}
}

// A field without an entry would be in no run id, and an entry with another's field would set the wrong thing.
func TestEachFieldHasItsEntry(t *testing.T) {
	samples := map[reflect.Kind]string{
		reflect.String: `"7"`, reflect.Slice: `["7"]`, reflect.Int64: "7", reflect.Float64: "7",
	}
	for _, field := range reflect.VisibleFields(reflect.TypeFor[Settings]()) {
		key, _, _ := strings.Cut(field.Tag.Get("json"), ",")
		if field.Anonymous || slices.Contains(scriptKeys, normalKey(key)) {
			continue
		}
		var s Settings
		if err := json.Unmarshal([]byte(`{"`+key+`": `+samples[field.Type.Kind()]+`}`), &s); err != nil {
			t.Fatal(err)
		}
		if o := FindOption(normalKey(key)); o == nil || o.Value(&s) != "7" {
			t.Errorf("no entry named %s reads the field %s", normalKey(key), field.Name)
		}
	}
}

func TestEveryTimeIsReadAlike(t *testing.T) {
	for _, o := range Options {
		if o.Kind != Time {
			continue
		}
		for text, want := range map[string]time.Duration{
			"1,5s": 1500 * time.Millisecond, "1.5 S": 1500 * time.Millisecond, "2500µs": 2500 * time.Microsecond,
			"2m": 2 * time.Minute, "2min": 2 * time.Minute, "1m 30s": 90 * time.Second, "0.5h": 30 * time.Minute,
		} {
			run := mustLoad(t, o.Name+": "+text)[0]
			if ms, _ := o.Numeric.Of(&run.Settings); ms != 1000*want.Seconds() || o.Value(&run.Settings) != text {
				t.Errorf("%s: %s is saved as %q and read as %g ms", o.Name, text, o.Value(&run.Settings), ms)
			}
			if said := len(run.Remarks) > 0; said != strings.Contains(text, ",") {
				t.Errorf("%s: %s has the notes %q", o.Name, text, run.Remarks)
			}
		}
		for _, text := range []string{"1,500s", "10,20s", "-1s", "soon", "1 5s", "1e30s"} {
			if _, err := loadText(o.Name + ": " + text); err == nil || !strings.HasPrefix(err.Error(), "e.yaml:1: ") {
				t.Errorf("%s: %s gives %v", o.Name, text, err)
			}
		}
	}
}

func TestOnlyADelayHasAUsualUnit(t *testing.T) {
	bare := mustLoad(t, "delay: 5\nlifetime: 0")[0]
	if bare.Delay.Value() != 5*time.Millisecond || bare.Lifetime.Value() != 0 {
		t.Errorf("read as %s and %s", bare.Delay.Value(), bare.Lifetime.Value())
	}
	for _, text := range []string{"lifetime: 5", "timeout: 5", "timeout: 0", "timeout: 2h", "fade: 1us"} {
		if _, err := loadText(text); err == nil {
			t.Errorf("%s is accepted", text)
		}
	}
}

func TestSharesAndSizesTakeTheirUnits(t *testing.T) {
	run := mustLoad(t, "flash-share: 12,5%\nloss: 12,5%\npayload: 1,5kB\nrouter-memory: 1,5g")[0]
	if run.FlashShare != 0.125 || run.Loss.Value() != 0.125 ||
		run.Payload != 1500 || run.RouterMemory.Value() != 3<<29 {
		t.Errorf("read as %+v", run.Settings)
	}
	for _, text := range []string{
		"flash-share: 2", "loss: 101%", "payload: 1MB", "router-memory: 1m", "bandwidth: 5s",
	} {
		if _, err := loadText(text); err == nil {
			t.Errorf("%s is accepted", text)
		}
	}
}

func TestAKeyFollowsOnlyItsEffects(t *testing.T) {
	key := func(text string) string { return mustLoad(t, text)[0].Key(Routes | Demand) }
	usual := key("seed: 1")
	for text, same := range map[string]bool{
		"strategy: lcd\ncache: 5\nloss: 1%\nruntime: sim": true,
		"alpha: 1": false, "seed: 2": false, "delay: 1s": false,
	} {
		if (key(text) == usual) != same {
			t.Errorf("%q: the keys are equal: %t", text, !same)
		}
	}
}
