package fleet

import (
	"fmt"
	"slices"

	"golang.org/x/sys/unix"
)

// Kernel is a release of Linux, as uname gives it.
type Kernel string

// The first releases of Linux with the features that we use.
const (
	minKernel              Kernel = "3.17" // memfd_create, and interfaces that make no IPv6 address
	minKernelUnprivileged  Kernel = "4.3"  // ambient capabilities
	minKernelCountingDrops Kernel = "4.12" // SO_MEMINFO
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

// Check fails if the kernel is too old for routers or, with userNamespace, for starting them without root.
// For a kernel that works but lacks a feature, it returns a remark to append to a sentence.
func (k Kernel) Check(userNamespace bool) (remark string, err error) {
	switch {
	case k.before(minKernel):
		const format = "this is Linux %s, and routers need %s or later; upgrade it, or use --runtime sim"
		return "", fmt.Errorf(format, k, minKernel)
	case userNamespace && k.before(minKernelUnprivileged):
		const format = "this is Linux %s, and without root routers need %s or later; use sudo, or --runtime sim"
		return "", fmt.Errorf(format, k, minKernelUnprivileged)
	case k.before(minKernelCountingDrops):
		return fmt.Sprintf("; Linux before %s does not tell how many datagrams it drops", minKernelCountingDrops), nil
	}
	return "", nil
}
