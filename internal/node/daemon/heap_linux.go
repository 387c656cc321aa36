package daemon

import (
	"runtime/debug"

	"golang.org/x/sys/unix"
)

const (
	// roomForARouter is address space, which takes no memory until it is used.
	roomForARouter = 128 << 10
	// With fewer routers, the unused part of the last huge pages would be much of a process's memory.
	routersWorthHugePages = 256
)

// prepareHeap suits the heap to a process of many routers, where speed matters more than a few megabytes.
func prepareHeap(routers int) {
	debug.SetGCPercent(100)
	if routers < routersWorthHugePages {
		return
	}
	// Huge pages spare the faults of filling the stores, and the TLB misses of going from router to router.
	// Go cannot ask for them, but it never unmaps its heap: advice for a block holds for whatever takes its place.
	_ = unix.Madvise(make([]byte, routers*roomForARouter), unix.MADV_HUGEPAGE) // without them, only speed suffers
	debug.FreeOSMemory()
}
