//go:build !unix

package output

// giveToUser does nothing here: this system has no root to take files from.
func giveToUser(string) {}
