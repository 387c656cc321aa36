package dockerclient

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/cachenet/cachenet/images"
)

func TestARunIsDeadOnlyWhenThatIsCertain(t *testing.T) {
	child := exec.Command("cat")
	input, _ := child.StdinPipe()
	if err := child.Start(); err != nil {
		t.Fatal(err)
	}
	ended := describeProcess(child.Process.Pid)
	_, _ = input.Close(), child.Wait()
	elsewhere := strings.Replace(ended, processSpace(), "another-boot", 1)
	for name, c := range map[string]struct {
		process string
		active  []bool
		dead    bool
	}{
		"alive, between two containers": {describeProcess(os.Getpid()), []bool{false}, false},
		"ended, with a frozen router":   {ended, []bool{true}, true},
		"its id reused":                 {fmt.Sprintf("%d 1 %s", os.Getpid(), processSpace()), []bool{true}, true},
		"unseen, with a running router": {elsewhere, []bool{false, true, false}, false},
		"unseen, with all stopped":      {elsewhere, []bool{false, false}, true},
		"submitted from macOS":          {"412  ", []bool{true}, false},
	} {
		var resources []resource
		for _, active := range c.active {
			labels := map[string]string{RunLabel: "r", processLabel: c.process}
			resources = append(resources, resource{kind: containerKind, active: active, labels: labels})
		}
		if got := holdings(resources); len(got) != 1 || got[0].Dead != c.dead {
			t.Errorf("%s: got %+v", name, got)
		}
	}
	if got := holdings([]resource{{labels: map[string]string{RunLabel: "labelled by hand"}}}); len(got) > 0 {
		t.Errorf("%s is taken for ours", got[0])
	}
}

func TestAnImportedImageHasTheSettingsOfItsDockerfile(t *testing.T) {
	want := []string{"LABEL " + imageLabel + "=router", "USER 65534:65534", `ENTRYPOINT ["/cachenet-node"]`}
	if diff := cmp.Diff(want, settingsOf(images.Router)); diff != "" {
		t.Error(diff)
	}
}

func TestAProgramThatNeedsLibrariesMakesNoImage(t *testing.T) {
	script := filepath.Join(t.TempDir(), "script")
	_ = os.WriteFile(script, []byte("#!/bin/sh\n"), 0o600)
	for _, path := range []string{script, "/usr/bin/env"} {
		if _, err := staticProgram("cachenet-node", path); !strings.Contains(fmt.Sprint(err), "CGO_ENABLED=0") {
			t.Errorf("%s: %v", path, err)
		}
	}
}
