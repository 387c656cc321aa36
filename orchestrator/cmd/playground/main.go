// Command playground writes a lab's page, and the program behind it, as one HTML file.
// It is run from the repository's root, by `make playground`, and needs only Go.
package main

import (
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

var prebuilt = flag.String("program", "", "the worker as WebAssembly, if it is built already")

func main() {
	version := flag.String("version", "devel", "the version to build")
	out := flag.String("out", "bin/playground.html", "the file to write")
	flag.Parse()
	if err := write(*out, *version); err != nil {
		fmt.Fprintln(os.Stderr, "playground:", err)
		os.Exit(1)
	}
}

func write(out, version string) error {
	program, err := compile(version)
	if err != nil {
		return err
	}
	// wasm_exec.js must come from the Go release that compiled the program.
	goRoot, err := exec.Command("go", "env", "GOROOT").Output()
	if err != nil {
		return fmt.Errorf("go env: %w", err)
	}
	bridge, err := os.ReadFile(filepath.Join(strings.TrimSpace(string(goRoot)), "lib", "wasm", "wasm_exec.js"))
	if err != nil {
		return err
	}
	page, err := assemble(os.DirFS("."), program, string(bridge))
	if err != nil {
		return err
	}
	if err := os.MkdirAll(filepath.Dir(out), 0o777); err != nil {
		return err
	}
	return os.WriteFile(out, []byte(page), 0o666)
}

func compile(version string) ([]byte, error) {
	if *prebuilt != "" {
		return os.ReadFile(*prebuilt)
	}
	scratch, err := os.MkdirTemp("", "cachenet-playground-")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(scratch)
	program := filepath.Join(scratch, "worker.wasm")
	build := exec.Command("go", "build", "-trimpath", "-buildvcs=false", "-o", program,
		"-ldflags", "-s -w -X github.com/cachenet/cachenet/internal/version.Version="+version,
		"./orchestrator/cmd/playground/worker")
	build.Env = append(os.Environ(), "CGO_ENABLED=0", "GOOS=js", "GOARCH=wasm")
	build.Stderr = os.Stderr
	if err := build.Run(); err != nil {
		return nil, fmt.Errorf("go build: %w", err)
	}
	return os.ReadFile(program)
}
