package dockerclient

import (
	"bytes"
	"debug/elf"
	"fmt"
	"io"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
)

// file is a file of an image, with its path there.
type file struct {
	name    string
	content []byte
}

// staticProgram reads a program that needs no other file.
func staticProgram(name, from string) (file, error) {
	content, err := os.ReadFile(from)
	if err != nil {
		return file{}, err
	}
	if loader, err := loaderOf(content); err != nil || loader != "" {
		const format = "%s is not a static Linux program, so it cannot run alone in a container; build it with `make build` or CGO_ENABLED=0"
		return file{}, fmt.Errorf(format, from)
	}
	return file{name, content}, nil
}

// runningProgram reads the program of a process, given by its folder in /proc. If that is linked
// dynamically, as `go build` does wherever there is a C compiler, its loader and libraries follow it.
func runningProgram(name, process string) ([]file, error) {
	content, err := os.ReadFile(path.Join(process, "exe"))
	if err != nil {
		return nil, err
	}
	files := []file{{name, content}}
	loader, err := loaderOf(content)
	if err != nil || loader == "" {
		return files, err
	}
	libraries, err := loadedLibraries(process, loader)
	if err != nil {
		const format = "this program is linked dynamically, and its libraries cannot be put in an image: %w; build it with CGO_ENABLED=0, or use --runtime netns"
		return nil, fmt.Errorf(format, err)
	}
	return append(files, libraries...), nil
}

// loaderOf returns the dynamic loader that a Linux program asks for, or "".
func loaderOf(content []byte) (string, error) {
	program, err := elf.NewFile(bytes.NewReader(content))
	if err != nil {
		return "", err
	}
	for _, segment := range program.Progs {
		if segment.Type == elf.PT_INTERP {
			loader, err := io.ReadAll(segment.Open())
			return strings.TrimRight(string(loader), "\x00"), err
		}
	}
	return "", nil
}

// loadedLibraries reads a process's loader and libraries. It places the libraries in the loader's real
// folder, which the loader searches by default.
func loadedLibraries(process, loader string) ([]file, error) {
	realLoader, err := filepath.EvalSymlinks(loader)
	if err != nil {
		return nil, err
	}
	paths, err := mappedCode(process)
	if err != nil {
		return nil, err
	}
	var files []file
	for _, from := range paths {
		content, err := os.ReadFile(from)
		if err != nil {
			return nil, err
		}
		name := path.Join(path.Dir(realLoader), linkedName(from, content))
		if from == realLoader {
			name = loader
		}
		files = append(files, file{strings.TrimPrefix(name, "/"), content})
	}
	return files, nil
}

// mappedCode returns, in order of name, the files that a process runs code from, other than its program.
func mappedCode(process string) (paths []string, err error) {
	program, err := os.Readlink(path.Join(process, "exe"))
	if err != nil {
		return nil, err
	}
	maps, err := os.ReadFile(path.Join(process, "maps"))
	for line := range strings.Lines(string(maps)) {
		mapping, rest, isFile := strings.Cut(strings.TrimSuffix(line, "\n"), " /")
		if isFile && strings.Contains(mapping, "xp ") && "/"+rest != program {
			paths = append(paths, "/"+rest)
		}
	}
	slices.Sort(paths)
	return slices.Compact(paths), err
}

// linkedName is the name that programs ask for a library by: libz.so.1 for libz.so.1.3.
func linkedName(from string, content []byte) string {
	if library, err := elf.NewFile(bytes.NewReader(content)); err == nil {
		if names, _ := library.DynString(elf.DT_SONAME); len(names) > 0 {
			return names[0]
		}
	}
	return path.Base(from)
}
