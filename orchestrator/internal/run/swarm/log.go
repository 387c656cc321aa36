package swarm

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"sync"
	"time"

	"github.com/klauspost/compress/zstd"

	"github.com/cachenet/cachenet/orchestrator/internal/score/results"
)

const (
	// In base64 this stays under the 16 KB at which Docker splits a line.
	linePartBytes = 8 << 10
	// An older engine sends 10 MiB of a log at once, and the rest at a byte a second.
	maxResultBytes = 6 << 20
	// The same limit leaves this room for lines of progress.
	maxProgressLines = 20_000
)

// logLine is one line of a job's standard output, which is its only channel back to the orchestrator.
type logLine struct {
	Ended int64  `json:"ended,omitempty"` // requests so far
	Note  string `json:"note,omitempty"`
	Part  []byte `json:"part,omitempty"` // of the compressed result
	Last  bool   `json:"last,omitempty"`
}

// logWriter writes a job's log. It is a sweep.Observer.
type logWriter struct {
	mu         sync.Mutex
	out        *json.Encoder
	requests   int64 // of the whole run
	ended      int64
	reported   int64
	reportedAt time.Time
}

func (w *logWriter) Advanced(requests int64) {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.ended += requests
	if w.ended-w.reported > w.requests/maxProgressLines && time.Since(w.reportedAt) > time.Second {
		w.reported, w.reportedAt = w.ended, time.Now()
		_ = w.out.Encode(logLine{Ended: w.ended}) // sendResult reports a broken log
	}
}

func (w *logWriter) Notify(message string) {
	w.mu.Lock()
	defer w.mu.Unlock()
	_ = w.out.Encode(logLine{Note: message})
}

func (w *logWriter) sendResult(run *results.Run) error {
	w.mu.Lock()
	defer w.mu.Unlock()
	// A partial file is not indented.
	file := &results.File{Format: results.Format, Partial: true, Runs: []*results.Run{run}}
	packed, err := compress(maxResultBytes, file.Encode)
	if errors.Is(err, errTooLarge) {
		const format = "the result is over %d MiB compressed, the most that a job's log carries; lower --samples"
		return fmt.Errorf(format, maxResultBytes>>20)
	}
	for part := range slices.Chunk(packed, linePartBytes) {
		if err == nil {
			err = w.out.Encode(logLine{Part: part})
		}
	}
	if err != nil {
		return err
	}
	return w.out.Encode(logLine{Last: true})
}

var errNoResult = errors.New("its log ends without a result")

// readLog reads a job's standard output up to its result, and passes on the lines before that.
func readLog(log io.Reader, onLine func(logLine)) (*results.Run, error) {
	var packed []byte
	for lines := bufio.NewScanner(log); lines.Scan() && len(packed) <= maxResultBytes; {
		var line logLine
		switch {
		case json.Unmarshal(lines.Bytes(), &line) != nil:
			// A strategy may print what it likes.
		case line.Last:
			return unpackResult(packed)
		case line.Part != nil:
			packed = append(packed, line.Part...)
		default:
			onLine(line)
		}
	}
	return nil, errNoResult
}

func unpackResult(packed []byte) (*results.Run, error) {
	const maxUnpackedBytes = 1 << 30
	r, err := zstd.NewReader(bytes.NewReader(packed), zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(64<<20))
	if err != nil {
		return nil, err
	}
	defer r.Close()
	text, err := io.ReadAll(io.LimitReader(r, maxUnpackedBytes)) // this checks the frame's checksum
	if err != nil {
		return nil, fmt.Errorf("its result came damaged: %w", err)
	}
	file, err := results.Parse("its result", text)
	if err != nil {
		return nil, err
	}
	if len(file.Runs) != 1 {
		return nil, errNoResult
	}
	return file.Runs[0], nil
}
