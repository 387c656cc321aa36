package lab_test

import (
	"io"
	"os"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"golang.org/x/sys/unix"

	"github.com/cachenet/cachenet/internal/testenv"
	"github.com/cachenet/cachenet/orchestrator/internal/lab/terminal"
)

// screen is what a terminal has shown and the test has not yet seen.
type screen struct {
	sync.Mutex
	text string
}

func (s *screen) Write(b []byte) (int, error) {
	s.Lock()
	defer s.Unlock()
	s.text += string(b)
	return len(b), nil
}

func (s *screen) skipPast(text string) (unseen string, found bool) {
	s.Lock()
	defer s.Unlock()
	_, after, found := strings.Cut(s.text, text)
	if found {
		s.text = after
	}
	return s.text, found
}

// converse types each even line at `lab shell`, and waits until the terminal shows the one after it.
func (s *shell) converse(lines ...string) {
	s.Helper()
	keyboard, device, err := terminal.Open()
	if err != nil {
		s.Fatal(err)
	}
	defer keyboard.Close()
	_ = unix.IoctlSetWinsize(int(keyboard.Fd()), unix.TIOCSWINSZ, &unix.Winsize{Row: 33, Col: 111})
	cmd := testenv.Cachenet(s, "lab", "shell")
	cmd.Env = append(os.Environ(), "CACHENET_LAB_DIR="+s.labs, "XDG_CACHE_HOME="+s.dir, "TERM=xterm", "PS1=inside:")
	cmd.Stdin = device
	cmd.Stdout, cmd.Stderr = device, device
	cmd.SysProcAttr = &syscall.SysProcAttr{Setsid: true, Setctty: true}
	if err := cmd.Start(); err != nil {
		s.Fatal(err)
	}
	defer time.AfterFunc(2*patience, func() { _ = cmd.Process.Kill() }).Stop()
	_ = device.Close()
	var shown screen
	go func() { _, _ = io.Copy(&shown, keyboard) }()
	for ; len(lines) > 0; lines = lines[2:] {
		must(keyboard.WriteString(lines[0]))
		for deadline := time.Now().Add(patience); ; time.Sleep(5 * time.Millisecond) {
			if unseen, found := shown.skipPast(lines[1]); found {
				break
			} else if time.Now().After(deadline) {
				_ = cmd.Process.Kill()
				s.Fatalf("after %q the terminal shows no %q, but:\n%q", lines[0], lines[1], unseen)
			}
		}
	}
	must(keyboard.WriteString("exit\r"))
	if err := cmd.Wait(); err != nil {
		s.Error("the shell ended with", err)
	}
}

func TestThePrompt(t *testing.T) {
	t.Parallel()
	const ready, up, ctrlC = "default> ", "\x1b[A", "\x03"
	s := userShell(t)
	s.run("printf 'server router\nrouter laptop\n' > net.edges; cachenet lab up --topo net.edges --producers server")
	s.converse(
		"", ready,
		"link la\t\tde\t7ms\r", "link router laptop: up, delay 7ms", "", ready,
		"sho\tnobody\r", "unknown router", "", ready,
		"exec router -- sh\r", "inside:",
		"stty size < /dev/tty; grep -c link /proc/net/dev\r", "33 111\r\n2\r\n",
		"sh -c 'echo $((6*7)); exec sleep 600'\r", "42", ctrlC, "inside:",
		"exit\r", ready,
		"capture laptop router --out /dev/null\r", "Ctrl-C ends it", ctrlC, "wrote 0 packets", "", ready,
		"clear\r", "\x1b[2J", "", ready,
		"web # stays up\r", "page: ", "", ready,
		"get laptop film\r", "origin hit at server", "", ready,
	)
	s.converse("", ready, up+up+"\r", "cache hit at laptop", "", ready)
}
