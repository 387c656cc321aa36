package fleet

import (
	"fmt"
	"slices"

	"golang.org/x/sys/unix"
)

// Kernel is a release of Linux, as uname gives it.
type Kernel string

// The releases that brought the newest calls that we make.
const (
	oldestKernel       Kernel = "3.17" // memfd_create, and interfaces that make no IPv6 address
	oldestUnprivileged Kernel = "4.3"  // ambient capabilities
	oldestCounting     Kernel = "4.12" // SO_MEMINFO
)

// ThisKernel returns the running release.
func ThisKernel() Kernel {
	var system unix.Utsname
	_ = unix.Uname(&system) // it fails only for a bad pointer
	return Kernel(unix.ByteSliceToString(system.Release[:]))
}

func (k Kernel) before(other Kernel) bool {
	var a, b [2]int
	_, errA := fmt.Sscanf(string(k), "%d.%d", &a[0], &a[1])
	_, errB := fmt.Sscanf(string(other), "%d.%d", &b[0], &b[1])
	return errA == nil && errB == nil && slices.Compare(a[:], b[:]) < 0
}

// Check fails for a kernel that is too old for routers, or else for starting them from a user
// namespace. A kernel that works but lacks something gets a remark, to be added to a sentence.
func (k Kernel) Check(userNamespace bool) (remark string, err error) {
	switch {
	case k.before(oldestKernel):
		return "", fmt.Errorf("this is Linux %s, and routers need %s or later; upgrade it, or use --runtime sim", k, oldestKernel)
	case userNamespace && k.before(oldestUnprivileged):
		return "", fmt.Errorf("this is Linux %s, and without root routers need %s or later; use sudo, or --runtime sim", k, oldestUnprivileged)
	case k.before(oldestCounting):
		return fmt.Sprintf("; Linux before %s does not tell how many datagrams it drops", oldestCounting), nil
	}
	return "", nil
}
