package keeper

import (
	"context"
	"encoding/json"
	"errors"
	"time"

	"github.com/cachenet/cachenet/orchestrator/internal/lab"
	"github.com/cachenet/cachenet/orchestrator/internal/lab/home"
	"github.com/cachenet/cachenet/orchestrator/internal/lab/pcap"
)

// Tap captures the link between two routers. For a real link the keeper passes a packet socket, and
// for a simulated one it streams the frames.
func Tap(ctx context.Context, folder home.Folder, a, b string) (pcap.Source, error) {
	c, err := dial(folder)
	if err != nil {
		return nil, err
	}
	simulated := false
	if err = sendRequest(c, "tap", [2]string{a, b}); err == nil {
		simulated, err = awaitReply[bool](ctx, c)
	}
	switch {
	case err != nil:
		return nil, errors.Join(err, c.Close())
	case simulated:
		return frameStream{c}, nil
	}
	defer c.Close()
	return c.takeSocket()
}

func (c *connection) serveTap(ctx context.Context, l *lab.Lab, ends [2]string) (simulated bool, err error) {
	if !l.Simulated() {
		return false, c.sendSocket(l, ends)
	}
	tap, err := l.Tap(ends[0], ends[1])
	if err != nil {
		return false, err
	}
	c.afterReply = func() {
		const pollInterval = 20 * time.Millisecond
		defer tap.Close()
		ctx := c.watchClient(ctx, nil)
		encoder := json.NewEncoder(c)
		for ended := false; !ended; {
			select {
			case <-ctx.Done():
				ended = true
			case <-time.After(pollInterval):
			}
			if batch := tap.Take(); len(batch.Frames) > 0 && encoder.Encode(batch) != nil {
				return
			}
		}
	}
	return true, nil
}

// frameStream is a connection that carries batches of frames, until either end closes it.
type frameStream struct{ *connection }

func (f frameStream) Record(ctx context.Context, w *pcap.Writer) error {
	defer f.cancelOnDone(ctx)()
	for !w.Done() {
		var batch pcap.Batch
		if f.decoder.Decode(&batch) != nil {
			break // the keeper has sent the last, or the lab went down
		}
		for _, frame := range batch.Frames {
			w.Add(frame)
		}
		w.Missed += batch.Missed
	}
	return w.Err()
}
