//go:build !linux

package limit

// backstop does nothing here, so memory may pass the limit until the watcher next looks.
type backstop struct{}

func newBackstop() backstop { return backstop{} }
func (backstop) set(int64)  {}
func (backstop) lift()      {}
