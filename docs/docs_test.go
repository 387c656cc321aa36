// Package docs tests the manual: its commands run, and its links lead somewhere.
package docs

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/cachenet/cachenet/internal/testenv"
)

func TestMain(m *testing.M) { testenv.Main(m) }

var (
	codeBlock  = regexp.MustCompile("(?ms)^```(\\w*)\n(.*?)^```$")
	link       = regexp.MustCompile(`\]\(([^)#\s]*)(?:#([^)\s]*))?\)`)
	heading    = regexp.MustCompile(`(?m)^#+ (.*)$`)
	notInSlugs = regexp.MustCompile(`[^\pL\pN _-]`)
)

func pages(t *testing.T) (all []string) {
	for _, pattern := range []string{"../*.md", "*.md", "*/*.md"} {
		found, _ := filepath.Glob(pattern)
		if len(found) == 0 {
			t.Fatal("no page matches", pattern)
		}
		all = append(all, found...)
	}
	return all
}

func read(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func TestCommandsRun(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("the commands are for a Unix shell")
	}
	for _, page := range pages(t) {
		script := testenv.Commands(t, page)
		// The lab's own tests run its pages, and check what they say will be seen.
		if script != "" && !strings.HasPrefix(page, "lab") {
			t.Run(filepath.Base(page), func(t *testing.T) { runScript(t, script) })
		}
	}
}

func runScript(t *testing.T, script string) {
	for line := range strings.Lines(script) {
		switch runs := strings.Contains(line, "make emulate") || strings.Contains(line, "cachenet run"); {
		case strings.Contains(line, "docker"):
			testenv.NeedRuntime(t, "docker")
		case runs && !strings.Contains(script, "sim"), strings.HasPrefix(line, "make emulate TOPO=att"):
			testenv.NeedRuntime(t, "netns")
		}
	}
	shell := exec.Command("bash", "-e", "-x", "-o", "pipefail", "-c", script)
	shell.Dir = testenv.Checkout(t)
	shell.Env = append(os.Environ(), "PATH="+testenv.Programs(t)+string(os.PathListSeparator)+os.Getenv("PATH"))
	if said, err := shell.CombinedOutput(); err != nil {
		t.Errorf("%v:\n%s", err, said)
	}
}

func TestLinksLeadSomewhere(t *testing.T) {
	for _, page := range pages(t) {
		for _, match := range link.FindAllStringSubmatch(codeBlock.ReplaceAllString(read(t, page), ""), -1) {
			target, anchor := page, match[2]
			if strings.Contains(match[1], "://") {
				continue
			} else if match[1] != "" {
				target = filepath.Join(filepath.Dir(page), match[1])
			}
			if _, err := os.Stat(target); err != nil {
				t.Errorf("%s: %v", page, err)
			} else if anchor != "" && !slices.Contains(anchors(read(t, target)), anchor) {
				t.Errorf("%s: %s has no heading #%s", page, target, anchor)
			}
		}
	}
}

func anchors(page string) (all []string) {
	for _, match := range heading.FindAllStringSubmatch(page, -1) {
		all = append(all, strings.ReplaceAll(notInSlugs.ReplaceAllString(strings.ToLower(match[1]), ""), " ", "-"))
	}
	return all
}

func TestTheReadmeListsEveryPage(t *testing.T) {
	readme := read(t, "../README.md")
	for _, page := range pages(t) {
		if filepath.Dir(page) == "." && !strings.Contains(readme, "(docs/"+page+")") {
			t.Errorf("README.md has no link to docs/%s", page)
		}
	}
}
