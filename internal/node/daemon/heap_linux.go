package daemon

import (
	"runtime"
	"runtime/debug"

	"golang.org/x/sys/unix"
)

const (
	// heapPerRouter is address space, which takes no memory until it is used.
	heapPerRouter = 128 << 10
	// Go clears the whole of a block that overlaps memory it has used, so one large block could be slow.
	blockSize = 4 << 20
	// With fewer routers, the unused part of the last huge pages would be much of a process's memory.
	minRoutersForHugePages = 256
)

// prepareHeap tunes the heap for a process of many routers, where speed matters more than a few megabytes.
func prepareHeap(routers int) {
	debug.SetGCPercent(100)
	if routers < minRoutersForHugePages {
		return
	}
	// Huge pages save the page faults of filling the stores, and the TLB misses of going from router to router.
	// Go cannot ask for them, but it never unmaps its heap: advice for a block holds for what is put there later.
	blocks := make([][]byte, routers*heapPerRouter/blockSize)
	for i := range blocks {
		blocks[i] = make([]byte, blockSize)
		_ = unix.Madvise(blocks[i], unix.MADV_HUGEPAGE) // without them, only speed suffers
	}
	runtime.KeepAlive(blocks)
	debug.FreeOSMemory()
}
