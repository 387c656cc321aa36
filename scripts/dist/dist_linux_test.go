package main

import (
	"compress/gzip"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/cachenet/cachenet/internal/testenv"
)

func TestMain(m *testing.M) { testenv.Main(m) }

func shell(t *testing.T, dir, script string, env ...string) string {
	t.Helper()
	cmd := exec.Command("bash", "-e", "-c", script)
	cmd.Dir = dir
	cmd.Env = append(os.Environ(), env...)
	said, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v\n%s", script, err, said)
	}
	return string(said)
}

// emulateFrom runs the programs of one folder, far from any checkout.
func emulateFrom(t *testing.T, bin string) {
	t.Helper()
	testenv.NeedRuntime(t, "netns")
	const script = "cachenet run emulate --quick --strategy lce --rate 4000; cachenet run prl --dry-run"
	said := shell(t, t.TempDir(), script, "PATH="+bin)
	for _, want := range []string{"156 routers and 392 links, on netns", "Results are in results/", "cache-size: prl"} {
		if !strings.Contains(said, want) {
			t.Errorf("no %q in:\n%s", want, said)
		}
	}
}

// followTutorial runs the packaged tutorial with the packaged programs, where there is no Go and no checkout.
func followTutorial(t *testing.T, bin, docs string) {
	t.Helper()
	script := testenv.Commands(t, filepath.Join(docs, "docs", "tutorial.md"))
	said := shell(t, t.TempDir(), script, "PATH="+bin+":/usr/bin:/bin")
	if !strings.Contains(said, "reproduced: Waiting for a second request") || strings.Contains(said, "not reproduced") {
		t.Errorf("the tutorial ends with:\n%s", said)
	}
}

func withoutAnswers(t *testing.T, dir string) {
	t.Helper()
	shell(t, testenv.Root(t), "test -s "+teachingDir+"answers.md")
	shell(t, dir, "test -s docs/labs/1-first-hit.md; test ! -e "+teachingDir)
	shell(t, dir, `test -z "$(grep -ril '^#.*answers' docs/labs)"`)
}

func TestPackagesWorkOutsideTheCheckout(t *testing.T) {
	out := t.TempDir()
	t.Chdir(testenv.Root(t))
	compression = gzip.BestSpeed
	if err := release("v1.2.3", out, []string{"linux/" + runtime.GOARCH}); err != nil {
		t.Fatal(err)
	}
	shell(t, out, "sha256sum --strict -c SHA256SUMS")
	t.Run("archive", func(t *testing.T) {
		shell(t, out, "mkdir unpacked; tar -xzf *.tar.gz -C unpacked --strip-components 1")
		shell(t, out, "test -s unpacked/README.md; grep -q WebAssembly unpacked/playground.html")
		withoutAnswers(t, filepath.Join(out, "unpacked"))
		if said := shell(t, out, "unpacked/cachenet version"); !strings.Contains(said, "v1.2.3") {
			t.Error("the version is", said)
		}
		followTutorial(t, filepath.Join(out, "unpacked"), filepath.Join(out, "unpacked"))
		emulateFrom(t, filepath.Join(out, "unpacked"))
	})
	t.Run("deb", func(t *testing.T) {
		testenv.NeedProgram(t, "dpkg-deb")
		if said := shell(t, out, "dpkg-deb -f *.deb Version"); said != "1.2.3\n" {
			t.Error("the version is", said)
		}
		shell(t, out, `dpkg-deb -R *.deb root; cd root; md5sum --quiet -c DEBIAN/md5sums
			test -s usr/share/doc/cachenet/playground.html
			zgrep -q -e --strategy usr/share/man/man1/cachenet-run.1.gz
			bash -n usr/share/bash-completion/completions/cachenet`)
		bin := filepath.Join(out, "root", "usr", "bin")
		docs := filepath.Join(out, "root", "usr", "share", "doc", "cachenet")
		withoutAnswers(t, docs)
		followTutorial(t, bin, docs)
		emulateFrom(t, bin)
	})
}

func TestInstallFromAClone(t *testing.T) {
	testenv.NeedProgram(t, "git")
	prefix := filepath.Join(t.TempDir(), "a prefix")
	shell(t, testenv.Checkout(t), `git init -q; git add .
		git -c user.name=test -c user.email=test@example.org -c commit.gpgsign=false commit -qm all
		git clone -q "file://$PWD" clone; make -C clone install PREFIX="$WHERE"; rm -rf clone`, "WHERE="+prefix)
	emulateFrom(t, filepath.Join(prefix, "bin"))
}
