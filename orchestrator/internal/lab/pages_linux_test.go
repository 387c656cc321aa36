package lab_test

import (
	"encoding/binary"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"

	"github.com/cachenet/cachenet/internal/testenv"
)

const docs = "../../../docs/"

func TestTheManualAndHandouts(t *testing.T) {
	handouts := must(filepath.Glob(docs + "labs/[0-9]*.md"))
	if len(handouts) < 4 {
		t.Fatal("handouts are missing:", handouts)
	}
	for _, page := range append(handouts, docs+"lab.md", docs+"teaching/README.md") {
		onEachRuntime(t, page, func(t *testing.T) string { return testenv.Checkout(t) })
	}
}

// onEachRuntime wants the same output of real and of simulated routers.
func onEachRuntime(t *testing.T, page string, dir func(*testing.T) string) {
	for _, runtime := range []string{"netns", "sim"} {
		t.Run(filepath.Base(page)+"/"+runtime, func(t *testing.T) {
			t.Parallel()
			shellOn(t, runtime, dir(t), syscall.SysProcAttr{}).follow(page)
		})
	}
}

func TestReloadsAndLists(t *testing.T) {
	onEachRuntime(t, "testdata/reload.md", func(*testing.T) string { return "" })
}

// A student on Windows has no other shell to type them in.
func TestThePromptCanDoTheHandouts(t *testing.T) {
	for _, page := range must(filepath.Glob(docs + "labs/[0-9]*.md")) {
		t.Run(filepath.Base(page), func(t *testing.T) {
			t.Parallel()
			s := shellOn(t, "sim", testenv.Checkout(t), syscall.SysProcAttr{})
			for _, block := range blocks.FindAllStringSubmatch(string(must(os.ReadFile(page))), -1) {
				if block[1] != "" {
					s.save(block[1], block[3])
				} else if block[2] == "console" {
					s.typeAtPrompt(dollar.Split(block[3], -1)[1:])
				}
			}
		})
	}
}

// typeAtPrompt gives commands to `lab shell`: each to its own, but for those up to the wait for a background job.
func (s *shell) typeAtPrompt(exchanges []string) {
	s.Helper()
	var typed, shown string
	for _, exchange := range exchanges {
		command, output, _ := strings.Cut(exchange, "\n")
		typed += command + "\n"
		shown += output
		if strings.Contains(typed, " &\n") && command != "wait" {
			continue
		} else if command == "wait" {
			heading, _, _ := strings.Cut(output, "\n")
			shown = "…\n" + heading + "\n…\n" // the rest depends on how soon the job starts
		}
		s.save("typed", typed)
		s.expect("cachenet lab shell < typed "+fails.FindString(command), s.onRuntime(shown))
		typed, shown = "", ""
	}
}

// The frames hold the clock, and the kernel fills in some fields of IP and UDP. All else must be the same.
func TestASimulatedCaptureIsLikeARealOne(t *testing.T) {
	t.Parallel()
	const fileHeader, recordHeader, ip, udp, payload = 24, 16, 14, 34, 42
	capture := func(runtime string) (frames []string) {
		s := shellOn(t, runtime, "", syscall.SysProcAttr{})
		s.run("cachenet lab up --topo line:nodes=3 --timeout 30s && " +
			"cachenet lab capture n1 n2 -- cachenet lab get n3 film")
		for rest := must(os.ReadFile(filepath.Join(s.dir, "n1-n2.pcap")))[fileHeader:]; len(rest) > 0; {
			frame := rest[recordHeader:][:binary.LittleEndian.Uint32(rest[8:])]
			var sum uint32
			for word := range slices.Chunk(frame[ip:udp], 2) {
				sum += uint32(binary.BigEndian.Uint16(word))
			}
			headers := fmt.Sprintf("%x %x %x", frame[:ip+4], frame[ip+6:ip+10], frame[ip+12:udp+6])
			wire := decoded(frame[payload:]).Wire
			frames = append(frames, fmt.Sprintf("%s, checksum %d: %x", headers, sum%0xffff, wire))
			rest = rest[recordHeader+len(frame):]
		}
		return frames
	}
	wired, simulated := capture("netns"), capture("sim")
	if len(wired) != 2 || !slices.Equal(wired, simulated) {
		t.Errorf("real:\n%s\nsimulated:\n%s", wired, simulated)
	}
}

