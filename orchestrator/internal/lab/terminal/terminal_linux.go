// Package terminal connects the user's terminal to a program in another session, through a pseudo-terminal.
package terminal

import (
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"time"

	"golang.org/x/sys/unix"
	"golang.org/x/term"
)

// InForeground reports whether file is a terminal that this process may read.
func InForeground(file *os.File) bool {
	group, err := unix.IoctlGetUint32(int(file.Fd()), unix.TIOCGPGRP)
	return err == nil && int(group) == unix.Getpgrp()
}

// Open makes a pseudo-terminal. What is written to keyboard is typed on device.
func Open() (keyboard, device *os.File, err error) {
	fd, err := unix.Open("/dev/ptmx", unix.O_RDWR|unix.O_NOCTTY|unix.O_CLOEXEC, 0)
	if err != nil {
		return nil, nil, fmt.Errorf("opening a pseudo-terminal: %w", err)
	}
	keyboard = os.NewFile(uintptr(fd), "/dev/ptmx")
	number, err := unix.IoctlGetUint32(fd, unix.TIOCGPTN)
	if err = errors.Join(err, unix.IoctlSetPointerInt(fd, unix.TIOCSPTLCK, 0)); err == nil {
		fd, err = unix.Open(fmt.Sprintf("/dev/pts/%d", number), unix.O_RDWR|unix.O_NOCTTY|unix.O_CLOEXEC, 0)
	}
	if err != nil {
		return nil, nil, errors.Join(fmt.Errorf("opening a pseudo-terminal: %w", err), keyboard.Close())
	}
	return keyboard, os.NewFile(uintptr(fd), "terminal"), nil
}

// WithPTY connects standard input and output, which are a terminal, to a new pseudo-terminal while use runs.
func WithPTY(use func(device *os.File) error) error {
	const lastOutput = time.Second // something left in the background may keep the device open
	keyboard, device, err := Open()
	if err != nil {
		return err
	}
	defer keyboard.Close()
	resize := func() {
		if size, err := unix.IoctlGetWinsize(unix.Stdin, unix.TIOCGWINSZ); err == nil {
			_ = unix.IoctlSetWinsize(int(keyboard.Fd()), unix.TIOCSWINSZ, size)
		}
	}
	resize()
	resized := make(chan os.Signal, 1)
	signal.Notify(resized, unix.SIGWINCH)
	defer signal.Stop(resized)
	go func() {
		for range resized {
			resize()
		}
	}()
	before, err := term.MakeRaw(unix.Stdin)
	if err != nil {
		return errors.Join(err, device.Close())
	}
	shown := make(chan struct{})
	go func() { _, _ = io.Copy(keyboard, os.Stdin) }()
	go func() {
		defer close(shown)
		_, _ = io.Copy(os.Stdout, keyboard) // it ends, with an error, when the device is closed
	}()
	err = errors.Join(use(device), device.Close())
	select {
	case <-shown:
	case <-time.After(lastOutput):
	}
	return errors.Join(err, term.Restore(unix.Stdin, before))
}
