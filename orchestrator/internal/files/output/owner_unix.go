//go:build unix

package output

import (
	"os"
	"strconv"
	"syscall"
)

// chownToRealUser makes the real user the owner of a file that was just created as root.
func chownToRealUser(path string) {
	if user, group, known := realUser(); known && os.Geteuid() == 0 {
		_ = os.Lchown(path, user, group) // some file systems have no owners
	}
}

// realUser is the owner of the folder that docker-compose.yml names, or else the user who ran sudo.
func realUser() (user, group int, known bool) {
	var folder syscall.Stat_t
	if syscall.Stat(os.Getenv("CACHENET_OWNER_OF"), &folder) == nil {
		return int(folder.Uid), int(folder.Gid), true
	}
	user, userErr := strconv.Atoi(os.Getenv("SUDO_UID"))
	group, groupErr := strconv.Atoi(os.Getenv("SUDO_GID"))
	return user, group, userErr == nil && groupErr == nil
}
