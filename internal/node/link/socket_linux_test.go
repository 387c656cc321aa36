package link

import (
	"net/netip"
	"os"
	"testing"

	"golang.org/x/sys/unix"
)

func TestDropsThatCannotBeReadAreNotZero(t *testing.T) {
	fd, err := Listen(netip.MustParseAddrPort("127.0.0.1:0"))
	if err != nil {
		t.Fatal(err)
	}
	defer unix.Close(fd)
	s := &Socket{FD: fd}
	if count, complete := s.Drops(); count != 0 || !complete {
		t.Errorf("a new socket has %d drops, complete: %t", count, complete)
	}
	// A file that is no socket refuses the question, as an old kernel does.
	file, err := os.Open(os.DevNull)
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	s.FD = int(file.Fd())
	if _, complete := s.Drops(); complete {
		t.Error("the count is said to be complete")
	}
}
