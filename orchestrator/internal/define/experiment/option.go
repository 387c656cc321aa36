package experiment

import (
	"slices"
	"strings"
)

// Option declares one setting: a flag, a key of experiment files, an environment variable and a CSV column.
type Option struct {
	Name, Default string
	Type
	// Title and Unit label an axis. The unit is that of a bare number, where the title does not say it.
	Title, Unit string
	Help        string
	// Topic is its heading in --help.
	Topic   Topic
	Affects Effect

	// Common settings are in the short help.
	Common bool
	// Defining settings are reported even at their defaults, since no run can be understood without them.
	Defining bool
	// InLab says which command of a running lab can change it.
	InLab LabCommand

	// replaces names a setting that says the same thing in another way. The one from the stronger source wins.
	replaces string
}

// Topic is a heading of the help.
type Topic string

// The topics.
const (
	OfNetwork  Topic = "The network"
	OfCaches   Topic = "Caching"
	OfRequests Topic = "Requests"
	OfChange   Topic = "Demand that changes"
	OfContents Topic = "Contents"
	OfTrace    Topic = "Traces"
	OfReplay   Topic = "Replay"
	OfRuntime  Topic = "The runtime"
	OfSweep    Topic = "Sweeps"
	OfResults  Topic = "Results"
)

// Topics has them in the order of the help.
var Topics = []Topic{
	OfNetwork, OfCaches, OfRequests, OfChange, OfContents, OfTrace, OfReplay, OfRuntime, OfSweep, OfResults,
}

// Effect is a set of the parts of a run that a setting can change.
type Effect uint

// The parts of a run.
const (
	Routes     Effect = 1 << iota // the routers, their roles, and the ways to the origins
	Demand                        // who asks for which content, and when; and the contents themselves
	CacheSizes                    // what each router can hold
	Scheme                        // what is cached, and what is evicted
	Delivery                      // how packets fare on links, and how consumers send them
	Measuring                     // what is recorded
	Machine                       // what the routers run as
)

// LabCommand is a command that changes a running lab.
type LabCommand string

// The commands that take settings.
const (
	LabReplay LabCommand = "replay"
	LabReload LabCommand = "reload"
)

// Settings lists the names of those that the command takes.
func (c LabCommand) Settings() (names []string) {
	for _, o := range Options {
		if o.InLab == c {
			names = append(names, o.Name)
		}
	}
	return names
}

// value is one value of a setting as the user wrote it. Only that of a Set has other than one item.
type value []string

func (v value) String() string { return strings.Join(v, ",") }

// Value returns the option's value in s, as a user would type it.
func (o *Option) Value(s *Settings) string {
	if text := o.get(s).String(); text != "" || !o.savedEmptyAtDefault {
		return text
	}
	return o.Default
}

// Describe returns the option's value in s as it was understood, with its unit.
func (o *Option) Describe(s *Settings) string {
	if o.describe == nil || o.get(s).String() == "" {
		return o.Value(s)
	}
	return o.describe(s)
}

// Column is its name in runs.csv and results.json.
func (o *Option) Column() string { return strings.ReplaceAll(o.Name, "-", "_") }

// Usage is its line in the help.
func (o *Option) Usage() string {
	usage := o.Help
	if o.Choices != nil {
		usage += ": " + strings.Join(o.Choices, ", ")
	}
	return usage
}

// parseInto sets the option in s. An empty text stands for the default.
func (o *Option) parseInto(s *Settings, v value) error {
	if o.emptyIsDefault && strings.TrimSpace(v[0]) == "" {
		v = value{o.Default}
	}
	return o.set(s, v)
}

func optionNames() (names []string) {
	for _, o := range Options {
		names = append(names, o.Name)
	}
	return names
}

// FindOption returns nil for a name that no setting has.
func FindOption(name string) *Option {
	if at := slices.IndexFunc(Options, func(o Option) bool { return o.Name == name }); at >= 0 {
		return &Options[at]
	}
	return nil
}

// alternative returns the setting that says the same thing as o in another way, or nil.
func (o *Option) alternative() *Option {
	at := slices.IndexFunc(Options, func(other Option) bool {
		return other.Name == o.replaces || other.replaces == o.Name
	})
	if at < 0 {
		return nil
	}
	return &Options[at]
}
