package veth

import (
	"fmt"
	goruntime "runtime"

	"github.com/vishvananda/netns"
	"golang.org/x/sys/unix"
)

// OnSpareThread runs work on a thread that ends with it, so work may move it between namespaces.
// Without root there is no way back to the host's network namespace.
func OnSpareThread(work func() error) error {
	done := make(chan error)
	go func() {
		goruntime.LockOSThread()
		if unix.Gettid() != unix.Getpid() {
			done <- work()
			return
		}
		// The main thread never ends. Holding it makes the next goroutine take another.
		defer goruntime.UnlockOSThread()
		done <- OnSpareThread(work)
	}()
	return <-done
}

// Namespace is the path of a network namespace.
type Namespace string

// NamespaceOf returns that of a process.
func NamespaceOf(pid int) Namespace { return Namespace(fmt.Sprintf("/proc/%d/ns/net", pid)) }

func (n Namespace) open() (netns.NsHandle, error) {
	handle, err := netns.GetFromPath(string(n))
	if err != nil {
		return 0, fmt.Errorf("opening the namespace %s: %w", n, err)
	}
	return handle, nil
}

// enter moves the calling thread, which must be a spare one.
func (n Namespace) enter() error {
	handle, err := n.open()
	if err != nil {
		return err
	}
	defer handle.Close()
	if err := netns.Set(handle); err != nil {
		return fmt.Errorf("entering the namespace %s: %w", n, err)
	}
	return nil
}

// Inside runs work in the namespace. Sockets that it opens stay there.
func (n Namespace) Inside(work func() error) error {
	return OnSpareThread(func() error {
		if err := n.enter(); err != nil {
			return err
		}
		return work()
	})
}
