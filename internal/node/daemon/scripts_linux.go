package daemon

import (
	"os"
	"runtime/debug"

	"golang.org/x/sys/unix"

	"github.com/cachenet/cachenet/internal/limit"
	"github.com/cachenet/cachenet/internal/node/control"
)

// Packets between a gateway and its origin never leave the process, so the orchestrator cannot count them.
const (
	maxStepsInARow  = 1 << 20
	endlessExchange = "endless loop: messages still fly between a gateway and its origin; " +
		"a router must not answer every message or push with another"
)

// limitScripts lets a runaway script end this process, and has the orchestrator told why.
// Go's report of a crash then goes to the orchestrator too, and not to the terminal.
func (d *daemon) limitScripts(setup *control.Setup) error {
	if d.silenced != nil || setup.StrategyScript == nil && setup.PolicyScript == nil {
		return nil
	}
	limit.Enforce(limit.Process{Stopped: d.sendStatus, Busy: d.sendStatus})
	if err := debug.SetCrashOutput(d.commands.file, debug.CrashOptions{}); err != nil {
		return err
	}
	return d.silenceRuntime()
}

// silenceRuntime drops what Go itself writes to the standard error. os.Stderr still leads there.
func (d *daemon) silenceRuntime() error {
	stderr, err := unix.FcntlInt(uintptr(unix.Stderr), unix.F_DUPFD_CLOEXEC, unix.Stderr+1)
	if err != nil {
		return err
	}
	nowhere, err := os.OpenFile(os.DevNull, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	defer nowhere.Close()
	d.silenced = os.Stderr
	os.Stderr = os.NewFile(uintptr(stderr), "stderr")
	return unix.Dup3(int(nowhere.Fd()), unix.Stderr, 0)
}

func (d *daemon) sendStatus(status limit.Status) {
	if d.write(control.AppendStatus(nil, status)) != nil {
		os.Exit(0) // the orchestrator has gone, and the script may never let a turn find that out
	}
}

func (d *daemon) write(frame []byte) error {
	d.writing.Lock()
	defer d.writing.Unlock()
	return d.commands.write(frame)
}
