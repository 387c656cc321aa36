//go:build unix

package topology

import (
	"crypto/sha256"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/cachenet/cachenet/internal/testenv"
)

// fetchData runs a copy of scripts/fetch-data in which 7018.r0.cch has the checksum of "a b\n",
// against a local server that answers with served, or with 404 if that is empty.
func fetchData(t *testing.T, dir, served string, args ...string) (output string, status int) {
	t.Helper()
	if _, err := exec.LookPath("curl"); err != nil {
		testenv.Missing(t, "curl is not installed")
	}
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if served == "" || !strings.HasSuffix(r.URL.Path, "/resources/topologies/7018.r0.cch") {
			w.WriteHeader(http.StatusNotFound)
		}
		_, _ = w.Write([]byte(served))
	}))
	defer server.Close()
	script, err := os.ReadFile(filepath.Join(testenv.Root(t), "scripts", "fetch-data"))
	if err != nil {
		t.Fatal(err)
	}
	entry := fmt.Sprintf("7018.r0.cch %x", sha256.Sum256([]byte("a b\n")))
	text := regexp.MustCompile(`7018.r0.cch [0-9a-f]{64}`).ReplaceAllString(string(script), entry)
	args = append([]string{"-c", text, "fetch-data", "--from", server.URL}, args...)
	cmd := exec.CommandContext(t.Context(), "sh", args...)
	cmd.Dir = dir
	cmd.Env = []string{"PATH=" + os.Getenv("PATH")} // without any proxy
	out, _ := cmd.CombinedOutput()
	return string(out), cmd.ProcessState.ExitCode()
}

func TestFetchData(t *testing.T) {
	for _, c := range []struct {
		name, present, served, arg string
		status                     int
		says, leaves               string
	}{
		{"download", "", "a b\n", "7018.r0.cch", 0, "Cite: Spring", "a b\n"},
		{"already there", "a b\n", "", "7018.r0.cch", 0, "have", "a b\n"},
		{"wrong checksum", "", "a c\n", "7018.r0.cch", 1, "does not have the SHA-256", ""},
		{"not found", "", "", "7018.r0.cch", 1, "could not download", ""},
		{"one of a set fails", "", "a b\n", "rocketfuel", 1, "3967/latencies.intra", "a b\n"},
		{"the user's own file", "mine", "a b\n", "7018.r0.cch", 1, "move it away", "mine"},
		{"unknown name", "", "a b\n", "7018", 2, "no set, file or option", ""},
	} {
		t.Run(c.name, func(t *testing.T) {
			dir := t.TempDir()
			path := filepath.Join(dir, "data", "7018.r0.cch")
			if c.present != "" {
				if err := os.Mkdir(filepath.Dir(path), 0o700); err != nil {
					t.Fatal(err)
				}
				if err := os.WriteFile(path, []byte(c.present), 0o600); err != nil {
					t.Fatal(err)
				}
			}
			output, status := fetchData(t, dir, c.served, c.arg)
			content, _ := os.ReadFile(path)
			files, _ := os.ReadDir(filepath.Dir(path))
			leftAsExpected := string(content) == c.leaves && len(files) == min(1, len(c.leaves))
			if status != c.status || !strings.Contains(output, c.says) || !leftAsExpected {
				t.Errorf("exit %d, content %q, files %v, output:\n%s", status, content, files, output)
			}
		})
	}
}

func TestFetchDataKnowsThePublicFiles(t *testing.T) {
	paths, _ := filepath.Glob(testenv.SharedData(t, "topologies", "*"))
	script, err := os.ReadFile(filepath.Join(testenv.Root(t), "scripts", "fetch-data"))
	if err != nil || len(paths) == 0 {
		t.Fatal(err, paths)
	}
	for _, path := range paths {
		// The copy of CAIDA's file has been compressed, so its checksum is not the source's.
		name := filepath.Base(path)
		if name != caidaFile && !strings.Contains(string(script), " "+name+" "+load(t, path).SHA256+" ") {
			t.Errorf("%s is missing, or has another checksum", name)
		}
	}
}
