package conformance

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	goruntime "runtime"
	"slices"
	"strings"
	"testing"

	"github.com/cachenet/cachenet/internal/testenv"
	"github.com/cachenet/cachenet/node/store"
	"github.com/cachenet/cachenet/node/strategy"
	"github.com/cachenet/cachenet/orchestrator/internal/score/metric"
	"github.com/cachenet/cachenet/orchestrator/internal/score/results"
)

// What the project ships. A user's own scheme or policy need not be listed, nor be in the manual.
var (
	ourSchemes = strings.Fields(`2lru bernoulli betw breadcrumbs cls collacache dpc edge egobetw emc fgpc hashrouting
		hashrouting-asym hashrouting-multicast hpc nrr static tide grd
		lcd lce magic mcd mpc none opp pcls prl probcache random wave`)
	ourPolicies = strings.Fields("arc belady clock fifo gdsf lb lfu lru perfect-lfu random s3fifo sieve slru tinylfu")
)

func page(t *testing.T, name string) string {
	text, err := os.ReadFile(filepath.Join(testenv.Root(t), "docs", name))
	must(t, err)
	return strings.ReplaceAll(string(text), "\r\n", "\n")
}

func TestTheManualCoversOurSchemes(t *testing.T) {
	manual := page(t, "strategies.md")
	for _, name := range ourSchemes {
		scheme, err := strategy.Parse(name)
		must(t, err)
		_, section, found := strings.Cut(manual, "\n### `"+name+"`")
		section, _, _ = strings.Cut(section, "\n#")
		heading, _, _ := strings.Cut(section, "\n")
		if !found || strings.Contains(heading, "reconstructed") != scheme.Reconstructed {
			t.Errorf("%s needs a heading, which says whether it is reconstructed", name)
		}
		words := append(append([]string{scheme.Policy, scheme.OwnRule}, scheme.Aliases...), scheme.Counters...)
		for _, param := range scheme.Params {
			key, preset, _ := param.Describe()
			words = append(words, key+"="+preset)
		}
		for _, word := range words {
			if word != "" && !strings.Contains(section, "`"+word+"`") {
				t.Errorf("the section on %s lacks `%s`", name, word)
			}
		}
	}
	_, policies, _ := strings.Cut(manual, "\n## Replacement policies")
	for _, name := range ourPolicies {
		if _, ok := store.Lookup(name); !ok || !strings.Contains(policies, "\n| `"+name+"` |") {
			t.Errorf("the policy %s is not registered, or has no row", name)
		}
	}
}

// savedFiles finds the files that a page tells its reader to save, in one language.
func savedFiles(text, language string) map[string]string {
	files := map[string]string{}
	namedBlock := regexp.MustCompile("(?s)`([\\w/.]+)`:\n\n```" + language + "\n(.*?)```")
	for _, found := range namedBlock.FindAllStringSubmatch(text, -1) {
		files[found[1]] = found[2]
	}
	return files
}

// wantRows runs the first command of a page that begins so, and wants the rows that the page shows.
func wantRows(t *testing.T, p programs, text, begins string) []*results.Run {
	t.Helper()
	_, command, _ := strings.Cut(text, "\n$ "+begins+" run ")
	command, shown, _ := strings.Cut(command, "\n")
	shown, _, _ = strings.Cut(shown, "```")
	runs, said, err := p.run(t, strings.Fields(command)...)
	if err != nil || len(runs) < 2 {
		t.Fatalf("%q: %v\n%s", command, err, said)
	}
	for _, r := range runs {
		row := regexp.QuoteMeta(r.Config.Strategy) + fmt.Sprintf(` +%d +%.1f%% .* %d .* %d`,
			r.Summary.Count(metric.Requests), 100*r.Summary.Value(metric.HitRatio),
			r.Summary.Count(metric.OriginHits), r.Summary.Count(metric.Evictions))
		if !regexp.MustCompile(`(?m)^` + row).MatchString(shown) {
			t.Errorf("the results of %q lack the row %s", command, row)
		}
	}
	return runs
}

func TestTheScriptsInTheDocsGiveTheirResults(t *testing.T) {
	t.Parallel()
	for _, name := range []string{"../README.md", "writing-a-strategy.md"} {
		text, p := page(t, name), programs{testenv.Programs(t), t.TempDir()}
		for file, script := range savedFiles(text, "python") {
			example, err := os.ReadFile(examplePath(t, file))
			must(t, err)
			if !strings.HasSuffix(string(example), script) {
				t.Errorf("%s differs from the example in %s", file, name)
			}
			must(t, os.WriteFile(filepath.Join(p.workDir, file), []byte(script), 0o600))
		}
		wantRows(t, p, text, "cachenet")
	}
}

// programs is a build of cachenet, and where it is run.
type programs struct{ dir, workDir string }

func (p programs) command(out string, args ...string) *exec.Cmd {
	cmd := exec.Command(filepath.Join(p.dir, "cachenet"), append([]string{"run", "--out", out}, args...)...)
	cmd.Dir = p.workDir
	return cmd
}