func TestNDNd(t *testing.T) {
	program := os.Getenv("NDND")
	if program == "" {
		t.Skip("set NDND to the path of NDNd's program")
	}
	s := userShell(t)
	if err := os.Symlink(must(filepath.Abs(program)), filepath.Join(s.dir, "ndnd")); err != nil {
		t.Fatal(err)
	}
	s.run(`PATH="$PWD:$PATH"`)
	s.follow(docs + "lab-ndn.md")
}

// hostOfItsOwn is a shell in a new network namespace, whose bridge example keeps its leases in the scratch folder.
func hostOfItsOwn(t *testing.T) *shell {
	testenv.NeedRoot(t, "run CNI plugins")
	testenv.NeedProgram(t, "/usr/lib/cni/bridge", "/opt/cni/bin/bridge", "/usr/libexec/cni/bridge")
	s := newShell(t, "", syscall.SysProcAttr{Cloneflags: syscall.CLONE_NEWNET})
	const example, leases = "labs/bridge.conflist", "/run/cachenet-cni"
	text := string(must(os.ReadFile(docs + example)))
	if !strings.Contains(text, leases) {
		t.Fatal(example, "no longer keeps its leases in", leases)
	}
	s.run("mkdir -p docs/labs")
	s.save("docs/"+example, strings.ReplaceAll(text, leases, filepath.Join(s.dir, "leases")))
	return s
}

func TestCNI(t *testing.T) {
	for _, page := range []string{docs + "lab-cni.md", "testdata/cni.md"} {
		t.Run(filepath.Base(page), func(t *testing.T) {
			t.Parallel()
			hostOfItsOwn(t).follow(page)
		})
	}
}

// processTools lets a page find the processes of its lab, and list those that live.
const processTools = `
labpid() { cachenet lab ls --json | sed -n 's/.*"pid": \(.*\),/\1/p'; }
routers() { cachenet lab show --json | sed -n 's/^      "pid": \(.*\),/\1/p'; }
alive() { for p; do grep -s '^State:[[:space:]]*[^Z[:space:]]' /proc/$p/status; done; true; }`

func TestTranscripts(t *testing.T) {
	for _, name := range []string{"mistakes", "commands", "endings"} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			s := userShell(t)
			s.run(processTools)
			s.follow("testdata/" + name + ".md")
		})
	}
}

func TestOnDocker(t *testing.T) {
	testenv.NeedRuntime(t, "docker")
	testenv.NeedRoot(t, "enter a container's network")
	t.Parallel()
	s := userShell(t)
	s.run(processTools + "; export CACHENET_RUNTIME=docker")
	s.follow("testdata/anywhere.md")
}

func TestUsersWithoutRootAreKeptApart(t *testing.T) {
	testenv.NeedRoot(t, "be two other users")
	t.Parallel()
	var users [2]*shell
	for i := range users {
		id := uint32(61000 + i)
		users[i] = newShell(t, "", syscall.SysProcAttr{Credential: &syscall.Credential{Uid: id, Gid: id}})
		users[i].run(processTools)
	}
	one, other := users[0], users[1]
	if said, status := one.try("cachenet doctor --runtime netns"); status != 0 {
		testenv.Missing(t, "user namespaces are not allowed here:\n"+said)
	}
	one.run("cachenet lab up --topo line:nodes=2")
	other.expect("cachenet lab ls", "no lab is up\n")
	other.expect("CACHENET_LAB_DIR="+one.labs+" cachenet lab down # exit status 1",
		"cachenet: … must be a folder that is yours alone …\n")
	other.expect("ls "+one.labs+"/default/control.sock # exit status 2", "… Permission denied\n")
	other.expect("cachenet lab up --cni x --cni-nodes n1 # exit status 2",
		"cachenet: --cni changes this machine's network, which only root may; use sudo\n")
	other.follow("testdata/anywhere.md") // with a lab of the same name
	one.expect("cachenet lab get n2 1", "…\n from n2: origin hit at n1, 1 hop, 1.0 ms\n…\n")
	one.expect("cachenet lab exec n2 -- id -u", "61000\n")
}
