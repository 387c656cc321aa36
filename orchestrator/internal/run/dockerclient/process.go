package dockerclient

import (
	"fmt"
	"os"
	"strconv"
	"strings"
)

// processSpace identifies this boot and PID namespace: a process id is valid only within them.
// It is empty on systems other than Linux.
func processSpace() string {
	boot, _ := os.ReadFile("/proc/sys/kernel/random/boot_id")
	namespace, _ := os.Readlink("/proc/self/ns/pid")
	return strings.TrimSpace(string(boot)) + namespace
}

// startTime distinguishes a process from a later one with the same id. It is empty for one that has ended.
func startTime(pid int) string {
	const state, started = 0, 19 // among the fields that follow the command's name
	stat, _ := os.ReadFile(fmt.Sprintf("/proc/%d/stat", pid))
	fields := strings.Fields(string(stat[strings.LastIndexByte(string(stat), ')')+1:]))
	if len(fields) <= started || fields[state] == "Z" {
		return ""
	}
	return fields[started]
}

func describeProcess(pid int) string {
	return fmt.Sprintf("%d %s %s", pid, startTime(pid), processSpace())
}

// isAlive reports whether a process still runs, given what describeProcess returned, perhaps on another machine.
func isAlive(description string) (alive, known bool) {
	fields := strings.Fields(description)
	if len(fields) != 3 || fields[2] != processSpace() {
		return false, false
	}
	pid, err := strconv.Atoi(fields[0])
	alive = startTime(pid) == fields[1]
	// Where /proc hides the processes of other users, it hides the first one too.
	return alive, err == nil && (alive || startTime(1) != "")
}
