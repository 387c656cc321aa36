package experiment

// NetworkSettings describe the routers, their roles and their links. The seed is here since it may draw them.
type NetworkSettings struct {
	Topo        string    `json:"topo"`
	Seed        int64     `json:"seed"`
	Producers   []string  `json:"producers"`
	Gateways    []string  `json:"gateways"`
	Consumers   []string  `json:"consumers"`
	Hosts       []string  `json:"hosts,omitempty"`
	Routing     string    `json:"routing"`
	Delay       Duration  `json:"delay"`
	OriginDelay Duration  `json:"origin_delay,omitempty"`
	Loss        Share     `json:"loss"`
	Bandwidth   Bandwidth `json:"bandwidth"`
	Queue       Packets   `json:"queue,omitempty"`
	Events      []string  `json:"events"`
}

var networkOptions = []Option{
	{
		Name: "topo", Default: "att", Title: "Topology",
		Topic: OfNetwork, Affects: Routes, Common: true, Defining: true,
		Help: "the topology: NAME[:key=value,…] or a file",
		Type: text(func(s *Settings) *string { return &s.Topo }),
	},
	{
		Name: "seed", Default: "1", Title: "Seed",
		Topic: OfSweep, Affects: Routes | Demand | Scheme | Delivery, Defining: true, InLab: LabReplay,
		Help: "the source of all randomness",
		Type: whole(func(s *Settings) *int64 { return &s.Seed }, 0, maxSeed),
	},
	{
		Name: "producers", Title: "Producers",
		Topic: OfNetwork, Affects: Routes,
		Help: "routers that are origins: ids, all, leaves or random:N (default: the topology's)",
		Type: list(func(s *Settings) *[]string { return &s.Producers }),
	},
	{
		Name: "gateways", Title: "Gateways",
		Topic: OfNetwork, Affects: Routes, replaces: "producers",
		Help: "routers with an origin behind them: ids, all, leaves or random:N",
		Type: list(func(s *Settings) *[]string { return &s.Gateways }),
	},
	{
		Name: "consumers", Title: "Consumers",
		Topic: OfNetwork, Affects: Routes | Demand, InLab: LabReplay,
		Help: "routers that send requests: ids, all, leaves or random:N (default: the topology's)",
		Type: list(func(s *Settings) *[]string { return &s.Consumers }),
	},
	{
		Name: "hosts", Title: "Hosts",
		Topic: OfNetwork, Affects: Routes | Demand, replaces: "consumers",
		Help: "routers with a host behind them, a consumer with no cache one link away: ids, all, leaves or random:N",
		Type: list(func(s *Settings) *[]string { return &s.Hosts }),
	},
	{
		Name: "routing", Default: "hops", Title: "Routing",
		Topic: OfNetwork, Affects: Routes,
		Help: "what routes are shortest in",
		Type: choice(func(s *Settings) *string { return &s.Routing }, "hops", "delay", "weight"),
	},
	{
		Name: "delay", Title: "Link delay", Unit: "ms",
		Topic: OfNetwork, Affects: Routes | Delivery,
		Help: "every link's delay, as in 5ms (default: the topology's)",
		Type: delay(func(s *Settings) *Duration { return &s.Delay }),
	},
	{
		Name: "origin-delay", Title: "Delay to the origin", Unit: "ms",
		Topic: OfNetwork, Affects: Delivery,
		Help: "the delay of the link from a gateway to its origin, as in 40ms (default: 1ms, or --delay)",
		Type: delay(func(s *Settings) *Duration { return &s.OriginDelay }),
	},
	{
		Name: "loss", Title: "Link loss",
		Topic: OfNetwork, Affects: Delivery,
		Help: "every link's loss, as in 2% (default: the topology's)",
		Type: share(func(s *Settings) *Share { return &s.Loss }),
	},
	{
		Name: "bandwidth", Title: "Link bandwidth", Unit: "Mbit/s",
		Topic: OfNetwork, Affects: Delivery,
		Help: "every link's bandwidth, as in 10Mbps (default: the topology's)",
		Type: bandwidth(func(s *Settings) *Bandwidth { return &s.Bandwidth }),
	},
	{
		Name: "queue", Title: "Link queue", Unit: "packets",
		Topic: OfNetwork, Affects: Delivery,
		Help: "the packets that may wait for a link's bandwidth at each end (default: the topology's, or 256 KiB)",
		Type: queue(func(s *Settings) *Packets { return &s.Queue }),
	},
	{
		Name: "events", Title: "Events",
		Topic: OfNetwork, Affects: Routes | Delivery, InLab: LabReplay,
		Help: `changes during the run, as in "5s link a b down", "8s node c stop" or "9s origin d move e"`,
		Type: list(func(s *Settings) *[]string { return &s.Events }),
	},
}
