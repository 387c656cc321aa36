package child

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"strings"
	"sync"
	"time"

	"github.com/cachenet/cachenet/internal/limit"
	"github.com/cachenet/cachenet/orchestrator/internal/run/nodeprogram"
)

// A task that is cancelled has this long to return what it has measured.
const cancelTimeout = time.Second

// process is a child, as its parent sees it.
type process struct {
	*pipes
	cmd *exec.Cmd
	log log
}

var pool struct {
	sync.Mutex
	available bool
	closed    bool
	idle      []*process
}

// Enable has tasks done in children from now on. The program must call [ServeIfChild] as it starts.
func Enable() { pool.available = true }

// Available reports whether tasks are done in children. They are not in a child itself, or in a browser.
func Available() bool { return pool.available }

// KeepNone ends the children that wait for a task, and from now on each as its task ends.
func KeepNone() {
	pool.Lock()
	defer pool.Unlock()
	pool.closed = true
	for _, p := range pool.idle {
		p.end()
	}
	pool.idle = nil
}

func takeProcess() (*process, error) {
	pool.Lock()
	defer pool.Unlock()
	last := len(pool.idle) - 1
	if last < 0 {
		return startProcess()
	}
	p := pool.idle[last]
	pool.idle = pool.idle[:last]
	return p, nil
}

func putBack(p *process) {
	pool.Lock()
	defer pool.Unlock()
	if pool.closed {
		p.end()
	} else {
		pool.idle = append(pool.idle, p)
	}
}

func startProcess() (*process, error) {
	self, err := nodeprogram.Self()
	if err != nil {
		return nil, err
	}
	theirIn, out, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	defer theirIn.Close()
	in, theirOut, err := os.Pipe()
	if err != nil {
		return nil, errors.Join(err, out.Close())
	}
	defer theirOut.Close()
	p := &process{pipes: newPipes(in, out), cmd: exec.Command(self)}
	p.cmd.Args = []string{os.Args[0], childArgument}
	// A trace may be /dev/stdin, and a scheme in Go may print.
	p.cmd.Stdin, p.cmd.Stdout, p.cmd.Stderr = os.Stdin, os.Stdout, &p.log
	if err := startWith(p.cmd, theirIn, theirOut); err != nil {
		p.close()
		return nil, err
	}
	return p, nil
}

// do reports false if the child ends before the task does.
func (p *process) do(ctx context.Context, task message, hear func(News)) (result message, answered bool) {
	p.send(task)
	done, cancelled := make(chan struct{}), make(chan struct{})
	stop := context.AfterFunc(ctx, func() {
		defer close(cancelled)
		p.send(message{Error: context.Cause(ctx).Error()})
		select {
		case <-done:
		case <-time.After(cancelTimeout):
			_ = p.cmd.Process.Kill()
		}
	})
	defer func() {
		close(done)
		if !stop() {
			<-cancelled
		}
	}()
	for {
		m, ok := p.receive()
		if !ok {
			return m, false
		}
		if m.Done {
			_, _ = os.Stderr.Write(p.log.take())
			return m, true
		}
		hear(m.News)
	}
}

func (p *process) end() {
	p.close()
	_ = p.cmd.Process.Kill()
	_ = p.cmd.Wait()
}

// explain says why a child has stopped answering.
func (p *process) explain(script string) limit.Status {
	p.end()
	log := p.log.take()
	status, found := limit.Explain(log, script)
	if !found {
		firstLine, _, _ := strings.Cut(strings.TrimSpace(string(log)), "\n")
		if firstLine == "" {
			firstLine = "the machine may have run out of memory"
		}
		status.Cause = fmt.Sprintf("its process has ended (%v): %s", p.cmd.ProcessState, firstLine)
	}
	return status
}

// log holds the latest of a child's standard error.
type log struct {
	mu   sync.Mutex
	text []byte
}

func (l *log) Write(text []byte) (int, error) {
	const maxBytes = 1 << 20
	l.mu.Lock()
	defer l.mu.Unlock()
	l.text = append(l.text[max(0, len(l.text)-maxBytes):], text...)
	return len(text), nil
}

func (l *log) take() (text []byte) {
	l.mu.Lock()
	defer l.mu.Unlock()
	text, l.text = l.text, nil
	return text
}
