package fleet

import (
	"fmt"
	"strings"
	"testing"
	"testing/fstest"
)

func TestTheLimitThatIsTooLowIsNamed(t *testing.T) {
	const routers, links, plenty = 1000, 2000, 1 << 20
	for _, machine := range []struct {
		file, holds      string
		files, processes int64
		want             string
	}{
		{"proc/meminfo", "MemTotal: 1 kB\nMemAvailable: 8000000 kB\n", plenty, plenty, "<nil>"},
		{
			"proc/meminfo", "MemTotal: 8000000 kB\nMemAvailable: 102400 kB\n", plenty, plenty,
			"MiB of memory, and there is room for 100;",
		},
		{"other", "", 1024, plenty, "ulimit -n"},
		{"other", "", plenty, 2000, "ulimit -u"},
		{"proc/sys/kernel/pid_max", "4096\n", plenty, plenty, "room for 3596; raise the sysctl kernel.pid_max"},
		{"sys/fs/cgroup/user.slice/pids.max", "512\n", plenty, plenty, "TasksMax"},
		{"sys/fs/cgroup/user.slice/pids.max", "max\n", plenty, plenty, "<nil>"},
		{"sys/fs/cgroup/user.slice/login/memory.max", "1073741824\n", plenty, plenty, "room for 1024;"},
	} {
		root := fstest.MapFS{
			"proc/loadavg":     {Data: []byte("0.1 0.2 0.3 2/500 999\n")},
			"proc/self/cgroup": {Data: []byte("0::/user.slice/login\n")},
			machine.file:       {Data: []byte(machine.holds)},
		}
		got := fmt.Sprint(checkLimits(root, Size{routers, links, routers}, machine.files, machine.processes))
		if !strings.Contains(got, machine.want) {
			t.Errorf("%s: got %s, want %s", machine.file, got, machine.want)
		}
		// Packed routers need open files and memory, but no threads of their own.
		packed := checkLimits(root, Size{routers, links, 2}, machine.files, machine.processes)
		stillShort := machine.files < plenty || strings.Contains(machine.want, "MiB")
		if (packed != nil) != stillShort {
			t.Errorf("%s, packed: %v", machine.file, packed)
		}
	}
}