func (p programs) run(t *testing.T, args ...string) (runs []*results.Run, said string, err error) {
	out := filepath.Join(t.TempDir(), "out")
	output, err := p.command(out, args...).CombinedOutput()
	if file, _ := results.Load(out); file != nil {
		runs = file.Runs
	}
	return runs, string(output), err
}

// buildWith builds both programs as if these files were in the checkout, in place of any that a reader has saved.
func buildWith(t *testing.T, files map[string]string) programs {
	root, p := testenv.Root(t), programs{t.TempDir(), examplePath(t, "")}
	overlay := struct{ Replace map[string]string }{map[string]string{}}
	for path, text := range files {
		overlay.Replace[filepath.Join(root, path)] = save(t, "example.go", text)
	}
	replacements, err := json.Marshal(overlay)
	must(t, err)
	build := exec.Command("go", "build", "-trimpath", "-buildvcs=false", "-ldflags=-s -w",
		"-overlay="+save(t, "overlay.json", string(replacements)),
		"-o", p.dir+string(filepath.Separator), "./orchestrator/cmd/cachenet", "./node/cmd/cachenet-node")
	build.Dir = root
	build.Env = append(os.Environ(), "CGO_ENABLED=0")
	if said, err := build.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, said)
	}
	return p
}

// One build serves all that needs schemes of a user's in Go.
func TestUsersSchemesInGo(t *testing.T) {
	t.Parallel()
	guide, handout := page(t, "writing-a-strategy.md"), page(t, "labs/4-your-own-strategy.md")
	files := savedFiles(guide+handout, "go")
	for path, text := range files {
		if lines := strings.Count(text, "\n"); lines >= 60 {
			t.Errorf("%s has %d lines", path, lines)
		}
	}
	careless, err := os.ReadFile("testdata/careless.go")
	must(t, err)
	files["node/strategy/careless.go"] = string(careless)
	p := buildWith(t, files)
	t.Run("the guide's results", func(t *testing.T) { wantRows(t, p, guide, "bin/cachenet") })
	t.Run("Ctrl-C in an endless loop", func(t *testing.T) { interruptLoop(t, p) })
	for _, runtime := range []string{"sim", "netns"} {
		common := []string{
			"--runtime=" + runtime, "--replay=lockstep", "--timeout=1m", "--topo=line:nodes=4", "--cache=5",
			"--catalog=50", "--requests=1000",
		}
		t.Run("twins in "+runtime, func(t *testing.T) {
			testenv.NeedRuntime(t, runtime)
			careful := save(t, "careful.star", savedFiles(handout, "python")["careful.star"])
			strategies := "--strategy=patient,patient.star,lce:policy=mru,lce:policy=mru.star,careful," + careful
			runs, said, err := p.run(t, append(common, strategies)...)
			if err != nil || len(runs) != 6 {
				t.Fatalf("%v\n%s", err, said)
			}
			for twins := range slices.Chunk(runs, 2) {
				for i, node := range twins[0].Nodes {
					theirs := twins[1].Nodes[i]
					if node.Counters != theirs.Counters || node.TableEntries != theirs.TableEntries {
						t.Errorf("%s counts %+v, and %s %+v", twins[0].Label(), node, twins[1].Label(), theirs)
					}
				}
			}
		})
		t.Run("faults in "+runtime, func(t *testing.T) {
			testenv.NeedRuntime(t, runtime)
			runs, said, err := p.run(t, append(common, "--strategy=careless:mistake=1,careless:mistake=2,careless")...)
			if err == nil || len(runs) != 3 || !runs[0].Faulty || !runs[1].Faulty || runs[2].Partial {
				t.Fatalf("%v, with %d runs\n%s", err, len(runs), said)
			}
			for _, want := range []string{
				`node/strategy/careless.go:14: panic: strategy: parameter absent .*at router n1\)`,
				`node/strategy/careless.go:33: panic: assignment to entry in nil map \(in OnData, at router n2, for the request /cachenet/n1/\d+\)`,
				`the first Data is at n3`,
			} {
				if !regexp.MustCompile(want).MatchString(said + runs[0].Error) {
					t.Errorf("this lacks %s:\n%s", want, said)
				}
			}
		})
	}
}

func interruptLoop(t *testing.T, p programs) {
	if goruntime.GOOS == "windows" {
		t.Skip("a process cannot be sent Ctrl-C")
	}
	cmd := p.command(filepath.Join(t.TempDir(), "out"), "--runtime=sim", "--topo=line:nodes=3",
		"--strategy=careless:mistake=3")
	var said strings.Builder
	cmd.Stderr = &said
	printed, err := cmd.StdoutPipe()
	must(t, errors.Join(err, cmd.Start()))
	_, err = printed.Read(make([]byte, 1)) // the hook has begun
	must(t, errors.Join(err, cmd.Process.Signal(os.Interrupt)))
	endlessLoop := regexp.MustCompile(`careless.go:3[56]: endless loop.*in OnData`)
	if err := cmd.Wait(); err == nil || !endlessLoop.MatchString(said.String()) {
		t.Errorf("%v\n%s", err, &said)
	}
}
