package child

import (
	"context"
	"errors"
	"os"
	"os/signal"
	"path/filepath"
	"runtime"
	"strconv"
	"syscall"

	"github.com/cachenet/cachenet/internal/limit"
)

// childArgument is a child's first. The numbers of its two pipes follow.
const childArgument = "(scripts)"

// ServeIfChild does its parent's tasks and exits, if this process is a child. Otherwise it returns at once.
func ServeIfChild() {
	if len(os.Args) != 4 || os.Args[1] != childArgument {
		return
	}
	// A program that was started as /proc/self/exe would be "exe" to ps and top.
	if runtime.GOOS == "linux" {
		_ = os.WriteFile("/proc/self/comm", []byte(filepath.Base(os.Args[0])), 0)
	}
	// These may be sent to the whole group. The parent then cancels the task, and saves what that has measured.
	signal.Ignore(os.Interrupt, syscall.SIGTERM)
	ignoreHangUp()
	// A thread runs the task, and another watches it. Every core may have a child of its own.
	runtime.GOMAXPROCS(2)
	limit.Enforce(limit.Process{Stopped: limit.LogTo(os.Stderr)})
	parent := newPipes(inherited(os.Args[2]), inherited(os.Args[3]))
	cancel := func(error) {}
	for {
		m, ok := parent.receive()
		switch {
		case !ok:
			os.Exit(0)
		case m.Task == "":
			cancel(errors.New(m.Error))
		default:
			cancel = serve(parent, m)
		}
	}
}

func inherited(number string) *os.File {
	descriptor, _ := strconv.ParseUint(number, 10, 64) // a wrong one cannot be read, which ends the child
	return os.NewFile(uintptr(descriptor), "parent")
}

// serve starts a task, which leaves its caller free to notice that the parent has gone.
func serve(parent *pipes, task message) context.CancelCauseFunc {
	ctx, cancel := context.WithCancelCause(context.Background())
	go func() {
		value, err := tasks[task.Task](ctx, task.Value, func(n News) { parent.send(message{News: n}) })
		limit.End()
		result := message{Done: true, Value: value}
		if err != nil {
			result.Error = err.Error()
		}
		parent.send(result)
	}()
	return cancel
}
