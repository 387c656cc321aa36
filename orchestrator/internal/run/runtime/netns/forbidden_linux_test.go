package netns

import (
	"strings"
	"testing"
	"testing/fstest"

	"golang.org/x/sys/unix"
)

func TestARefusalNamesItsCauseAndCure(t *testing.T) {
	for _, machine := range []struct{ file, holds, cause, cure string }{
		{
			"proc/sys/kernel/apparmor_restrict_unprivileged_userns", "1\n",
			"Ubuntu 24.04", "sudo sysctl -w kernel.apparmor_restrict_unprivileged_userns=0",
		},
		{".dockerenv", "", "container", "--cap-add SYS_ADMIN"},
		{"proc/sys/kernel/unprivileged_userns_clone", "0\n", "for root only", "unprivileged_userns_clone=1"},
		{"proc/sys/user/max_user_namespaces", "0\n", "switched off", "sudo make emulate"},
		{"proc/sys/kernel/apparmor_restrict_unprivileged_userns", "0\n", "does not allow it", "sudo"},
	} {
		said := forbidden(fstest.MapFS{machine.file: {Data: []byte(machine.holds)}}, unix.EPERM).Error()
		for _, want := range []string{machine.cause, machine.cure, "--runtime sim"} {
			if !strings.Contains(said, want) {
				t.Errorf("%s: no %q in:\n%s", machine.file, want, said)
			}
		}
	}
}
