package experiment

import (
	"os"
	"strings"

	"github.com/cachenet/cachenet/experiments"
)

// builtInText returns the experiment of this name, unless the user has a file of that name.
func builtInText(name string) (text []byte, ok bool) {
	if info, err := os.Stat(name); err == nil && !info.IsDir() {
		return nil, false
	}
	text, err := experiments.Files.ReadFile(name + ".yaml")
	return text, err == nil
}

// BuiltIn lists the experiments that need no file.
func BuiltIn() (all []Heading) {
	entries, _ := experiments.Files.ReadDir(".") // a test reads them all
	for _, entry := range entries {
		text, _ := experiments.Files.ReadFile(entry.Name())
		if f, err := parseFile(entry.Name(), text); err == nil {
			all = append(all, Heading{Name: strings.TrimSuffix(entry.Name(), ".yaml"), Title: f.Title})
		}
	}
	return all
}
