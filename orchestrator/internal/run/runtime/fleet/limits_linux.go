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

// The resources that a process, a namespace and a link use, the kernel's share included.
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

func checkLimits(root fs.FS, size Size, maxFiles, maxThreads int64) error {
	routers, processes := int64(size.Routers), int64(size.Processes)
	bytesEach := int64(processBytes)
	if nodeprogram.UsesSelf() {
		bytesEach = selfBytes
	}
	threads := processes * processThreads
	megabytes := (processes*bytesEach + routers*namespaceBytes + int64(size.Links)*linkBytes) >> 20
	files := routers + spareFiles
	orPack := ""
	if processes < routers {
		files += processes
	} else {
		orPack = ", use --runtime netns --pack auto"
	}
	running := readNumber(root, "proc/loadavg", "/", 0)
	availableKiB := readNumber(root, "proc/meminfo", "MemAvailable:", math.MaxInt64)
	memory := min(availableKiB>>10, cgroupRoom(root, "memory")>>20)
	sysctl := func(name string) int64 { return readNumber(root, "proc/sys/"+name, "", math.MaxInt64) }
	tasks := cgroupRoom(root, "pids")
	for _, limit := range []struct {
		need, have int64
		what, cure string
	}{
		{files, maxFiles, "open files", "raise `ulimit -n` (nofile in /etc/security/limits.conf)"},
		{threads, maxThreads, "threads", "raise `ulimit -u` (nproc in /etc/security/limits.conf)" + orPack},
		{threads, sysctl("kernel/pid_max") - running, "process ids", "raise the sysctl kernel.pid_max" + orPack},
		{threads, sysctl("kernel/threads-max") - running, "threads", "raise the sysctl kernel.threads-max" + orPack},
		{threads, tasks, "tasks", "raise the cgroup's pids.max (systemd's TasksMax, Docker's --pids-limit)" + orPack},
		{routers, sysctl("user/max_net_namespaces"), "network namespaces", "raise the sysctl user.max_net_namespaces"},
		{megabytes, memory, "MiB of memory", "free some memory" + orPack},
	} {
		if limit.need > limit.have {
			return fmt.Errorf("%d routers need about %d %s, and there is room for %d; %s, or use --runtime sim",
				routers, limit.need, limit.what, max(0, limit.have), limit.cure)
		}
	}
	return nil
}

// cgroupRoom returns how much more of a resource this process's cgroup, and all above it, allow.
func cgroupRoom(root fs.FS, resource string) int64 {
	room := int64(math.MaxInt64)
	text, _ := fs.ReadFile(root, "proc/self/cgroup")
	_, group, _ := strings.Cut(string(text), "0::")
	group, _, _ = strings.Cut(group, "\n")
	for dir := path.Join("sys/fs/cgroup", group); strings.HasPrefix(dir, "sys/fs/cgroup"); dir = path.Dir(dir) {
		used := readNumber(root, path.Join(dir, resource+".current"), "", 0)
		if resource == "memory" {
			used = readNumber(root, path.Join(dir, "memory.stat"), "anon ", 0) // the page cache can be reclaimed
		}
		room = min(room, readNumber(root, path.Join(dir, resource+".max"), "", math.MaxInt64)-used)
	}
	return room
}

// readNumber reads the number that follows label in a file.
func readNumber(root fs.FS, name, label string, fallback int64) int64 {
	text, _ := fs.ReadFile(root, name)
	_, after, _ := strings.Cut(string(text), label)
	if fields := strings.Fields(after); len(fields) > 0 {
		if n, err := strconv.ParseInt(fields[0], 10, 64); err == nil {
			return n
		}
	}
	return fallback
}
