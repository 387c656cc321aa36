// Package prefetch asks the processor for memory that will soon be read. Unlike a read, that does not wait for it.
package prefetch

import "unsafe"

// Of begins to fetch the first bytes of *p. It changes nothing that can be seen.
func Of[T any](p *T) { fetch(unsafe.Pointer(p)) }
