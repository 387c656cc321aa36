package dockerclient

import (
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/cachenet/cachenet/internal/testenv"
)

// The system's sed stands for a program built with cgo, which would take minutes to compile.
func TestAProgramThatIsLinkedDynamicallyRunsFromItsFilesAlone(t *testing.T) {
	testenv.NeedRoot(t, "change the root folder")
	must := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	sed := exec.Command(testenv.NeedProgram(t, "sed"), "-u", "")
	input, _ := sed.StdinPipe()
	output, _ := sed.StdoutPipe()
	must(sed.Start())
	defer func() { _, _ = input.Close(), sed.Wait() }()
	_, _ = io.WriteString(input, "\n")
	_, err := output.Read(make([]byte, 1)) // it has loaded its libraries
	must(err)
	files, err := runningProgram("sed", fmt.Sprint("/proc/", sed.Process.Pid))
	must(err)
	if len(files) == 1 {
		testenv.Missing(t, "sed is linked statically")
	}
	root := t.TempDir()
	for _, f := range files {
		path := filepath.Join(root, f.name)
		must(os.MkdirAll(filepath.Dir(path), 0o755))
		must(os.WriteFile(path, f.content, 0o755))
	}
	alone := &exec.Cmd{
		Path:        "/sed",
		Args:        []string{"sed", "s/a/b/"},
		Dir:         "/",
		Env:         []string{},
		Stdin:       strings.NewReader("a\n"),
		SysProcAttr: &syscall.SysProcAttr{Chroot: root},
	}
	if said, err := alone.CombinedOutput(); err != nil || string(said) != "b\n" {
		t.Errorf("%v: %s", err, said)
	}
}
