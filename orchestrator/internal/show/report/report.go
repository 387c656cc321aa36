// Package report makes report.html and its plots from saved results.
package report

import (
	"bytes"
	"embed"
	"errors"
	"fmt"
	"html/template"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/cachenet/cachenet/orchestrator/internal/files/output"
	"github.com/cachenet/cachenet/orchestrator/internal/score/results"
)

// FileName is the report's name in its folder.
const FileName = "report.html"

// signature stands near the top of page.html.
const signature = `<meta name="generator" content="cachenet">`

//go:embed page.html page.css page.js
var assets embed.FS

// Source is one folder of results. It has a run at least.
type Source struct {
	Name string
	File *results.File
	// Joined says that File was put together from shards just now, and ownFolder that Name is the folder
	// that they are in.
	Joined, ownFolder bool
}

// Write puts the report of the sources into dir, and its plots into dir/plots.
func Write(dir string, sources ...Source) (err error) {
	defer catch(&err)
	layout, err := template.ParseFS(assets, "page.html", "page.css", "page.js")
	if err != nil {
		return err
	}
	p := buildPage(sources)
	compact := results.IsCompact(dir)
	for _, f := range p.figures {
		f.OnlyPDF = compact
	}
	if err := renderAll(p.figures); err != nil {
		return err
	}
	var html strings.Builder
	if err := layout.Execute(&html, p); err != nil {
		return err
	}
	err = output.Write(filepath.Join(dir, FileName), func(w io.Writer) error {
		// A checkout on Windows may have given the template CRLF.
		_, err := io.WriteString(w, output.Printable(strings.ReplaceAll(html.String(), "\r\n", "\n")))
		return err
	})
	if err != nil {
		return err
	}
	return errors.Join(saveRanking(dir, p.ranked), savePlots(filepath.Join(dir, plotsName), p.figures))
}

// catch turns a panic into an error: gonum/plot panics on what it cannot draw, and the caller still
// has to tell the user that the results are safe.
func catch(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("cannot draw the report: %v", cause)
	}
}

// CheckReplaceable refuses a folder whose report.html is somebody else's.
func CheckReplaceable(dir string) error {
	path := filepath.Join(dir, FileName)
	if text, err := os.ReadFile(path); err == nil && !bytes.Contains(text, []byte(signature)) {
		return fmt.Errorf("%s was not written by cachenet; move it, or give another --out", path)
	}
	return nil
}
