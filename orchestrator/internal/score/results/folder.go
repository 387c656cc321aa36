package results

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/cachenet/cachenet/orchestrator/internal/files/output"
)

const (
	fileName = "results.json"
	// journalName is the folder that holds each finished run until results.json has them all.
	journalName = "unfinished"
)

// finishedNames are the names that a finished sweep's file may have: compressed, and plain.
var finishedNames = []string{fileName + ".zst", fileName}

// Existing says what to do with results that are already in the folder.
type Existing int

// The choices.
const (
	Refuse Existing = iota
	Resume
	Overwrite
)

// Folder saves a sweep's runs as they finish.
type Folder struct {
	Dir string
	// File holds the runs so far. Earlier is what a Resume found, or nil; the caller takes up its runs.
	File    File
	Earlier *File
	// Compact has Finish compress results.json, and leave out the CSV files that only repeat its routers,
	// links and timelines.
	Compact bool
	saved   int
	created bool
	unlock  func()
}

// OpenFolder claims dir for the runs under heading. Without a dir, it makes a new one under results/.
func OpenFolder(dir string, heading File, existing Existing) (f *Folder, err error) {
	f = &Folder{Dir: dir, File: heading}
	f.File.Format, f.File.Runs = Format, []*Run{}
	if dir == "" {
		f.created = true
		f.Dir, err = output.NewFolder(filepath.Join("results", time.Now().Format("20060102-150405")))
	} else {
		_, absent := os.Stat(dir)
		f.created, err = absent != nil, output.MakeFolder(dir)
	}
	if err != nil {
		return nil, fmt.Errorf("%w; give --out a folder that you may write to", err)
	}
	if f.unlock, err = output.Lock(f.Dir); err != nil {
		return nil, err
	}
	f.removeLeftovers()
	if err = f.handleExisting(existing); err == nil {
		err = output.MakeFolder(filepath.Join(f.Dir, journalName))
	}
	if err != nil {
		f.unlock()
		return nil, err
	}
	return f, nil
}

// removeLeftovers removes the half-written files of a process that was killed. The folder is locked, so none is in use.
func (f *Folder) removeLeftovers() {
	for _, inner := range []string{".", journalName, "plots"} {
		output.RemoveTemporaries(filepath.Join(f.Dir, inner))
	}
}

func (f *Folder) handleExisting(existing Existing) (err error) {
	journal, _ := os.ReadDir(filepath.Join(f.Dir, journalName))
	journal = slices.DeleteFunc(journal, func(entry fs.DirEntry) bool { return filepath.Ext(entry.Name()) != ".json" })
	f.saved = len(journal)
	saved := len(journal) > 0 || slices.ContainsFunc(finishedNames, f.holds)
	holdsTable := slices.ContainsFunc(tables, func(t table) bool { return f.holds(t.name) })
	clashes := saved || f.holds("report.html") || holdsTable
	switch {
	case existing == Overwrite:
		// results.json stays until there is a new one, but must not be taken up again after a crash.
		f.saved = 0
		return errors.Join(f.removeJournal(), f.renameWhole("", ".old"))
	case existing == Resume && saved:
		if f.Earlier, err = Load(f.Dir); err == nil && f.File.Shards != nil && !f.File.Shards.sameAs(f.Earlier.Shards) {
			return fmt.Errorf("%s holds other runs than this shard's; give each shard an --out of its own", f.Dir)
		}
		return err
	case clashes && f.File.IsShard():
		return fmt.Errorf("%s already holds results; give each shard an --out of its own, or add --resume to continue this one", f.Dir)
	case clashes:
		return fmt.Errorf("%s already holds results; add --resume to continue them or --overwrite to replace them, or give another --out", f.Dir)
	}
	return nil
}

func (f *Folder) renameWhole(from, to string) (err error) {
	for _, name := range finishedNames {
		err = errors.Join(err, ignoreMissing(os.Rename(filepath.Join(f.Dir, name+from), filepath.Join(f.Dir, name+to))))
	}
	return err
}

func ignoreMissing(err error) error {
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	return err
}

func (f *Folder) holds(name string) bool {
	_, err := os.Lstat(filepath.Join(f.Dir, name))
	return err == nil
}

// Save puts one run on the disk, whole or not at all.
func (f *Folder) Save(run *Run) error {
	f.File.Runs = Merge(f.File.Runs, run)
	alone := f.File
	alone.Partial = true
	alone.Runs = []*Run{run}
	alone.Superseded = nil
	for _, old := range f.File.Superseded {
		alone.SupersededIDs = append(alone.SupersededIDs, old.ID)
	}
	f.saved++
	return output.Write(filepath.Join(f.Dir, journalName, fmt.Sprintf("%06d-%s.json", f.saved, run.ID)), alone.Encode)
}

// Finish writes results.json and the CSV files.
func (f *Folder) Finish() error {
	name, encode, written := fileName, f.File.Encode, tables
	if f.Compact {
		name = finishedNames[0]
		encode = f.File.compress
		written = tables[:1]
	}
	if err := output.Write(filepath.Join(f.Dir, name), encode); err != nil {
		return err
	}
	forms := []string{finishedNames[0], finishedNames[1], finishedNames[0] + ".old", finishedNames[1] + ".old"}
	outdated := slices.DeleteFunc(forms, func(other string) bool { return other == name })
	for _, t := range tables[len(written):] {
		outdated = append(outdated, t.name)
	}
	err := f.removeJournal()
	for _, name := range outdated {
		err = errors.Join(err, ignoreMissing(os.Remove(filepath.Join(f.Dir, name))))
	}
	for _, t := range written {
		if err == nil {
			err = output.Write(filepath.Join(f.Dir, t.name), func(w io.Writer) error { return t.write(w, f.File.Runs) })
		}
	}
	return err
}

// IsCompact reports whether a folder was saved in its compact form.
func IsCompact(dir string) bool {
	_, err := os.Stat(filepath.Join(dir, finishedNames[0]))
	return err == nil
}

// Unpack writes the plain files of a folder that was saved in its compact form.
func Unpack(dir string) error {
	f, err := OpenFolder(dir, File{}, Resume)
	if err != nil {
		return err
	}
	defer f.Close()
	if f.Earlier == nil {
		return fmt.Errorf("%s holds no results of its own to unpack", dir)
	}
	f.File = *f.Earlier
	return f.Finish()
}

// Close lets go of the folder. If nothing was measured, it is left as it was found.
func (f *Folder) Close() {
	f.unlock()
	if len(f.File.Runs) > 0 {
		return
	}
	// Each of these fails, rightly, where there is nothing to undo.
	_ = f.renameWhole(".old", "")
	_ = os.Remove(filepath.Join(f.Dir, journalName))
	if f.created {
		_ = os.Remove(f.Dir)
	}
}

// removeJournal takes only the files that Save writes, in case the folder's name is also the user's.
func (f *Folder) removeJournal() error {
	journal := filepath.Join(f.Dir, journalName)
	entries, _ := os.ReadDir(journal)
	for _, entry := range entries {
		if ours, _ := filepath.Match("[0-9][0-9][0-9][0-9][0-9][0-9]-*.json*", entry.Name()); ours {
			if err := os.Remove(filepath.Join(journal, entry.Name())); err != nil {
				return err
			}
		}
	}
	_ = os.Remove(journal)
	return nil
}
