//go:build !unix

package output

// chownToRealUser does nothing here: this system has no sudo or Unix file owners.
func chownToRealUser(string) {}
