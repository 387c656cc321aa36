//go:build amd64 || arm64

package prefetch

import "unsafe"

//go:noescape
func fetch(address unsafe.Pointer)
