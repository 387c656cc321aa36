package testenv

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"syscall"
	"testing"

	"github.com/cachenet/cachenet/internal/signals"
)

var built struct {
	once sync.Once
	dir  string
	err  error

	runtimes sync.Map // name -> why it cannot start, or ""
}

// Main is the TestMain of a package that calls Programs.
func Main(m *testing.M) {
	for _, variable := range os.Environ() {
		if name, _, _ := strings.Cut(variable, "="); strings.HasPrefix(name, "CACHENET_") {
			_ = os.Unsetenv(name) // the developer's own settings must not reach the tests
		}
	}
	signals.RestoreForChildren(os.Interrupt, syscall.SIGHUP) // the tests may be a background job
	m.Run()
	if built.dir != "" {
		_ = os.RemoveAll(built.dir)
	}
}

// Programs returns the folder of cachenet and cachenet-node, which any user may run.
// `make test` builds them once for all packages. Without it, each package does.
func Programs(t testing.TB) string {
	t.Helper()
	Slow(t)
	if dir := os.Getenv("TEST_PROGRAMS"); dir != "" {
		return dir
	}
	root := Root(t)
	built.once.Do(func() {
		built.dir, built.err = os.MkdirTemp("", "cachenet-test-")
		if built.err != nil {
			return
		}
		output := built.dir + string(filepath.Separator)
		build := exec.Command("go", "build", "-trimpath", "-buildvcs=false", "-ldflags", "-s -w", "-o", output,
			"./orchestrator/cmd/cachenet", "./node/cmd/cachenet-node")
		build.Dir = root
		build.Env = append(os.Environ(), "CGO_ENABLED=0")
		if out, err := build.CombinedOutput(); err != nil {
			built.err = fmt.Errorf("%w\n%s", err, out)
			return
		}
		built.err = os.Chmod(built.dir, 0o755)
	})
	if built.err != nil {
		t.Fatal("building the programs:", built.err)
	}
	return built.dir
}

// Cachenet returns a command that runs the built cachenet.
func Cachenet(t testing.TB, args ...string) *exec.Cmd {
	t.Helper()
	return exec.Command(filepath.Join(Programs(t), "cachenet"), args...)
}

// Unavailable says why a runtime cannot start on this machine, or returns "".
func Unavailable(t testing.TB, runtime string) string {
	t.Helper()
	if reason, known := built.runtimes.Load(runtime); known {
		return reason.(string)
	}
	var reason string
	if out, err := Cachenet(t, "doctor", "--runtime", runtime).CombinedOutput(); err != nil {
		reason = fmt.Sprintf("the %s runtime cannot start here:\n%s", runtime, out)
	}
	built.runtimes.Store(runtime, reason)
	return reason
}

// NeedRuntime skips the test where a runtime cannot start.
func NeedRuntime(t testing.TB, runtime string) {
	t.Helper()
	if reason := Unavailable(t, runtime); reason != "" {
		Missing(t, reason)
	}
}

// NeedRoot skips a test that only root can set up.
func NeedRoot(t testing.TB, why string) {
	t.Helper()
	Slow(t)
	if os.Geteuid() != 0 {
		Missing(t, "only root can "+why)
	}
}

// NeedProgram returns the path of the first of names that is installed.
func NeedProgram(t testing.TB, names ...string) string {
	t.Helper()
	Slow(t)
	for _, name := range names {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	Missing(t, names[0]+" is not installed")
	return ""
}
