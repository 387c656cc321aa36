// Package orchestrator is the cachenet command, for programs that register schemes of their own.
package orchestrator

import (
	"fmt"
	"os"

	"github.com/cachenet/cachenet/internal/node/daemon"
	"github.com/cachenet/cachenet/orchestrator/internal/child"
	"github.com/cachenet/cachenet/orchestrator/internal/cli"
	"github.com/cachenet/cachenet/orchestrator/internal/run/nodeprogram"
)

// Main runs cachenet with the program's arguments, and exits. Register strategies and policies first.
//
// The program is also its own router: it is started again for each one, and never uses cachenet-node.
// It is started again to run scripts, too. So what it does before Main must not depend on its arguments,
// its environment or any file.
func Main() {
	if nodeprogram.StartedAsRouter() {
		daemon.Main()
	}
	child.ServeIfChild() // before the program reads itself, which takes a while
	if err := nodeprogram.UseSelf(); err != nil {
		fmt.Fprintln(os.Stderr, "cachenet:", err)
		os.Exit(1)
	}
	os.Exit(cli.Execute())
}
