package netns

import (
	"fmt"
	"io/fs"
	"strings"
)

const simInstead = "add --runtime sim (make emulate RUNTIME=sim), which runs the same routers and needs no rights"

// forbidden explains why namespaces cannot be made, and what to do, from the files under the machine's root folder.
func forbidden(root fs.FS, cause error) error {
	reads := func(path, want string) bool {
		text, err := fs.ReadFile(root, path)
		return err == nil && strings.TrimSpace(string(text)) == want
	}
	exists := func(path string) bool {
		_, err := fs.Stat(root, path)
		return err == nil
	}
	const asRoot = "run the same command with sudo (sudo make emulate); the results will still be yours"
	why := "this system does not allow it"
	cures := []string{asRoot}
	switch {
	case exists(".dockerenv") || exists("run/.containerenv"):
		why = "this is a container, and its default rules forbid it"
		cures = []string{"start the container with: docker run --cap-add SYS_ADMIN --cap-add NET_ADMIN --security-opt apparmor=unconfined …"}
	case reads("proc/sys/user/max_net_namespaces", "0"):
		why = "network namespaces are switched off"
		cures = []string{"sudo sysctl -w user.max_net_namespaces=16384"}
	case reads("proc/sys/kernel/apparmor_restrict_unprivileged_userns", "1"):
		why = "AppArmor keeps ordinary users from using user namespaces, as it does on Ubuntu 24.04 and later"
		cures = append(cures,
			"sudo sysctl -w kernel.apparmor_restrict_unprivileged_userns=0 (for all users, until the next boot)")
	case reads("proc/sys/kernel/unprivileged_userns_clone", "0"):
		why = "user namespaces are for root only here"
		cures = append(cures, "sudo sysctl -w kernel.unprivileged_userns_clone=1")
	case reads("proc/sys/user/max_user_namespaces", "0"):
		why = "user namespaces are switched off"
		cures = append(cures, "sudo sysctl -w user.max_user_namespaces=16384")
	}
	choices := strings.Join(append(cures, simInstead), "\n  ")
	return fmt.Errorf("cannot make network namespaces (%w): %s. Do one of these:\n  %s", cause, why, choices)
}
