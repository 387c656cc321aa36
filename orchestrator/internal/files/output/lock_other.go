//go:build !unix && !windows

package output

// Lock does nothing here: this system cannot lock a folder.
func Lock(string) (unlock func(), err error) { return func() {}, nil }
