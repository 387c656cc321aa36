package fleet

import (
	"fmt"
	"io/fs"
	"math"
	"os"
	"path"
	"strconv"
	"strings"

	"golang.org/x/sys/unix"

	"github.com/cachenet/cachenet/orchestrator/internal/run/nodeprogram"
)

// RouterEnvironment keeps a router to one busy thread and a small heap.
var RouterEnvironment = []string{"GOMAXPROCS=1", "GOGC=25", "GODEBUG=asyncpreemptoff=1"}

// What a process, a namespace and a link take of the machine, the kernel's share included.
const (
	processThreads = 4
	processBytes   = 7 << 18
	selfBytes      = 6 << 20 // of a router that is the whole of cachenet
	namespaceBytes = 1 << 18
	linkBytes      = 100 << 10
	spareFiles     = 128
)

// Size is how large a network is.
type Size struct{ Routers, Links, Processes int }

// CheckLimits raises the soft limits that a network of this size needs, and otherwise names the
// setting that is too low. It is called before anything is built.
func CheckLimits(size Size) error {
	files, threads := raise(unix.RLIMIT_NOFILE), raise(unix.RLIMIT_NPROC)
	if os.Geteuid() == 0 {
		threads = math.MaxInt64
	}
	return checkLimits(os.DirFS("/"), size, files, threads)
}

// raise lifts a soft limit to the hard one, and returns it.
func raise(resource int) int64 {
	var limit unix.Rlimit
	if unix.Getrlimit(resource, &limit) != nil {
		return math.MaxInt64
	}
	if unix.Setrlimit(resource, &unix.Rlimit{Cur: limit.Max, Max: limit.Max}) == nil {
		limit.Cur = limit.Max
	}
	return int64(min(limit.Cur, math.MaxInt64))
}

func checkLimits(root fs.FS, size Size, mostFiles, mostThreads int64) error {
	routers, processes, each := int64(size.Routers), int64(size.Processes), int64(processBytes)
	if nodeprogram.UsesSelf() {
		each = selfBytes
	}
	threads, megabytes := processes*processThreads, (processes*each+routers*namespaceBytes+int64(size.Links)*linkBytes)>>20
	files, orPack := routers+spareFiles, ""
	if processes < routers {
		files += processes
	} else {
		orPack = ", use --runtime netns --pack auto"
	}
	running := number(root, "proc/loadavg", "/", 0)
	memory := min(number(root, "proc/meminfo", "MemAvailable:", math.MaxInt64)>>10, cgroupRoom(root, "memory")>>20)
	for _, limit := range []struct {
		need, have int64
		what, cure string
	}{
		{files, mostFiles, "open files", "raise `ulimit -n` (nofile in /etc/security/limits.conf)"},
		{threads, mostThreads, "threads", "raise `ulimit -u` (nproc in /etc/security/limits.conf)" + orPack},
		{threads, number(root, "proc/sys/kernel/pid_max", "", math.MaxInt64) - running, "process ids", "raise the sysctl kernel.pid_max" + orPack},
		{threads, number(root, "proc/sys/kernel/threads-max", "", math.MaxInt64) - running, "threads", "raise the sysctl kernel.threads-max" + orPack},
		{threads, cgroupRoom(root, "pids"), "tasks", "raise the cgroup's pids.max (systemd's TasksMax, Docker's --pids-limit)" + orPack},
		{routers, number(root, "proc/sys/user/max_net_namespaces", "", math.MaxInt64), "network namespaces", "raise the sysctl user.max_net_namespaces"},
		{megabytes, memory, "MiB of memory", "free some memory" + orPack},
	} {
		if limit.need > limit.have {
			return fmt.Errorf("%d routers need about %d %s, and there is room for %d; %s, or use --runtime sim",
				routers, limit.need, limit.what, max(0, limit.have), limit.cure)
		}
	}
	return nil
}

// cgroupRoom is the least that this process's cgroup, or one above it, has left of a resource.
func cgroupRoom(root fs.FS, resource string) int64 {
	room := int64(math.MaxInt64)
	text, _ := fs.ReadFile(root, "proc/self/cgroup")
	_, group, _ := strings.Cut(string(text), "0::")
	group, _, _ = strings.Cut(group, "\n")
	for dir := path.Join("sys/fs/cgroup", group); strings.HasPrefix(dir, "sys/fs/cgroup"); dir = path.Dir(dir) {
		used := number(root, path.Join(dir, resource+".current"), "", 0)
		if resource == "memory" {
			used = number(root, path.Join(dir, "memory.stat"), "anon ", 0) // the page cache gives way
		}
		room = min(room, number(root, path.Join(dir, resource+".max"), "", math.MaxInt64)-used)
	}
	return room
}

// number reads the number that follows label in a file.
func number(root fs.FS, name, label string, otherwise int64) int64 {
	text, _ := fs.ReadFile(root, name)
	_, after, _ := strings.Cut(string(text), label)
	if fields := strings.Fields(after); len(fields) > 0 {
		if n, err := strconv.ParseInt(fields[0], 10, 64); err == nil {
			return n
		}
	}
	return otherwise
}
