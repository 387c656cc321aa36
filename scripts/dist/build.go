package main

import (
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
)

// file is one file of a package, or a package itself.
type file struct {
	name       string // with forward slashes
	content    []byte
	executable bool
}

// under puts files into a folder.
func under(dir string, files ...file) []file {
	files = slices.Clone(files)
	for i := range files {
		files[i].name = path.Join(dir, files[i].name)
	}
	return files
}

type builder struct {
	version, scratch string
	docs, manuals    []file
	bash, zsh, fish  file
}

// programs builds for one system. The router runs on Linux alone.
func (b *builder) programs(system, arch string) (dir string, files []file, err error) {
	dir = filepath.Join(b.scratch, system+"-"+arch)
	args := []string{
		"build", "-trimpath", "-buildvcs=false", "-o", dir + string(filepath.Separator),
		"-ldflags", "-s -w -X github.com/cachenet/cachenet/internal/version.Version=" + b.version,
		"./orchestrator/cmd/cachenet",
	}
	if system == "linux" {
		args = append(args, "./node/cmd/cachenet-node")
	}
	build := exec.Command("go", args...)
	build.Env = append(os.Environ(), "CGO_ENABLED=0", "GOOS="+system, "GOARCH="+arch)
	build.Stderr = os.Stderr
	if err := build.Run(); err != nil {
		return "", nil, fmt.Errorf("go build: %w", err)
	}
	files, err = readTree(os.DirFS(dir), ".")
	for i := range files {
		files[i].executable = true
	}
	return dir, files, err
}

func readTree(root fs.FS, tops ...string) (files []file, err error) {
	for _, top := range tops {
		err := fs.WalkDir(root, top, func(name string, entry fs.DirEntry, err error) error {
			if err != nil || entry.IsDir() || path.Ext(name) == ".go" {
				return err
			}
			content, err := fs.ReadFile(root, name)
			isScript := strings.HasPrefix(string(content), "#!")
			files = append(files, file{name: name, content: content, executable: isScript})
			return err
		})
		if err != nil {
			return nil, err
		}
	}
	return files, nil
}

// teachingDir holds the handouts' answers. It is left out of the packages, which students are given.
const teachingDir = "docs/teaching/"

// gatherExtras collects the docs, the playground, the manuals and the shell completions.
// The last two are written by a cachenet built for this machine.
func (b *builder) gatherExtras() error {
	dir, _, err := b.programs(runtime.GOOS, runtime.GOARCH)
	if err != nil {
		return err
	}
	cachenet, manuals := filepath.Join(dir, "cachenet"), filepath.Join(b.scratch, "man")
	if err := os.Mkdir(manuals, 0o700); err != nil {
		return err
	}
	if output, err := exec.Command(cachenet, "manual", manuals).CombinedOutput(); err != nil {
		return fmt.Errorf("writing the manuals: %w: %s", err, output)
	}
	b.bash.name = "cachenet"
	b.zsh.name = "_cachenet"
	b.fish.name = "cachenet.fish"
	for shell, script := range map[string]*file{"bash": &b.bash, "zsh": &b.zsh, "fish": &b.fish} {
		script.content, err = exec.Command(cachenet, "completion", shell).Output()
		if err != nil {
			return fmt.Errorf("writing the completion for %s: %w", shell, err)
		}
	}
	b.manuals, err = readTree(os.DirFS(manuals), ".")
	if err != nil {
		return err
	}
	playground, err := b.playground()
	if err != nil {
		return err
	}
	docs, err := readTree(os.DirFS("."),
		"README.md", "CITATION.cff", "docs", "experiments", "topologies", "scripts/fetch-data")
	docs = slices.DeleteFunc(docs, func(f file) bool { return strings.HasPrefix(f.name, teachingDir) })
	b.docs = append(docs, playground)
	return err
}

func (b *builder) playground() (page file, err error) {
	page.name = "playground.html"
	out := filepath.Join(b.scratch, page.name)
	cmd := exec.Command("go", "run", "./orchestrator/cmd/playground", "-version", b.version, "-out", out)
	if output, err := cmd.CombinedOutput(); err != nil {
		return page, fmt.Errorf("building the playground: %w: %s", err, output)
	}
	page.content, err = os.ReadFile(out)
	return page, err
}

// pack makes the archive for one system and, for Linux, the Debian package.
func (b *builder) pack(system, arch string) ([]file, error) {
	_, programs, err := b.programs(system, arch)
	if err != nil {
		return nil, err
	}
	name := fmt.Sprintf("cachenet-%s-%s-%s", b.version, system, arch)
	if system == "windows" {
		archive, err := zipped(under(name, slices.Concat(programs, b.docs)...))
		return []file{{name: name + ".zip", content: archive}}, err
	}
	files := slices.Concat(programs, b.docs, under("man", b.manuals...), under("completions", b.bash, b.zsh, b.fish))
	archive, err := tarred(under(name, files...))
	if err != nil || system != "linux" {
		return []file{{name: name + ".tar.gz", content: archive}}, err
	}
	deb, err := b.deb(arch, programs)
	return []file{{name: name + ".tar.gz", content: archive}, deb}, err
}
