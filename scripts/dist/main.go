// Command dist makes the release archives, the Debian packages and their checksums.
// It is run from the repository's root, by `make dist`, and needs only Go.
package main

import (
	"crypto/sha256"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strings"
)

const defaultTargets = "linux/amd64,linux/arm64,darwin/amd64,darwin/arm64,windows/amd64,windows/arm64"

func main() {
	version := flag.String("version", "devel", "the version to build")
	out := flag.String("out", "dist", "the folder to write to")
	targets := flag.String("targets", defaultTargets, "the systems to build for")
	flag.Parse()
	if err := release(*version, *out, strings.Split(*targets, ",")); err != nil {
		fmt.Fprintln(os.Stderr, "dist:", err)
		os.Exit(1)
	}
}

func release(version, out string, targets []string) error {
	scratch, err := os.MkdirTemp("", "cachenet-dist-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)
	b := builder{version: version, scratch: scratch}
	if err := b.gatherExtras(); err != nil {
		return err
	}
	var made []file
	for _, target := range targets {
		system, arch, _ := strings.Cut(target, "/")
		packages, err := b.pack(system, arch)
		if err != nil {
			return fmt.Errorf("%s: %w", target, err)
		}
		made = append(made, packages...)
	}
	sums := file{name: "SHA256SUMS"}
	for _, f := range made {
		sums.content = fmt.Appendf(sums.content, "%x  %s\n", sha256.Sum256(f.content), f.name)
	}
	if err := os.MkdirAll(out, 0o777); err != nil {
		return err
	}
	for _, f := range append(made, sums) {
		fmt.Println(filepath.Join(out, f.name))
		if err := os.WriteFile(filepath.Join(out, f.name), f.content, 0o666); err != nil {
			return err
		}
	}
	return nil
}
