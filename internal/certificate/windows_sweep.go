package certificate

import (
	"cmp"
	"fmt"
	"math/bits"
	"slices"
	"sort"
)

const (
	// maxRemembered is the size of an ng-set, and maxBuckets the buckets of a sweep.
	maxRemembered, maxBuckets = 12, 1 << 20
	// maxPrices caps the magnitudes of all multipliers together.
	maxPrices = 1 << 58
	// timedBytes is what a label takes, in a slice that grows by copying.
	timedBytes = 48
)

// visitPrices are a multiplier for each node, in parts of a unit, and its ng-set.
type visitPrices struct {
	multiplier []int64
	total      int64
	remembered [][]int
	// bit is by node and customer, and 0 for one that is not in the node's ng-set.
	bit [][]uint16
}

// price takes the multipliers, and then each customer's ng-set.
func (w *windows) price(s Step) error {
	customers, size := w.in.Nodes()-1, w.net.size()
	if err := s.shape(append([]int{customers}, slices.Repeat([]int{anyLength}, customers)...)...); err != nil {
		return err
	}
	p := &visitPrices{multiplier: slices.Concat([]int64{0}, s.Lists[0], []int64{0}), remembered: make([][]int, size)}
	room := uint64(maxPrices)
	for _, y := range p.multiplier {
		if magnitude(y) > room {
			return errOverflow
		}
		p.total, room = p.total+y, room-magnitude(y)
		p.bit = append(p.bit, make([]uint16, size))
	}
	for node := 1; node <= customers; node++ {
		members, err := distinct("customer", append([]int64{int64(node)}, s.Lists[node]...), 1, customers+1)
		if err != nil {
			return err
		}
		if p.remembered[node] = members[1:]; len(members)-1 > maxRemembered {
			return fmt.Errorf("%w: a customer remembers more than %d others", ErrLimit, maxRemembered)
		}
		for k, member := range p.remembered[node] {
			p.bit[node][member] = 1 << k
		}
	}
	w.prices, w.swept = p, [2]*sweep{}
	return nil
}

// timed is the label of a walk: a time at its last node, its reduced cost, and a bit for
// each customer that it remembers.
type timed struct {
	time, cost   int64
	node, memory uint16
}

// sweep labels the ng-paths that keep the windows, in the order of time (lemma 23).
type sweep struct {
	*windows
	// opposite, if set, is a finished sweep in the other direction.
	opposite *sweep
	// labels is by node, in the order of time.
	labels [][]timed
	// stairs holds, by node and barred memory, the labels that remember none of it and
	// are cheaper than all before them. Each is built when it is first needed.
	stairs [][][]timed
	held   memory

	origin, grain int64
	// waiting is by bucket. least is by node and memory: the lowest cost of a label that
	// remembers no more. taken marks the arcs along which a label has gone.
	waiting [][]timed
	least   [][]int64
	taken   [][]bool
	// cheapest is the least objective of a complete walk, in parts of a unit.
	cheapest int64
}

// sweep proves the bound of the prices, and keeps only the arcs and times that a label has used.
func (w *windows) sweep(direction int, buckets int64) error {
	if buckets > maxBuckets {
		return fmt.Errorf("%w: there are more than %d buckets", ErrLimit, maxBuckets)
	}
	net := w.net
	s := &sweep{
		windows: w, opposite: w.swept[1-direction], labels: make([][]timed, net.size()), taken: square[bool](net.size()),
		origin: net.earliest[net.source], cheapest: never,
	}
	span := max(0, net.latest[net.sink]-s.origin)
	s.grain = max(1, (span+buckets/2)/buckets)
	s.waiting = make([][]timed, span/s.grain+2)
	for _, members := range w.prices.remembered {
		s.least = append(s.least, slices.Repeat([]int64{never}, 1<<len(members)))
		s.stairs = append(s.stairs, make([][]timed, 1<<len(members)))
	}
	s.waiting[0] = []timed{{node: uint16(net.source)}}
	for bucket := range len(s.waiting) - 1 {
		if err := s.fill(bucket); err != nil {
			return err
		}
	}
	if s.cheapest == never {
		w.raise(w.goal)
	} else if w.byLength() || w.byEnd() {
		w.raise((s.cheapest + 1<<w.grid.Bits - 1) >> w.grid.Bits)
	}
	net.arc = s.taken
	for node, labels := range s.labels {
		if len(labels) > 0 {
			net.earliest[node] = labels[0].time
		}
	}
	w.swept[direction], s.opposite, s.waiting, s.least, s.taken = s, nil, nil, nil, nil
	return nil
}

