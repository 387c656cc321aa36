package strategy

// The legs of an Interest in a scheme with clusters.
const (
	clusterClimbing Leg = iota + 1 // from head to head, up to a root
	clusterLeaving                 // on the route to the origin
)

// clusterProbe is the field of an Interest that a head sends to a member.
const clusterProbe = 0

// The counters of a scheme with clusters.
const (
	clusterRedirects = iota
	clusterRedirectsFailed
)

var clusterCounters = []string{"redirects", "redirects_failed"}

// holder is a router of a cluster that has a store. Its face is NoFace for the head itself.
type holder struct {
	face     Face
	capacity int
}

// location is a row of a head's CachedTable.
type location struct {
	round  uint64 // the placement that last marked the item
	holder int32
	stored bool
}

// cluster is the look-up through a head that DPC and CollaCache share.
type cluster struct {
	Base
	router   Router
	up       Face
	holders  []holder // empty on a member
	capacity int      // of all the holders
	cached   *table[location]
}

func newCluster(r Router) *cluster {
	plan := r.Plan()
	c := &cluster{router: r, up: plan.Cluster.Up}
	if !plan.Cluster.IsHead {
		c.cached = &table[location]{} // stays empty
		return c
	}
	add := func(face Face, capacity int) {
		if capacity > 0 {
			c.holders = append(c.holders, holder{face, capacity})
			c.capacity += capacity
		}
	}
	add(NoFace, plan.Capacity)
	for _, face := range plan.Cluster.Members {
		add(face, plan.Neighbours[face].Capacity)
	}
	// Members do not report evictions, so the table needs room for rows that have gone stale.
	c.cached = newTable(r, "cached", 2*c.capacity, func(l *location) string {
		where := plan.ID
		if face := c.holders[l.holder].face; face != NoFace {
			where = faceName(r, face)
		}
		if l.stored {
			return "stored on " + where
		}
		return "marked for " + where
	})
	return c
}

// locate returns the row of key, or nil. It skips the lookup on a member, whose table is empty.
func (c *cluster) locate(key Key) *location {
	if len(c.holders) == 0 {
		return nil
	}
	return c.cached.find(key)
}

func (c *cluster) OnMiss(in *Interest) Next {
	if in.Fields[clusterProbe] != 0 {
		return Refuse()
	}
	if l := c.locate(in.Key); l != nil && l.stored {
		if face := c.holders[l.holder].face; face != NoFace && face != in.From {
			in.Fields[clusterProbe] = 1
			c.router.Count(clusterRedirects)
			return Detour(face)
		}
		l.stored = false // it has just missed there
	}
	return c.onward(in)
}

func (c *cluster) OnNack(in *Interest, _ Face) Next {
	if in.Fields[clusterProbe] == 0 {
		return Next{in.Route.Face, clusterLeaving}
	}
	in.Fields[clusterProbe] = 0
	c.router.Count(clusterRedirectsFailed)
	if l := c.locate(in.Key); l != nil {
		l.stored = false
	}
	return c.onward(in)
}

func (c *cluster) onward(in *Interest) Next {
	if c.up != NoFace && in.Leg < clusterLeaving {
		return Next{c.up, clusterClimbing}
	}
	return Next{in.Route.Face, clusterLeaving}
}

// deliver records that the passing Data is stored at l, and pushes it there if that is a member.
// It reports whether it is for the head itself.
func (c *cluster) deliver(data *Data, l *location) (own bool) {
	l.stored = true
	face := c.holders[l.holder].face
	if face != NoFace {
		c.router.Push(face, data.Key, Fields{})
	}
	return face == NoFace
}
