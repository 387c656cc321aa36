package daemon

import (
	"fmt"
	"os"
	"strconv"
	"time"
	"unsafe"

	"golang.org/x/sys/unix"

	"github.com/cachenet/cachenet/internal/node/host"
)

// timer is a timerfd. Go's own timers are no finer than a millisecond, and many links' delays are shorter.
type timer struct {
	file    *os.File
	fd      uintptr
	armed   time.Duration
	setting unix.ItimerSpec
}

func newTimer() (*timer, error) {
	fd, err := unix.TimerfdCreate(unix.CLOCK_MONOTONIC, unix.TFD_NONBLOCK|unix.TFD_CLOEXEC)
	if err != nil {
		return nil, fmt.Errorf("making a timer: %w", err)
	}
	return &timer{file: os.NewFile(uintptr(fd), "timer"), fd: uintptr(fd), armed: host.Never}, nil
}

// fireBy makes the timer fire no later than deadline. It never postpones it:
// firing early once is cheaper than a system call for each packet.
func (t *timer) fireBy(deadline time.Duration) {
	if deadline >= t.armed {
		return
	}
	t.armed = deadline
	t.setting.Value = unix.NsecToTimespec(max(1, int64(deadline)))
	_, _, _ = unix.RawSyscall6(unix.SYS_TIMERFD_SETTIME,
		t.fd, unix.TFD_TIMER_ABSTIME, uintptr(unsafe.Pointer(&t.setting)), 0, 0, 0)
}

func (t *timer) fired() { t.armed = host.Never }

// setSchedulingPolicy chooses SCHED_BATCH, under which a waking router preempts no other, so that its packets pile up
// into batches. A paced router must be on time instead. Where the kernel refuses, only speed suffers.
func setSchedulingPolicy(paced bool) {
	policy := uintptr(unix.SCHED_BATCH)
	if paced {
		policy = unix.SCHED_NORMAL
	}
	threads, _ := os.ReadDir("/proc/self/task")
	for _, thread := range threads {
		id, _ := strconv.Atoi(thread.Name())
		var priority int32
		_, _, _ = unix.RawSyscall(unix.SYS_SCHED_SETSCHEDULER, uintptr(id), policy, uintptr(unsafe.Pointer(&priority)))
	}
}
