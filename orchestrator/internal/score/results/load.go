package results

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/cachenet/cachenet/orchestrator/internal/files/input"
)

// Load reads a results folder, or its results.json, with the runs that an unfinished sweep left there.
func Load(dir string) (*File, error) {
	if info, err := os.Stat(dir); err == nil && !info.IsDir() {
		return readFile(dir)
	}
	paths, err := filesIn(dir)
	if err != nil {
		return nil, err
	}
	if len(paths) == 0 {
		return nil, &input.Error{
			File: dir, Cause: "it holds no " + fileName, Cure: "give a folder that `cachenet run` wrote",
		}
	}
	return readSweep(paths)
}

// AreIn reports whether a folder holds results, finished or not.
func AreIn(dir string) bool {
	paths, _ := filesIn(dir)
	return len(paths) > 0
}

func filesIn(dir string) (paths []string, err error) {
	for _, name := range finishedNames {
		if _, err := os.Stat(filepath.Join(dir, name)); err == nil {
			paths = append(paths, filepath.Join(dir, name))
		}
	}
	entries, err := os.ReadDir(filepath.Join(dir, journalName))
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	for _, entry := range entries {
		if strings.HasSuffix(entry.Name(), ".json") {
			paths = append(paths, filepath.Join(dir, journalName, entry.Name()))
		}
	}
	return paths, nil
}

// readSweep reads the files of one sweep. The last one says what the sweep is, and which runs are superseded.
func readSweep(paths []string) (last *File, err error) {
	var runs []*Run
	for _, path := range paths {
		if last, err = readFile(path); err != nil {
			return nil, err
		}
		runs = Merge(runs, slices.Concat(last.Superseded, last.Runs)...)
	}
	superseded := map[string]bool{}
	for _, id := range last.SupersededIDs {
		superseded[id] = true
	}
	for _, run := range last.Superseded {
		superseded[run.ID] = true
	}
	last.Runs = nil
	last.Superseded = nil
	last.SupersededIDs = nil
	for _, run := range runs {
		if superseded[run.ID] {
			last.Superseded = append(last.Superseded, run)
		} else {
			last.Runs = append(last.Runs, run)
		}
	}
	return last, nil
}

// Merge adds runs, each in place of an earlier attempt with its ID.
func Merge(runs []*Run, more ...*Run) []*Run {
	at := make(map[string]int, len(runs))
	for i, run := range runs {
		at[run.ID] = i
	}
	for _, run := range more {
		if i, again := at[run.ID]; again {
			runs[i] = run
		} else {
			at[run.ID] = len(runs)
			runs = append(runs, run)
		}
	}
	return runs
}

func readFile(path string) (*File, error) {
	opened, err := input.Open(path)
	if err != nil {
		return nil, err
	}
	defer opened.Close()
	return decode(path, opened.Text())
}

// Parse reads the text of a results.json.
func Parse(path string, text []byte) (*File, error) {
	return decode(path, bufio.NewReader(bytes.NewReader(text)))
}

// opening is how results.json begins, even once a tool has sorted its keys.
var opening = regexp.MustCompile(`^\s*\{\s*"(format|title|partial|experiments|claims|rank_by|shards|metrics|runs|superseded)"`)

// decode gives up at the first byte that cannot belong, so a large file of another kind is refused at once.
func decode(path string, text *bufio.Reader) (*File, error) {
	fault := func(line int, cause string) error {
		return &input.Error{File: path, Line: line, Cause: cause, Cure: "give a results.json as cachenet wrote it"}
	}
	if head, _ := text.Peek(1024); !opening.Match(head) { // decoding would repeat any error
		return nil, fault(1, "it does not begin as results do, and has no format number")
	}
	var file File
	var lines lineEnds
	decoder := json.NewDecoder(io.TeeReader(text, &lines))
	err := decoder.Decode(&file)
	if err == nil && decoder.More() {
		return nil, fault(lines.at(decoder.InputOffset()), "more follows the results")
	}
	switch _, unreadable := errors.AsType[*input.Error](err); {
	case unreadable:
		return nil, err
	case file.Format > Format:
		cause := fmt.Sprintf("it has format %d, and this cachenet reads up to %d", file.Format, Format)
		return nil, &input.Error{File: path, Cause: cause, Cure: "update cachenet"}
	case errors.Is(err, io.ErrUnexpectedEOF):
		return nil, fault(lines.at(lines.size), "unexpected end of the file")
	case err != nil:
		return nil, fault(lines.at(offsetOf(err)), err.Error())
	case file.Format < 1:
		return nil, fault(0, "it has no format number")
	}
	if file.Shards != nil && !file.Shards.valid() {
		return nil, fault(0, "its shards are not of one sweep")
	}
	for i, run := range slices.Concat(file.Runs, file.Superseded) {
		misfits := func(n Node) bool { return !n.History.fits(len(run.Timeline)) }
		if run == nil || slices.ContainsFunc(run.Nodes, misfits) {
			return nil, fault(0, fmt.Sprintf("run %d is incomplete", i+1))
		}
		run.ID = cmp.Or(run.ID, run.identify(nil))
	}
	return &file, nil
}

func (h *History) fits(points int) bool {
	if h == nil {
		return true
	}
	bytesFit := h.StoredBytes == nil || len(h.StoredBytes) == points
	return len(h.Hits) == points && len(h.Stored) == points && len(h.Pending) == points && bytesFit
}

// lineEnds notes where the lines that are written to it end.
type lineEnds struct {
	ends []int64
	size int64
}

func (l *lineEnds) Write(text []byte) (int, error) {
	for line := range bytes.Lines(text) {
		l.size += int64(len(line))
		if line[len(line)-1] == '\n' {
			l.ends = append(l.ends, l.size)
		}
	}
	return len(text), nil
}

func (l *lineEnds) at(offset int64) int {
	before, _ := slices.BinarySearch(l.ends, offset+1)
	return 1 + before
}

func offsetOf(err error) int64 {
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return syntax.Offset
	}
	if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return mismatch.Offset
	}
	return 0
}
