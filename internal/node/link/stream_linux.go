package link

import (
	"errors"
	"os"
	"sync"

	"github.com/cachenet/cachenet/internal/node/packet"
)

// maxUnsent limits the bytes queued for an application that does not read. The rest is dropped.
const maxUnsent = 1 << 20

// Stream is the Unix socket of a local application, on which frames follow each other.
type Stream struct {
	file    *os.File
	pending chan struct{}

	mu     sync.Mutex
	unsent []byte
}

// NewStream takes over a connected socket that does not block.
func NewStream(fd int) *Stream {
	s := &Stream{file: os.NewFile(uintptr(fd), "application"), pending: make(chan struct{}, 1)}
	go s.write()
	return s
}

// Send queues a frame. It never waits for the application, and must not follow Close.
func (s *Stream) Send(p *packet.Packet) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if len(s.unsent) < maxUnsent {
		s.unsent = p.AppendPlainFrame(s.unsent)
	}
	select {
	case s.pending <- struct{}{}:
	default:
	}
}

func (s *Stream) write() {
	var sending []byte
	for range s.pending {
		s.mu.Lock()
		sending, s.unsent = s.unsent, sending[:0]
		s.mu.Unlock()
		_, _ = s.file.Write(sending) // Receive meets the same broken connection
	}
}

// Receive hands whole frames to handle until the stream ends. It returns packet.ErrMalformed for
// bytes after which no frame can be found.
func (s *Stream) Receive(handle func(frames []byte)) error {
	buffer := make([]byte, 2*packet.MaxFrame)
	for held := 0; ; {
		n, err := s.file.Read(buffer[held:])
		if err != nil {
			return err
		}
		held += n
		rest := buffer[:held]
		for err == nil {
			var after []byte
			_, _, after, err = packet.Next(rest)
			if err == nil {
				rest = after
			}
		}
		handle(buffer[:held-len(rest)])
		if !errors.Is(err, packet.ErrTruncated) {
			return err
		}
		held = copy(buffer, rest)
	}
}

// Close ends the connection.
func (s *Stream) Close() error {
	close(s.pending)
	return s.file.Close()
}
