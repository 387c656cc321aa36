package workload

import (
	"bufio"
	"fmt"
	"io"
	"time"
)

// Write saves the first requests of a generated workload of whole contents as a native trace. It names no nodes, so it
// fits any topology; replayed with the same seed, it gives the very requests that generating them there would.
func Write(w io.Writer, c Config, requests int64) error {
	stream, err := Open(c)
	if err != nil {
		return err
	}
	defer func() { _ = stream.Close() }()
	out := bufio.NewWriter(w)
	header, row := "time,content\n", "%[1]d.%09[2]d,%[3]s\n"
	if c.Sizes != nil {
		header, row = "time,content,size\n", "%[1]d.%09[2]d,%[3]s,%[4]d\n"
	}
	if _, err := out.WriteString(header); err != nil {
		return err
	}
	var r Request
	for range requests {
		if err := stream.Next(&r); err != nil {
			return err
		}
		seconds, nanoseconds := int64(r.Time/time.Second), int64(r.Time%time.Second)
		if _, err := fmt.Fprintf(out, row, seconds, nanoseconds, r.Content, r.Size); err != nil {
			return err
		}
	}
	return out.Flush()
}
