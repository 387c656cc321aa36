package experiment

// CacheSettings describe the stores and the scheme that fills them.
type CacheSettings struct {
	Cache      string   `json:"cache"`
	CacheTotal string   `json:"cache_total"`
	CacheShare string   `json:"cache_share"`
	CacheNode  []string `json:"cache_node"`
	Placement  string   `json:"placement,omitempty"`
	Policy     string   `json:"policy"`
	Strategy   string   `json:"strategy"`
}

var cacheOptions = []Option{
	{
		Name: "cache", Default: "20", Title: "Cache size of a router", Unit: "items",
		Topic: OfCaches, Affects: CacheSizes, Common: true, Defining: true, InLab: LabReload,
		Help: "what each router holds: items, bytes as in 4MB, or a share of the catalogue as in 10%",
		Type: storeSize(func(s *Settings) *string { return &s.Cache }),
	},
	{
		Name: "cache-total", Title: "Cache size of all routers", Unit: "items",
		Topic: OfCaches, Affects: CacheSizes, InLab: LabReload, replaces: "cache",
		Help: "what all routers hold together: items, bytes or a share of the catalogue",
		Type: storeSize(func(s *Settings) *string { return &s.CacheTotal }),
	},
	{
		Name: "cache-share", Default: "even", Title: "Sharing of the total",
		Topic: OfCaches, Affects: CacheSizes, InLab: LabReload,
		Help: "how the total is shared out",
		Type: choice(func(s *Settings) *string { return &s.CacheShare }, "even", "degree", "betweenness"),
	},
	{
		Name: "cache-node", Title: "Caches of single routers",
		Topic: OfCaches, Affects: CacheSizes, InLab: LabReload,
		Help: "one router's cache, as ID=SIZE",
		Type: list(func(s *Settings) *[]string { return &s.CacheNode }),
	},
	{
		Name: "placement", Title: "Placement",
		Topic: OfCaches, Affects: Scheme,
		Help: "a table of router and content, for the strategy static",
		Type: dataFile(func(s *Settings) *string { return &s.Placement }),
	},
	{
		Name: "policy", Title: "Replacement policy",
		Topic: OfCaches, Affects: Scheme, Common: true, Defining: true, InLab: LabReload,
		Help: "the replacement policy: NAME or FILE.star (default: the strategy's, mostly lru)",
		Type: names(func(s *Settings) *string { return &s.Policy }),
	},
	{
		Name: "strategy", Default: "lce", Title: "Strategy",
		Topic: OfCaches, Affects: Scheme, Common: true, Defining: true, InLab: LabReload,
		Help: "the caching scheme: NAME or FILE.star, then [:key=value,…]; lce,lcd compares two",
		Type: names(func(s *Settings) *string { return &s.Strategy }),
	},
}