// fill settles the labels of one bucket. An arc may be so quick that it stays in the bucket.
// No tour takes more of those than there are nodes, so what is left then waits for the next.
func (s *sweep) fill(bucket int) error {
	for pass := 0; pass < s.net.size() && len(s.waiting[bucket]) > 0; pass++ {
		if err := s.halted(); err != nil {
			return err
		}
		offers := s.waiting[bucket]
		s.waiting[bucket], s.held = nil, s.held-memory(timedBytes*len(offers))
		offers = slices.DeleteFunc(offers, s.dominated)
		slices.SortFunc(offers, func(a, b timed) int { return cmp.Or(cmp.Compare(a.cost, b.cost), int(a.memory)-int(b.memory)) })
		for _, l := range offers {
			l.time = max(s.origin+int64(bucket)*s.grain, s.net.earliest[l.node])
			if s.dominated(l) || l.time > s.net.latest[l.node] {
				continue
			}
			s.labels[l.node] = append(s.labels[l.node], l)
			cheapen(s.least[l.node], int(l.memory), 1, l.cost)
			if err := s.held.hold(timedBytes * (1 + s.extend(l, bucket))); err != nil {
				return err
			}
		}
	}
	s.waiting[bucket+1], s.waiting[bucket] = append(s.waiting[bucket+1], s.waiting[bucket]...), nil
	return nil
}

func (s *sweep) dominated(l timed) bool { return s.least[l.node][l.memory] <= l.cost }

// cheapen lowers the cost of a memory, and of those that also have some bits from first on.
func cheapen(least []int64, memory, first int, cost int64) {
	least[memory] = cost
	for bit := first; bit < len(least); bit <<= 1 {
		if least[memory|bit] > cost {
			cheapen(least, memory|bit, bit<<1, cost)
		}
	}
}

// extend takes a label along each arc, and returns how many offers that has made.
func (s *sweep) extend(l timed, bucket int) (offers int) {
	net, p, from := s.net, s.prices, int(l.node)
	for to, open := range net.arc[from] {
		if !open || l.memory&p.bit[from][to] != 0 {
			continue
		}
		// No path of a tour collects more than all multipliers, so a cost may be kept from
		// falling further. It may always be lowered.
		next := timed{time: net.reach(from, to, l.time), node: uint16(to)}
		next.cost = max(-maxPrices, min(l.cost+net.length[from][to]-p.multiplier[to], 4*maxPrices))
		if next.time > min(net.latest[to], net.latest[net.sink]) {
			continue
		}
		if to == net.sink {
			s.finish(from, next)
			continue
		}
		next.memory = s.recall(l, to, next.time)
		dominated := s.dominated(next)
		if dominated && s.taken[from][to] {
			continue
		}
		if s.opposite != nil && next.cost+p.total+s.opposite.rest(to, next.time, next.memory) >= s.threshold() {
			continue
		}
		if s.taken[from][to] = true; !dominated {
			due := max(int64(bucket), (next.time-s.origin)/s.grain)
			s.waiting[due], offers = append(s.waiting[due], next), offers+1
		}
	}
	return offers
}

// recall returns what a walk remembers at its next node. Forgetting only allows more walks,
// so it forgets the customers that it could no longer reach anyway.
func (s *sweep) recall(l timed, to int, time int64) (memory uint16) {
	p := s.prices
	keep := func(customer int) {
		if bit := p.bit[to][customer]; bit != 0 && time+s.net.distance[to][customer] <= s.net.latest[customer] {
			memory |= bit
		}
	}
	keep(int(l.node))
	for rest := l.memory; rest != 0; rest &= rest - 1 {
		keep(p.remembered[l.node][bits.TrailingZeros16(rest)])
	}
	return memory
}

// finish takes a walk that has come to the sink.
func (s *sweep) finish(from int, l timed) {
	objective := l.cost + s.prices.total
	if objective >= s.threshold() {
		return
	}
	if s.byEnd() {
		objective += l.time << s.grid.Bits
	}
	s.taken[from][s.net.sink], s.cheapest = true, min(s.cheapest, objective)
}

// rest bounds the reduced cost of what a tour does after a node, if it runs against this
// sweep, is there at a time or later, and has served the barred customers. The rest has
// none of these, so the label that dominates it remembers none.
func (s *sweep) rest(node int, time int64, barred uint16) int64 {
	stair := s.stairs[node][barred]
	if stair == nil && barred != 0 && s.held > maxHeldBytes {
		return s.rest(node, time, 0)
	}
	if stair == nil {
		stair = []timed{{time: -never, cost: never}}
		for _, l := range s.labels[node] {
			if l.memory&barred == 0 && l.cost < stair[len(stair)-1].cost {
				stair = append(stair, l)
			}
		}
		s.stairs[node][barred], s.held = stair, s.held+memory(timedBytes*len(stair))
	}
	// The label has collected the node's multiplier, which is no part of the rest.
	return stair[sort.Search(len(stair), func(k int) bool { return stair[k].time > -time })-1].cost + s.prices.multiplier[node]
}
