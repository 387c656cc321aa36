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
	"github.com/cachenet/cachenet/orchestrator/internal/define/experiment"
	"github.com/cachenet/cachenet/orchestrator/internal/define/topology"
	"github.com/cachenet/cachenet/orchestrator/internal/files/output"
	"github.com/cachenet/cachenet/orchestrator/internal/run/sweep"
)

const (
	// partBytes is under the 500 KB that a config holds in Docker 20.10.
	partBytes = 480 << 10
	// Every manager keeps all configs in memory and in its Raft log.
	mostInputBytes = 64 << 20

	// Where a job finds its configs, and where it puts its inputs together again.
	configsDir = "/job"
	orderName  = "order"
	inputsDir  = "/inputs"
)

// order is what a job is to do.
type order struct {
	// Settings name the inputs by their paths within inputsDir.
	Settings experiment.Settings
	Inputs   []input
}

// input is a file, compressed and cut into configs.
type input struct {
	Path  string
	Parts []string // the configs' names, in order
}

// Cargo is the files that a sweep's jobs read.
type Cargo struct {
	inputs map[string]input // by the user's path
	parts  map[string][]byte
	room   int
}

// Pack reads the inputs of jobs. Every error is a fault in the input.
func Pack(jobs []sweep.Job) (*Cargo, error) {
	c := &Cargo{inputs: map[string]input{}, parts: map[string][]byte{}, room: mostInputBytes}
	for _, job := range jobs {
		if job.Runtime == "docker" {
			return nil, job.Blame("runtime", errors.New("a Swarm job cannot wire other containers; with --swarm use netns, whose routers are the same processes, or sim"))
		}
		if file := topologyFile(job.Topo); file != "" {
			if err := c.add(file); err != nil {
				return nil, job.Blame("topo", err)
			}
		}
		for _, file := range job.DataFiles() {
			if err := c.add(*file.Path); err != nil {
				return nil, job.Blame(file.Setting, err)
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

func (c *Cargo) add(file string) error {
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
	// The file keeps its name, from which its format may be told.
	in := input{Path: path.Join(strconv.Itoa(len(c.inputs)), filepath.Base(file))}
	for part := range slices.Chunk(packed, partBytes) {
		name := "input-" + strconv.Itoa(len(c.parts))
		c.parts[name], in.Parts = part, append(in.Parts, name)
	}
	c.inputs[file] = in
	return nil
}

var errNoRoom = errors.New("no room")

// boundedBuffer stops a file that is far too large long before its end.
type boundedBuffer struct {
	held []byte
	room int
}

func (b *boundedBuffer) Write(p []byte) (int, error) {
	if len(b.held)+len(p) > b.room {
		return 0, errNoRoom
	}
	b.held = append(b.held, p...)
	return len(p), nil
}

// compress returns what fill writes, compressed, or errNoRoom.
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
	if errors.Is(err, errNoRoom) {
		return nil, fmt.Errorf("with %s the sweep's inputs pass %d MiB compressed, the most that a swarm is given; use a part of it, or run without --swarm", name, mostInputBytes>>20)
	}
	return packed, err
}

// orderFor describes a job to the worker that makes it.
func (c *Cargo) orderFor(job sweep.Job) order {
	o := order{Settings: job.Settings}
	if file := topologyFile(job.Topo); file != "" {
		o.Settings.Topo, o.Inputs = c.inputs[file].Path+job.Topo[len(file):], append(o.Inputs, c.inputs[file])
	}
	for _, file := range o.Settings.DataFiles() {
		*file.Path, o.Inputs = c.inputs[*file.Path].Path, append(o.Inputs, c.inputs[*file.Path])
	}
	return o
}

// unpack puts the file together in dir, from the configs in another folder.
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

func (o order) parts() (names []string) {
	for _, in := range o.Inputs {
		names = append(names, in.Parts...)
	}
	return names
}
