package console

import (
	"fmt"
	"io"
	"os"
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"github.com/cachenet/cachenet/orchestrator/internal/run/sweep"
	"github.com/cachenet/cachenet/orchestrator/internal/score/results"
)

const (
	redrawEvery = 100 * time.Millisecond
	// A log gets a line for each run of a short sweep, and for a long one, one in so long.
	shortSweep = 20
	logEvery   = 5 * time.Second
)

// Progress shows the runs done and the time left: as a bar on a terminal, and otherwise as lines.
type Progress struct {
	mu              sync.Mutex
	out             io.Writer
	bar             *progressbar.ProgressBar // nil off a terminal
	runs, runsDone  int
	requests, ended int64
	started, shown  time.Time
}

// NewProgress starts showing the progress of jobs.
func NewProgress(out io.Writer, jobs []sweep.Job) *Progress {
	p := &Progress{out: out, runs: len(jobs), started: time.Now()}
	for _, job := range jobs {
		p.requests += job.Warmup + job.Requests
	}
	if file, ok := Raw(out).(*os.File); ok && term.IsTerminal(int(file.Fd())) && p.requests > 0 {
		p.bar = progressbar.NewOptions64(p.requests,
			progressbar.OptionSetWriter(file), progressbar.OptionSetWidth(30), progressbar.OptionSetPredictTime(false),
			progressbar.OptionSetElapsedTime(false), progressbar.OptionShowDescriptionAtLineEnd(),
			progressbar.OptionClearOnFinish(),
			progressbar.OptionSetDescription("starting"), progressbar.OptionSetRenderBlankState(true))
	}
	return p
}

func (p *Progress) status() string {
	status := fmt.Sprintf("%d of %d runs done", p.runsDone, p.runs)
	if p.ended > 0 && p.ended < p.requests {
		left := time.Duration(float64(time.Since(p.started)) * float64(p.requests-p.ended) / float64(p.ended))
		status += fmt.Sprintf(", %s left", left.Round(time.Second))
	}
	return status
}

// Advanced counts requests that have ended.
func (p *Progress) Advanced(requests int64) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.ended += requests
	if p.bar != nil && time.Since(p.shown) > redrawEvery {
		p.shown = time.Now()
		p.bar.Describe(p.status())
		_ = p.bar.Set64(min(p.ended, p.requests-1)) // a bar that cannot be drawn stops nothing
	}
}

// Finished counts a run.
func (p *Progress) Finished(run *results.Run) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if run.Partial {
		return
	}
	p.runsDone++
	if p.bar == nil && (p.runs <= shortSweep || time.Since(p.shown) > logEvery || p.runsDone == p.runs) {
		p.shown = time.Now()
		fmt.Fprintf(p.out, "%s (%s)\n", p.status(), run.Label())
	}
}

// Notify prints a line above the bar.
func (p *Progress) Notify(message string) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.clear()
	fmt.Fprintln(p.out, "note:", message)
}

// Close removes the bar.
func (p *Progress) Close() {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.clear()
}

func (p *Progress) clear() {
	if p.bar != nil {
		_ = p.bar.Clear()
	}
}
