package lab_test

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/cachenet/cachenet/internal/testenv"
)

func TestMain(m *testing.M) { testenv.Main(m) }

// shell is a user at a bash prompt, with labs of their own.
type shell struct {
	testing.TB
	dir, labs string
	runtime   string
	cmd       *exec.Cmd
	keys      io.WriteCloser
	screen    *os.File
	lines     *bufio.Reader
}

// scratch is a folder with a path short enough for sockets, that another user can be given.
func scratch(t testing.TB, owner *syscall.Credential) string {
	dir := must(os.MkdirTemp("", "lab"))
	t.Cleanup(func() { _ = os.RemoveAll(dir) })
	if owner != nil {
		if err := os.Chown(dir, int(owner.Uid), int(owner.Gid)); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

// newShell starts in dir, or in an empty folder. Its labs go down when the test ends.
func newShell(t testing.TB, dir string, as syscall.SysProcAttr) *shell {
	return shellOn(t, "netns", dir, as)
}

// shellOn is newShell with a runtime for its labs.
func shellOn(t testing.TB, runtime, dir string, as syscall.SysProcAttr) *shell {
	if runtime != "sim" {
		testenv.NeedRuntime(t, runtime)
	}
	s := &shell{TB: t, runtime: runtime, dir: dir, labs: scratch(t, as.Credential), cmd: exec.Command("bash")}
	if dir == "" {
		s.dir = scratch(t, as.Credential)
	}
	as.Setpgid = true
	s.cmd.Dir, s.cmd.SysProcAttr = s.dir, &as
	s.cmd.Env = append(os.Environ(),
		"PATH="+testenv.Programs(t)+":"+os.Getenv("PATH"),
		"CACHENET_LAB_DIR="+s.labs,
		"LC_ALL=C",
		"CACHENET_RUNTIME="+runtime)
	screen, output, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	defer output.Close()
	s.cmd.Stdout, s.cmd.Stderr = output, output
	s.keys = must(s.cmd.StdinPipe())
	s.screen, s.lines = screen, bufio.NewReader(screen)
	if err := s.cmd.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		fmt.Fprintln(s.keys, "cachenet lab down --all >/dev/null 2>&1; exit")
		stuck := time.AfterFunc(patience, func() { _ = syscall.Kill(-s.cmd.Process.Pid, syscall.SIGKILL) })
		_ = s.cmd.Wait()
		stuck.Stop()
		_ = screen.Close()
	})
	return s
}

func userShell(t testing.TB) *shell { return newShell(t, "", syscall.SysProcAttr{}) }

func (s *shell) try(command string) (output string, status int) {
	s.Helper()
	const end = "end-of-command "
	fmt.Fprintf(s.keys, "{ %s\n} </dev/null; echo %s$?\n", command, end)
	_ = s.screen.SetReadDeadline(time.Now().Add(5 * patience)) // one command is a build
	for {
		line, err := s.lines.ReadString('\n')
		if err != nil {
			s.Fatalf("$ %s\n%s%v", command, output, err)
		}
		if before, after, ended := strings.Cut(line, end); ended {
			return output + before, must(strconv.Atoi(strings.TrimSpace(after)))
		}
		output += line
	}
}

// run returns the output of a command that must succeed.
func (s *shell) run(command string) string {
	s.Helper()
	output, status := s.try(command)
	if status != 0 {
		s.Fatalf("$ %s\n%sexit status %d", command, output, status)
	}
	return output
}

var (
	blocks      = regexp.MustCompile("(?ms)(?:as `([^`\n]+)`:\n\n)?^```(\\w*)\n(.*?)^```$")
	dollar      = regexp.MustCompile(`(?m)^\$ `)
	fails       = regexp.MustCompile(`# exit status (\d+)$`)
	times       = regexp.MustCompile(`\d+\\\.\d ms`)
	spaces      = regexp.MustCompile(`(?m)^ +| +$`)
	gaps        = regexp.MustCompile(` +`)
	busyMachine = regexp.MustCompile(`(?m)^warning: the machine could not keep up.*\n`)
	// These only look, so they are repeated until what runs in the background has caught up.
	looks = regexp.MustCompile(`^(cachenet lab (show|ls|where)|ls|cat|alive)\b`)
)

func squeeze(text string) string {
	return gaps.ReplaceAllString(spaces.ReplaceAllString(text, ""), " ")
}

// expectation reads shown output, in which … is any text or, alone, any lines, and times may differ.
func expectation(shown string) *regexp.Regexp {
	var pattern string
	for line := range strings.Lines(squeeze(shown)) {
		if line == "…\n" {
			pattern += `(?:.*\n)*`
		} else {
			quoted := strings.ReplaceAll(regexp.QuoteMeta(line), "…", ".*")
			pattern += times.ReplaceAllLiteralString(quoted, `\d+\.\d ms`)
		}
	}
	return regexp.MustCompile(`\A` + pattern + `\z`)
}

// expect runs a command, and wants the output that is shown.
func (s *shell) expect(command, shown string) {
	s.Helper()
	wanted := 0
	if match := fails.FindStringSubmatch(command); match != nil {
		wanted = must(strconv.Atoi(match[1]))
	}
	for deadline := time.Now().Add(patience); ; time.Sleep(20 * time.Millisecond) {
		output, status := s.try(command)
		if status == wanted && expectation(shown).MatchString(squeeze(busyMachine.ReplaceAllString(output, ""))) {
			return
		}
		if !looks.MatchString(command) || time.Now().After(deadline) {
			s.Fatalf("$ %s\n%s--- with exit status %d, where this should be seen:\n%s", command, output, status, shown)
		}
	}
}

// needsLinux ends a command that a simulated lab cannot do.
const needsLinux = "# needs Linux"

// onRuntime rewrites output that is shown for netns.
func (s *shell) onRuntime(shown string) string { return strings.ReplaceAll(shown, "netns", s.runtime) }

// follow does what a page says: it saves its files, and runs its commands.
func (s *shell) follow(page string) {
	s.Helper()
	commands := 0
	for _, block := range blocks.FindAllStringSubmatch(string(must(os.ReadFile(page))), -1) {
		file, language := block[1], block[2]
		switch text := block[3]; {
		case file != "":
			s.save(file, text)
		case language == "console":
			for _, exchange := range dollar.Split(text, -1)[1:] {
				command, shown, _ := strings.Cut(exchange, "\n")
				if s.runtime != "sim" || !strings.HasSuffix(command, needsLinux) {
					s.expect(command, s.onRuntime(shown))
					commands++
				}
			}
		case language != "text":
			s.Fatalf("%s has a %q block, which would not be tested", page, language)
		}
	}
	if commands == 0 {
		s.Fatal(page, "has no commands")
	}
}

func (s *shell) save(file, text string) {
	s.Helper()
	if err := os.WriteFile(filepath.Join(s.dir, file), []byte(text), 0o644); err != nil {
		s.Fatal(err)
	}
}

func TestExpectations(t *testing.T) {
	const shown = "a  hit, 1.5 ms\n…\nport …\n"
	for output, matches := range map[string]bool{
		"a hit, 20.0 ms\nport 1\n":          true,
		"a hit, 1.5 ms\nx\ny\nport 1\n":     true,
		"a miss, 1.5 ms\nport 1\n":          false,
		"a hit, 1.5 ms\nport 1\nan error\n": false,
		"a hit, 1.5 ms\n":                   false,
	} {
		if expectation(shown).MatchString(output) != matches {
			t.Errorf("%q should match: %v", output, matches)
		}
	}
}
