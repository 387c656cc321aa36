package swarm

import (
	"cmp"
	"context"
	"io"
	"strings"
	"time"

	"github.com/docker/docker/api/types/container"
	"github.com/docker/docker/pkg/stdcopy"

	"github.com/cachenet/cachenet/orchestrator/internal/score/results"
)

const (
	readTimeout    = 2 * time.Minute
	maxStderrBytes = 4 << 10
)

// logFollower follows the log of one running task.
type logFollower struct {
	task     string
	stop     context.CancelFunc
	done     chan struct{}
	measured *results.Run
}

func (l *logFollower) finished() bool {
	select {
	case <-l.done:
		return true
	default:
		return false
	}
}

// result is nil until the log has given one.
func (l *logFollower) result() *results.Run {
	if l == nil || !l.finished() {
		return nil
	}
	return l.measured
}

// followLog makes sure that the attempt's log is followed. One that broke off is read again from its start.
func (s *submission) followLog(ctx context.Context, a attempt) {
	if l := s.follower; l != nil && l.task == a.ID && (!l.finished() || l.measured != nil) {
		return
	}
	s.stopFollowing()
	l := &logFollower{task: a.ID, done: make(chan struct{})}
	ctx, l.stop = context.WithCancel(ctx)
	s.follower = l
	go func() {
		defer close(l.done)
		l.measured, _ = s.read(ctx, a, true)
	}()
}

func (s *submission) stopFollowing() {
	if s.follower != nil {
		s.follower.stop()
		<-s.follower.done
		s.follower = nil
	}
}

// readWhole reads the log of an attempt that has ended.
func (s *submission) readWhole(ctx context.Context, a attempt) (measured *results.Run, errorText string) {
	s.stopFollowing()
	ctx, cancel := context.WithTimeout(ctx, readTimeout)
	defer cancel()
	return s.read(ctx, a, false)
}

// read returns an attempt's result, or else what it wrote to its standard error.
func (s *submission) read(ctx context.Context, a attempt, follow bool) (measured *results.Run, errorText string) {
	log, err := s.run.TaskLogs(ctx, a.ID, container.LogsOptions{ShowStdout: true, ShowStderr: true, Follow: follow})
	if err != nil {
		return nil, err.Error()
	}
	var stderr headBuffer
	stdout, feed := io.Pipe()
	copied := make(chan struct{})
	go func() {
		defer close(copied)
		_, err := stdcopy.StdCopy(feed, &stderr, log)
		feed.CloseWithError(err)
	}()
	measured, err = readLog(stdout, s.onLine)
	_ = stdout.Close()
	_ = log.Close()
	<-copied
	if err != nil {
		return nil, cmp.Or(strings.TrimSpace(string(stderr)), err.Error())
	}
	measured.Machine = a.machine
	return measured, ""
}

// headBuffer keeps the start of what is written to it, which is where a panic names its cause.
type headBuffer []byte

func (b *headBuffer) Write(p []byte) (int, error) {
	*b = append(*b, p[:min(len(p), maxStderrBytes-len(*b))]...)
	return len(p), nil
}
