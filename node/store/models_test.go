package store

import "slices"

// model is a policy written the slow and plain way, on keys.
type model interface {
	miss(key Key)
	insert(item Item)
	hit(item Item)
	remove(key Key)
	victim(incoming Key) Key
}

var models = map[string]func(capacity int) model{
	"fifo": func(int) model { return &scored{} },
	"lru":  func(int) model { return &scored{refreshes: true} },
	"lfu":  func(int) model { return &scored{refreshes: true, worth: func(Item) int { return 1 }} },
	"lb": func(int) model {
		return &scored{refreshes: true, worth: func(item Item) int { return item.OriginHops }}
	},
	"perfect-lfu": func(int) model { return &perfect{scored{refreshes: true}} },
	"slru":        func(capacity int) model { return &segmented{half: capacity / 2} },
	"sieve":       func(int) model { return &swept{} },
	"s3fifo":      func(capacity int) model { return &threeQueues{capacity: capacity} },
}

// list is oldest first.
type list []Key

func (l *list) drop(key Key) (was bool) {
	was = slices.Contains(*l, key)
	*l = slices.DeleteFunc(*l, func(k Key) bool { return k == key })
	return was
}

func (l *list) toEnd(key Key) {
	l.drop(key)
	*l = append(*l, key)
}

// scored evicts the first item with the lowest score.
type scored struct {
	order     list
	score     [keys]int
	refreshes bool
	worth     func(Item) int
}

func (m *scored) miss(Key)       {}
func (m *scored) remove(key Key) { m.order.drop(key) }

func (m *scored) insert(item Item) {
	m.order.toEnd(item.Key)
	if m.worth != nil {
		m.score[item.Key] = m.worth(item)
	}
}

func (m *scored) hit(item Item) {
	if m.refreshes {
		m.order.toEnd(item.Key)
	}
	if m.worth != nil {
		m.score[item.Key] += m.worth(item)
	}
}

func (m *scored) victim(Key) Key {
	return slices.MinFunc(m.order, func(a, b Key) int { return m.score[a] - m.score[b] })
}

type perfect struct{ scored }

func (m *perfect) miss(key Key) { m.score[key]++ }

func (m *perfect) hit(item Item) {
	m.score[item.Key]++
	m.scored.hit(item)
}

type segmented struct {
	low, high list
	half      int
}

func (m *segmented) miss(Key)         {}
func (m *segmented) insert(item Item) { m.low.toEnd(item.Key) }
func (m *segmented) remove(key Key)   { _ = m.low.drop(key) || m.high.drop(key) }
func (m *segmented) victim(Key) Key   { return m.low[0] }

func (m *segmented) hit(item Item) {
	m.low.drop(item.Key)
	m.high.toEnd(item.Key)
	if len(m.high) > m.half {
		m.low = append(m.low, m.high[0])
		m.high = m.high[1:]
	}
}

// swept is SIEVE as two lists, with the hand between them.
type swept struct {
	passed, ahead list
	visited       [keys]bool
}

func (m *swept) miss(Key)      {}
func (m *swept) hit(item Item) { m.visited[item.Key] = true }

func (m *swept) insert(item Item) {
	m.visited[item.Key] = false
	m.ahead.toEnd(item.Key)
}

func (m *swept) remove(key Key) {
	m.passed.drop(key)
	m.ahead.drop(key)
	m.wrap()
}

func (m *swept) wrap() {
	if len(m.ahead) == 0 {
		m.passed, m.ahead = nil, m.passed
	}
}

func (m *swept) victim(Key) Key {
	for ; m.visited[m.ahead[0]]; m.wrap() {
		m.visited[m.ahead[0]] = false
		m.passed = append(m.passed, m.ahead[0])
		m.ahead = m.ahead[1:]
	}
	return m.ahead[0]
}

type threeQueues struct {
	small, main, ghost list
	freq               [keys]int
	capacity           int
	wasGhost           [keys]bool
}

func (m *threeQueues) miss(Key)       {}
func (m *threeQueues) hit(item Item)  { m.freq[item.Key] = min(3, m.freq[item.Key]+1) }
func (m *threeQueues) remove(key Key) { _ = m.small.drop(key) || m.main.drop(key) }

func (m *threeQueues) insert(item Item) {
	m.freq[item.Key] = 0
	if m.ghost.drop(item.Key) || m.wasGhost[item.Key] {
		m.wasGhost[item.Key] = false
		m.main.toEnd(item.Key)
	} else {
		m.small.toEnd(item.Key)
	}
}

func (m *threeQueues) victim(incoming Key) Key {
	m.wasGhost[incoming] = m.ghost.drop(incoming)
	if tenth := max(1, m.capacity/10); len(m.small) >= tenth {
		for _, key := range slices.Clone(m.small) {
			if m.freq[key] < 2 {
				m.ghost.toEnd(key)
				m.ghost = m.ghost[max(0, len(m.ghost)-max(1, m.capacity*9/10)):]
				return key
			}
			m.small = m.small[1:]
			m.main = append(m.main, key)
			m.freq[key] = 0
		}
	}
	for m.freq[m.main[0]] > 0 {
		m.freq[m.main[0]]--
		m.main.toEnd(m.main[0])
	}
	return m.main[0]
}
