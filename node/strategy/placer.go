package strategy

// placer marks items for the routers of a cluster, and stores them as they pass.
// An item that loses its mark stays, and still answers, until its room is needed.
type placer struct {
	cluster
	round uint64
	// kept holds this router's stored items in the order of their last marking.
	kept *table[struct{}]
	// produced holds the items that this head is the origin of. No request for one goes on to a member.
	produced *table[struct{}]

	marks    [][]demand // by holder
	open     []int32    // holders that may have room
	homeless []demand
	message  []byte
}

func newPlacer(r Router, params Params) *placer {
	p := &placer{cluster: *newCluster(r)}
	p.kept = newTable(r, "kept", mostStored(r), func(*struct{}) string { return "stored here" })
	p.produced = newTable(r, "produced", params.Int("table"), func(*struct{}) string { return "never placed here" })
	p.marks = make([][]demand, len(p.holders))
	return p
}

// place marks as many of the first rows as the cluster holds, and returns the others. It reuses rows.
func (p *placer) place(round uint64, rows []demand) (rest []demand) {
	p.round = round
	p.open = p.open[:0]
	p.homeless = p.homeless[:0]
	rest = rows[:0]
	for at := range p.holders {
		p.marks[at] = p.marks[at][:0]
		p.open = append(p.open, int32(at))
	}
	room := p.capacity
	for _, row := range rows {
		if p.produced.find(row.key) != nil {
			p.produced.use(row.key)
		} else if room > 0 {
			room--
			p.markInPlace(row)
			continue
		}
		rest = append(rest, row)
	}
	for _, row := range p.homeless {
		p.markAnywhere(row)
	}
	for at, h := range p.holders {
		if h.face == NoFace {
			p.keep(p.marks[at])
		} else if len(p.marks[at]) > 0 {
			p.send(h.face, vectorMarks, round, p.marks[at])
		}
	}
	return rest
}

func (p *placer) hasRoom(at int32) bool { return len(p.marks[at]) < p.holders[at].capacity }

// markInPlace leaves an item where it is, since moving it would cost a miss.
func (p *placer) markInPlace(row demand) {
	if l := p.cached.find(row.key); l != nil && p.hasRoom(l.holder) {
		p.cached.use(row.key).round = p.round
		p.marks[l.holder] = append(p.marks[l.holder], row)
	} else {
		p.homeless = append(p.homeless, row)
	}
}

func (p *placer) markAnywhere(row demand) {
	for {
		pick := p.router.Random().IntN(len(p.open))
		if at := p.open[pick]; p.hasRoom(at) {
			*p.cached.use(row.key) = location{round: p.round, holder: at}
			p.marks[at] = append(p.marks[at], row)
			return
		}
		last := len(p.open) - 1
		p.open[pick] = p.open[last]
		p.open = p.open[:last]
	}
}

// keep puts the marked items last in line for eviction.
func (p *placer) keep(marked []demand) {
	for _, row := range marked {
		if p.router.Has(row.key) {
			p.kept.use(row.key)
		}
	}
}

func (p *placer) send(face Face, kind vectorKind, number uint64, rows []demand) {
	for more := true; more; more = len(rows) > 0 {
		p.message, rows = appendVector(p.message[:0], kind, number, rows)
		p.router.Send(face, p.message)
	}
}

func (p *placer) OnData(data *Data) {
	l := p.locate(data.Key)
	if l == nil || l.round != p.round || l.stored {
		return
	}
	if own := p.deliver(data, l); own {
		p.OnPush(data)
	}
}

func (p *placer) OnPush(data *Data) {
	if !mayCache(p.router, data.Route) || !p.router.Plan().Fits(data.Size) {
		return
	}
	for p.router.Room() == 0 && p.kept.Len() > 0 && !p.router.Has(data.Key) {
		victim, _ := p.kept.entries.Oldest()
		p.router.Evict(Key(victim))
	}
	p.router.Cache(data)
	p.kept.use(data.Key)
}

func (p *placer) OnEvict(key Key, _ Name) {
	p.kept.delete(key)
	if l := p.locate(key); l != nil && p.holders[l.holder].face == NoFace {
		l.stored = false
	}
}
