package strategy

// Needs says which costly parts of a Plan a strategy reads.
type Needs uint8

// The parts that are filled in only on request.
const (
	NeedsBetweenness    Needs = 1 << iota // Plan.Centrality, on the whole graph
	NeedsEgoBetweenness                   // Plan.Centrality, among the router's neighbours
	NeedsToward                           // Plan.Toward
	NeedsClusters                         // Plan.Cluster, around a connected dominating set
	NeedsTree                             // Plan.Cluster, with one router in each
)

// Plan is what an operator could tell a router about its place in the network.
type Plan struct {
	ID string
	// Number counts the topology's routers from 0. An origin behind a gateway has one from Routers up.
	Number  int
	Routers int
	// Capacity is the number of items that the store holds; for a store of bytes, of items of the mean size.
	Capacity int
	// Neighbours is indexed by Face.
	Neighbours []Neighbour
	// LongestRoute is the most links between any consumer and any origin.
	LongestRoute int
	Centrality   float64
	// Toward gives, by router number, the first face of the route there. It is NoFace for this router.
	Toward  []Face
	Cluster Cluster
	// Bytes is the size of a store of bytes, and 0 for a store of items.
	Bytes int64 `json:",omitempty"`
	// Placed lists, in rising order, the items that the user's placement gives this router.
	Placed []Key `json:",omitempty"`
}

// Fits reports whether the store, once empty, could hold an item of this size.
func (p *Plan) Fits(size int) bool { return p.Capacity > 0 && (p.Bytes == 0 || int64(size) <= p.Bytes) }

// Neighbour is the router at the far end of a link.
type Neighbour struct {
	ID       string
	Capacity int
}

// Cluster is a router's place in a forest of clusters, each of a head and adjacent members.
// The roots are the routers nearest the origins. An origin behind a gateway is in no cluster.
type Cluster struct {
	IsHead bool
	// Up leads from a member to its head, and from a head to the head above. It is NoFace at a root.
	Up       Face
	Members  []Face
	Children []Face // the heads below
	// Height is the most Up steps from any router to this one, and Depth those from it to its root.
	Height, Depth int
}
