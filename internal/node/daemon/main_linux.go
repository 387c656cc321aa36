package daemon

import (
	"errors"
	"flag"
	"fmt"
	"net/netip"
	"os"
	"time"

	"github.com/cachenet/cachenet/internal/node/control"
	"github.com/cachenet/cachenet/internal/version"
)

// Main is the whole of a router's process: it reads the arguments, serves the orchestrator, and exits.
func Main() {
	if err := runCommand(); err != nil {
		fmt.Fprintln(os.Stderr, "cachenet-node:", err)
		os.Exit(1)
	}
	os.Exit(0)
}

func runCommand() (err error) {
	// A program that was started as /proc/self/exe would be "exe" to ps and top.
	_ = os.WriteFile("/proc/self/comm", []byte("cachenet-node"), 0)
	flags := flag.NewFlagSet("cachenet-node", flag.ExitOnError)
	conn := flags.Int("control-fd", -1, "the inherited socket that the orchestrator holds the other end of")
	listen := flags.String("listen", "", "the Unix socket to wait for the orchestrator on; @name is abstract")
	patience := flags.Duration("patience", 30*time.Second, "how long to wait there")
	packed := flags.Bool("packed", false, "serve many routers, whose sockets the orchestrator sends")
	showVersion := flags.Bool("version", false, "print the version")
	_ = flags.Parse(os.Args[1:]) // it exits on an error
	switch {
	case *showVersion:
		fmt.Println("cachenet-node", version.Version)
		return nil
	case *listen != "":
		*conn, err = Accept(*listen, *patience)
		if err != nil {
			return err
		}
	case *conn < 0:
		return errors.New("cachenet starts this router itself; try `cachenet run --topo att`")
	}
	if *packed {
		return Run(*conn, netip.AddrPort{})
	}
	return Run(*conn, netip.AddrPortFrom(netip.IPv4Unspecified(), control.Port))
}
