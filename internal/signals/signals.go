// Package signals catches signals without undoing the choice of whoever started the program.
package signals

import (
	"os"
	"os/signal"
)

// Notify is [signal.Notify] for those of the signals that are not ignored. nohup ignores SIGHUP, and a shell
// without job control ignores SIGINT in its background jobs, so that these outlive the terminal and its Ctrl-C.
// A signal that stays ignored is ignored by child processes too.
func Notify(c chan<- os.Signal, signals ...os.Signal) {
	for _, s := range signals {
		if !signal.Ignored(s) {
			signal.Notify(c, s)
		}
	}
}

// RestoreForChildren lets child processes start with the default action for signals that this process ignores.
// They still do nothing here.
func RestoreForChildren(signals ...os.Signal) {
	for _, s := range signals {
		if signal.Ignored(s) {
			signal.Notify(make(chan os.Signal, 1), s) // exec resets a handler, but keeps a signal ignored
		}
	}
}
