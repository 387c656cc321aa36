// Package control is the protocol between the orchestrator and the routers.
//
// Requests and commands go down a Unix socket to each process. Events come up one pipe that all
// routers share, so the orchestrator reads them in the order in which they caused each other.
package control

import (
	"net/netip"
	"time"

	"github.com/cachenet/cachenet/internal/node/forwarder"
	"github.com/cachenet/cachenet/internal/node/link"
	"github.com/cachenet/cachenet/internal/node/packet"
	"github.com/cachenet/cachenet/internal/node/script"
)

// Protocol is the version of this protocol. It changes whenever the two programs would misunderstand each other.
const Protocol = 9

// Port is NDN's UDP port, on which every router listens.
const Port = 6363

// Everyone addresses a command to all routers.
const Everyone = -1

// Op says what a command does.
type Op string

// The operations. The first seven are for Everyone.
const (
	OpPing        Op = "ping"
	OpConfigure   Op = "configure" // replace the routers with fresh ones
	OpStart       Op = "start"     // be paced from now on, and let experiment time run with the clock
	OpReset       Op = "reset"     // zero the counters
	OpSample      Op = "sample"
	OpSteps       Op = "steps"       // take the recorded steps of traced requests
	OpDiagnostics Op = "diagnostics" // fetch the fault and the printed lines, which every reply carries
	OpInspect     Op = "inspect"
	OpLink        Op = "link"
	OpRoutes      Op = "routes"
	OpPowerOff    Op = "power-off"
	OpPowerOn     Op = "power-on"
	// OpAdopt gives a packed process the UDP socket of its next router, which is sent with it.
	OpAdopt Op = "adopt"
	// OpListen opens a router to other NDN software. A listening Unix socket is sent with it.
	OpListen   Op = "welcome"
	OpAppFaces Op = "app-faces" // list the faces to other NDN software
	OpPeer     Op = "peer"      // add or remove a route to another forwarder
)

// Command is anything but a request. Each gets one Reply from each process that it reaches.
type Command struct {
	Op     Op
	Router int
	// Setup goes with OpConfigure. Without one, the routers are removed.
	Setup *Setup `json:",omitempty"`
	// Epoch, with OpStart, is the clock's reading at experiment time 0.
	Epoch time.Duration `json:",omitempty"`
	// KeyLimit, with OpSample, asks for the stored keys up to this value.
	KeyLimit uint64 `json:",omitempty"`
	// Drops, with OpSample, asks the kernel what it has dropped, which takes a system call for each router.
	Drops  bool        `json:",omitempty"`
	Link   *LinkChange `json:",omitempty"`
	Routes *Routes     `json:",omitempty"`
	Peer   *PeerRoute  `json:",omitempty"`
}

// PeerRoute registers a prefix for another forwarder, which cannot do so itself.
type PeerRoute struct {
	Address netip.AddrPort
	Prefix  packet.Name
	Remove  bool
}

// AppFace is a face to other NDN software, with the prefixes that are registered on it.
type AppFace struct {
	Face     forwarder.Face
	Address  netip.AddrPort // zero for an application on the Unix socket
	Prefixes []packet.Name
}

// Setup describes the routers of one process: all of them in the simulator, and otherwise one for
// each of its sockets, in their order, followed by the origins behind those that are gateways.
type Setup struct {
	Protocol int
	Routers  []Router
	// Paced shapes the links and ties experiment time to the clock, Speed times as fast.
	// Otherwise experiment time is what Interests carry.
	Paced   bool
	Speed   float64
	Timeout time.Duration // after which a consumer retransmits
	Retries int
	// These hold the strategy and the policy that the routers name, where those are scripts.
	StrategyScript, PolicyScript *script.Source `json:",omitempty"`
	// Booted, if set, is called after each router is made.
	Booted func() `json:"-"`
}

// InterestLifetime is that of the consumers' Interests, which are retransmitted halfway through it.
func InterestLifetime(timeout time.Duration) time.Duration { return 2 * timeout }

// Router is one forwarder and its links, indexed by face.
type Router struct {
	Forwarder forwarder.Config
	Links     []Link
	// Access is the link to the router's consumer, if that is a host behind it.
	Access *link.Shape `json:",omitempty"`
}

// Link is one end of a link.
type Link struct {
	Peer     int // the router at the far end
	PeerFace forwarder.Face
	Address  netip.AddrPort // of the far end, where the link is a real one
	Shape    link.Shape     // outwards
	// Skew is how much longer the delay inwards is.
	Skew time.Duration `json:",omitempty"`
}

// LinkChange gives one end of a link a new state.
type LinkChange struct {
	Face  forwarder.Face
	Down  bool
	Shape link.Shape
	Skew  time.Duration `json:",omitempty"`
}

// Routes replaces a router's routes.
type Routes struct {
	FIB      []forwarder.Route
	Toward   []forwarder.Face
	NextHops forwarder.NextHops `json:",omitempty"`
}

// Reply answers a Command.
type Reply struct {
	Error string `json:",omitempty"`
	// Fault and Printed are what has happened since the last reply. The command was carried out all the same.
	Fault    *Fault           `json:",omitempty"`
	Printed  []string         `json:",omitempty"`
	Samples  []Sample         `json:"-"`
	Steps    []Step           `json:",omitempty"`
	State    *forwarder.State `json:",omitempty"`
	AppFaces []AppFace        `json:",omitempty"`
}

// Sample is one router's counters at one moment.
type Sample struct {
	Router      int
	Counters    forwarder.Counters
	Levels      forwarder.Levels
	Links       []link.Counters // by face, outwards
	Access      AccessCounters
	Elapsed     time.Duration // by the clock, since the counters were reset
	Tallies     []uint64      // the strategy's own counters
	Keys        []uint64
	KernelDrops uint64
	// KernelDropsUnknown says that the kernel does not report its drops, so KernelDrops may be too low.
	KernelDropsUnknown bool
}

// Step is one action of one router.
type Step struct {
	Router int
	forwarder.Step
}

// AccessCounters are those of the link between a router and the host behind it.
type AccessCounters struct{ ToHost, FromHost link.Counters }
