package swarm

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/klauspost/compress/zstd"

	"github.com/cachenet/cachenet/internal/spec"
	"github.com/cachenet/cachenet/orchestrator/internal/define/capability"
	"github.com/cachenet/cachenet/orchestrator/internal/define/experiment"
	"github.com/cachenet/cachenet/orchestrator/internal/define/topology"
	"github.com/cachenet/cachenet/orchestrator/internal/files/output"
	"github.com/cachenet/cachenet/orchestrator/internal/run/sweep"
)

const (
	// partBytes is under the 500 KB that a config holds in Docker 20.10.
	partBytes = 480 << 10
	// Every manager keeps all configs in memory and in its Raft log.
	maxInputBytes = 64 << 20

	// Where a job finds its configs, and where it reassembles its inputs.
	configsDir = "/job"
	specName   = "order"
	inputsDir  = "/inputs"
)

// jobSpec describes the run that a job is to make.
type jobSpec struct {
	// Settings name the inputs by their paths within inputsDir.
	Settings experiment.Settings
	Inputs   []input
}

// input is a file, compressed and cut into configs.
type input struct {
	Path  string
	Parts []string // the configs' names, in order
}

// Inputs is the files that a sweep's jobs read.
type Inputs struct {
	inputs map[string]input // by the user's path
	parts  map[string][]byte
	room   int // bytes left of maxInputBytes
}

// Pack reads and compresses the input files of jobs. Every error is the user's bad input.
func Pack(jobs []sweep.Job) (*Inputs, error) {
	c := &Inputs{inputs: map[string]input{}, parts: map[string][]byte{}, room: maxInputBytes}
	for _, job := range jobs {
		if !capability.Of(job.Runtime).RunsInSwarm {
			const message = "a Swarm job cannot wire other containers; with --swarm use netns, whose routers are the same processes, or sim"
			return nil, job.SettingError("runtime", errors.New(message))
		}
		if file := topologyFile(job.Topo); file != "" {
			if err := c.add(file); err != nil {
				return nil, job.SettingError("topo", err)
			}
		}
		for _, file := range job.DataFiles() {
			if err := c.add(*file.Path); err != nil {
				return nil, job.SettingError(file.Setting, err)
			}
		}
	}
	return c, nil
}

// topologyFile returns the file that a --topo names, or "" for a built-in topology.
func topologyFile(topo string) string {
	name, _ := spec.Split(topo)
	if slices.ContainsFunc(topology.Builtins(), func(b topology.Builtin) bool { return b.Name == name }) {
		return ""
	}
	file, _ := topology.SplitFile(topo)
	return file
}

func (c *Inputs) add(file string) error {
	if _, packed := c.inputs[file]; packed {
		return nil
	}
	if info, err := os.Stat(file); err != nil || !info.Mode().IsRegular() {
		return fmt.Errorf("%s cannot be read a second time, to send it to the swarm; save it as a file", file)
	}
	packed, err := compressFile(file, c.room)
	if err != nil {
		return err
	}
	c.room -= len(packed)
	// The file keeps its name, from which its format may be detected.
	in := input{Path: path.Join(strconv.Itoa(len(c.inputs)), filepath.Base(file))}
	for part := range slices.Chunk(packed, partBytes) {
		name := "input-" + strconv.Itoa(len(c.parts))
		c.parts[name] = part
		in.Parts = append(in.Parts, name)
	}
	c.inputs[file] = in
	return nil
}

var errTooLarge = errors.New("no room")

// boundedBuffer fails as soon as its limit is passed, so that a huge file is not read to its end.
type boundedBuffer struct {
	held []byte
	room int
}

func (b *boundedBuffer) Write(p []byte) (int, error) {
	if len(b.held)+len(p) > b.room {
		return 0, errTooLarge
	}
	b.held = append(b.held, p...)
	return len(p), nil
}

// compress returns what fill writes, compressed, or errTooLarge.
func compress(room int, fill func(io.Writer) error) ([]byte, error) {
	packed := boundedBuffer{room: room}
	w, err := zstd.NewWriter(&packed, zstd.WithZeroFrames(true))
	if err != nil {
		return nil, err
	}
	err = errors.Join(fill(w), w.Close())
	return packed.held, err
}

func compressFile(name string, room int) ([]byte, error) {
	file, err := os.Open(name)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	packed, err := compress(room, func(w io.Writer) error {
		_, err := io.Copy(w, file)
		return err
	})
	if errors.Is(err, errTooLarge) {
		const format = "with %s the sweep's inputs pass %d MiB compressed, the most that a swarm is given; use a part of it, or run without --swarm"
		return nil, fmt.Errorf(format, name, maxInputBytes>>20)
	}
	return packed, err
}

// specFor describes a job to the worker that makes it.
func (c *Inputs) specFor(job sweep.Job) jobSpec {
	js := jobSpec{Settings: job.Settings}
	if file := topologyFile(job.Topo); file != "" {
		js.Settings.Topo = c.inputs[file].Path + job.Topo[len(file):]
		js.Inputs = append(js.Inputs, c.inputs[file])
	}
	for _, file := range js.Settings.DataFiles() {
		in := c.inputs[*file.Path]
		*file.Path = in.Path
		js.Inputs = append(js.Inputs, in)
	}
	return js
}

// unpack reassembles the file in dir, from its parts in the folder configs.
func (in input) unpack(configs, dir string) error {
	var packed []byte
	for _, name := range in.Parts {
		part, err := os.ReadFile(filepath.Join(configs, name))
		if err != nil {
			return err
		}
		packed = append(packed, part...)
	}
	r, err := zstd.NewReader(bytes.NewReader(packed))
	if err != nil {
		return err
	}
	defer r.Close()
	file := filepath.Join(dir, in.Path)
	if err := output.MakeFolder(filepath.Dir(file)); err != nil {
		return err
	}
	return output.Write(file, func(w io.Writer) error {
		_, err := r.WriteTo(w)
		return err
	})
}

func (js jobSpec) parts() (names []string) {
	for _, in := range js.Inputs {
		names = append(names, in.Parts...)
	}
	return names
}
