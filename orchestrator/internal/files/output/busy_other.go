//go:build !windows

package output

// isBusy is always false here: a file that is open can be replaced.
func isBusy(error) bool { return false }
