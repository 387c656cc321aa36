package report

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"html/template"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"strconv"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/cachenet/cachenet/orchestrator/internal/files/output"
	"github.com/cachenet/cachenet/orchestrator/internal/show/report/sheet"
)

const (
	plotsName = "plots"
	// ledgerName lists the files that the last report made, with their hashes, as sha256sum does.
	ledgerName = ".made-by-cachenet"
)

// figure is a drawing in the page, and a pair of files beside it.
type figure struct {
	Name, Caption string
	SVG           template.HTML // sheet escapes all text
	Wide          bool
	OnlyPDF       bool // has no SVG file, which would repeat the page

	lay func() *sheet.Sheet
	pdf []byte
}

func (b *builder) figure(lay func() *sheet.Sheet, caption string, nameParts ...string) *figure {
	f := &figure{Name: b.names.take(nameParts...), Caption: caption, lay: lay}
	b.figures = append(b.figures, f)
	return f
}

// fileNames makes names that mean nothing to any file system, shell, URL or LaTeX.
type fileNames map[string]bool

var notInNames = regexp.MustCompile(`[^a-z0-9_]+`)

func (taken fileNames) take(parts ...string) string {
	const longestPart = 48
	var kept []string
	for _, part := range parts {
		part = notInNames.ReplaceAllString(strings.ToLower(part), "-")
		part = strings.Trim(part[:min(len(part), longestPart)], "-")
		if part != "" {
			kept = append(kept, part)
		}
	}
	name := strings.Join(kept, "-")
	for n := 2; taken[name]; n++ {
		name = strings.Join(kept, "-") + "-" + strconv.Itoa(n)
	}
	taken[name] = true
	return name
}

func (f *figure) render() (err error) {
	defer catch(&err)
	const narrow = 300
	s := f.lay()
	svg, err := s.SVG()
	if err != nil {
		return err
	}
	f.SVG, f.Wide = template.HTML(svg), s.Width > narrow
	f.pdf, err = s.PDF()
	return err
}

func renderAll(figures []*figure) error {
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for _, f := range figures {
		group.Go(f.render)
	}
	return group.Wait()
}

// savePlots writes the figures' files, and removes those of an earlier report that nobody has changed.
func savePlots(dir string, figures []*figure) error {
	const atOnce = 8 // each waits for the disk
	if err := output.MakeFolder(dir); err != nil {
		return err
	}
	earlier, _ := os.ReadFile(filepath.Join(dir, ledgerName))
	var ledger []byte
	var group errgroup.Group
	group.SetLimit(atOnce)
	current := map[string]bool{}
	save := func(name string, content []byte) {
		current[name] = true
		ledger = append(ledger, ledgerLine(name, content)...)
		group.Go(func() error { return writeFile(filepath.Join(dir, name), content) })
	}
	for _, f := range figures {
		if !f.OnlyPDF {
			save(f.Name+".svg", []byte(f.SVG))
		}
		save(f.Name+".pdf", f.pdf)
	}
	err := group.Wait()
	for line := range bytes.Lines(earlier) {
		_, name, _ := strings.Cut(strings.TrimSpace(string(line)), "  ")
		if path := filepath.Join(dir, name); plotFile.MatchString(name) && !current[name] {
			if content, readErr := os.ReadFile(path); readErr == nil && ledgerLine(name, content) == string(line) {
				err = errors.Join(err, os.Remove(path))
			}
		}
	}
	return errors.Join(err, writeFile(filepath.Join(dir, ledgerName), ledger))
}

var plotFile = regexp.MustCompile(`^[a-z0-9_-]+\.(svg|pdf)$`)

func ledgerLine(name string, content []byte) string {
	return fmt.Sprintf("%x  %s\n", sha256.Sum256(content), name)
}

func writeFile(path string, content []byte) error {
	return output.Write(path, func(w io.Writer) error {
		_, err := w.Write(content)
		return err
	})
}
