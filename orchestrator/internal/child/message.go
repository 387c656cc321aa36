package child

import (
	"encoding/gob"
	"os"
	"sync"
)

// message goes either way. The parent sends a Task with its Value, and perhaps then an Error that cancels it.
// The child sends News, and at last one that is Done.
type message struct {
	Task  string
	Value []byte
	Error string
	News  News
	Done  bool
}

// pipes is one end of the connection.
type pipes struct {
	in, out *os.File
	decoder *gob.Decoder
	sending sync.Mutex
	encoder *gob.Encoder
}

func newPipes(in, out *os.File) *pipes {
	return &pipes{in: in, out: out, decoder: gob.NewDecoder(in), encoder: gob.NewEncoder(out)}
}

// send ignores errors, since receive finds that the other end has gone.
func (p *pipes) send(m message) {
	p.sending.Lock()
	defer p.sending.Unlock()
	_ = p.encoder.Encode(m)
}

func (p *pipes) receive() (m message, ok bool) {
	err := p.decoder.Decode(&m)
	return m, err == nil
}

func (p *pipes) close() {
	_ = p.in.Close()
	_ = p.out.Close()
}
