//go:build amd64 || arm64

package cpucache

// fetch needs a count of at least 1.
//
//go:noescape
func fetch(addresses *uintptr, count int)
