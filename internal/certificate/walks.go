package certificate

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/tourproof/tourproof/problem"
)

const (
	// maxLabels is the most that a state keeps, and colours the bits of a memory.
	maxLabels, colours = 256, 64
	labelBytes         = 16
	// maxParts keeps every sum along a walk within 64 bits.
	maxParts = 1 << 60
	// maxCombs is the most under one set of prices.
	maxCombs = 1 << 12
)

// walks checks a Lagrangian relaxation of tours to ng-paths through layers (lemma 17). It
// speaks only of tours below the goal, each of which keeps to the legs that are alive.
type walks struct {
	clock  *clock
	grid   Grid
	goal   int64
	proved int64
	nodes  int
	halted func() error
	// byLoad says which kind of layers the problem has.
	byLoad bool
	order  order

	layers *layers
	// alive is by layer, origin and destination.
	alive []bool
	// At each customer, a colour names at most one of itself and those that it may
	// remember. shared has, by pair of nodes, the colours of those that both may.
	colour     []uint64
	remembered [][]int
	shared     []uint64
	// combs wait for the next prices.
	combs []pricedCut
	// prices are the last multipliers, and heads and tails their labels from and to the depot.
	prices       *prices
	heads, tails [][]walk
}

// walk is a label: the reduced cost of a walk, and the colours that it may not go to next.
type walk struct {
	value  int64
	memory uint64
}

func newWalks(in problem.Instance, grid Grid, goal int64, halted func() error) *walks {
	_, byLoad := in.(*problem.PTSP)
	return &walks{clock: newClock(in, grid, goal), grid: grid, goal: goal, nodes: in.Nodes(), byLoad: byLoad, halted: halted}
}

func (w *walks) bound() int64 { return w.proved }

func (w *walks) take(s Step) error {
	switch {
	case s.Name == "twins" && w.layers == nil && w.order.first == nil:
		return w.twins(s)
	case s.Name == "positions" && !w.byLoad, s.Name == "loads" && w.byLoad:
		return w.layOut(s)
	case s.Name == "remember" && w.layers != nil:
		return w.remember(s)
	case s.Name == "comb" && w.colour != nil:
		return w.comb(s)
	case s.Name == "prices" && w.colour != nil:
		return w.price(s)
	case s.Name == "paths" && w.prices != nil:
		return w.enumerate(s)
	}
	return errUnknownStep
}

func (w *walks) leg(layer, from, to int) int { return (layer*w.nodes+from)*w.nodes + to }

// layOut takes new layers, with each leg whose two nodes were joined in some old one.
func (w *walks) layOut(s Step) (err error) {
	if err := s.shape(w.nodes - 1); err != nil {
		return err
	}
	var l *layers
	if w.byLoad {
		l, err = w.clock.byLoad(s.Lists[0])
	} else {
		l, err = w.clock.byPosition(s.Lists[0], w.goal)
	}
	if err != nil {
		return err
	}
	if !(math.Ldexp(slices.Min(l.offset), w.grid.Bits) > -maxParts) {
		return errOverflow
	}
	joined := make([]bool, w.nodes*w.nodes)
	for leg, alive := range w.alive {
		joined[leg%len(joined)] = joined[leg%len(joined)] || alive
	}
	alive := make([]bool, len(l.weight)*len(joined))
	for leg := range alive {
		layer, from, to := leg/len(joined), leg/w.nodes%w.nodes, leg%w.nodes
		alive[leg] = (w.layers == nil || joined[leg%len(joined)]) && from != to && !math.IsInf(l.weight[layer], 1) && w.order.allows(from, to) &&
			(from == 0) == (layer == 0) && (to == 0) == (layer == l.top()) && layer >= l.step[from] && layer+l.step[to] <= l.top()
	}
	w.layers, w.alive, w.prices = l, alive, nil
	return nil
}

// remember takes a colour for each customer, and then each one's ng-set.
func (w *walks) remember(s Step) error {
	if err := s.shape(append([]int{w.nodes - 1}, slices.Repeat([]int{anyLength}, w.nodes-1)...)...); err != nil {
		return err
	}
	colour, remembered, holders := make([]uint64, w.nodes), make([][]int, w.nodes), make([][]int, w.nodes)
	for k, bit := range s.Lists[0] {
		if bit < 0 || bit >= colours {
			return fmt.Errorf("there is no colour %d", bit)
		}
		colour[k+1] = 1 << bit
	}
	for node := 1; node < w.nodes; node++ {
		members, err := distinct("customer", append([]int64{int64(node)}, s.Lists[node]...), 1, w.nodes)
		if err != nil {
			return err
		}
		var used uint64
		for _, member := range members {
			if used&colour[member] != 0 {
				return fmt.Errorf("a colour has two meanings at customer %d", node)
			}
			used, holders[member] = used|colour[member], append(holders[member], node)
		}
		remembered[node] = members[1:]
	}
	w.colour, w.remembered, w.shared, w.prices = colour, remembered, make([]uint64, w.nodes*w.nodes), nil
	for member, nodes := range holders {
		for _, a := range nodes {
			for _, b := range nodes {
				w.shared[a*w.nodes+b] |= colour[member]
			}
		}
	}
	return nil
}

// most is the largest weighted length of a leg, and the largest sum of all multipliers.
func (w *walks) most() int64 { return maxParts / int64(len(w.layers.weight)) }

// parts rounds a value down to parts of a unit, and to at most a limit.
func (w *walks) parts(units float64, limit int64) int64 {
	return int64(min(math.Floor(math.Ldexp(units, w.grid.Bits)), below(float64(limit))))
}

// estimate returns what the value on leaving a node comes to in the end, without any further leg.
func (w *walks) estimate(layer int, value float64) int64 {
	return w.parts(plus(times(w.layers.carry[layer], value), w.layers.offset[layer]), maxParts)
}

func (w *walks) reducedCost(p *prices, layer, from, to int) int64 {
	return w.parts(w.clock.drive(0, w.layers.weight[layer], from, to), w.most()) - p.collected[from*w.nodes+to]
}

// threshold is the least number of parts that rules a tour out.
func (w *walks) threshold() int64 {
	if w.clock.whole {
		return (w.goal-1)<<w.grid.Bits + 1
	}
	return w.goal << w.grid.Bits
}

// raise takes a number of parts that no tour below the goal is below.
func (w *walks) raise(parts int64) {
	parts = min(parts, w.threshold())
	if w.clock.whole {
		parts += 1<<w.grid.Bits - 1
	}
	w.proved = max(w.proved, parts>>w.grid.Bits)
}

// price bounds all tours under some multipliers, and removes each leg whose tours all reach the goal.
func (w *walks) price(s Step) error {
	p, err := w.readPrices(s)
	if err != nil {
		return err
	}
	var held memory
	heads, err := w.label(p, true, &held)
	if err != nil {
		return err
	}
	tails, err := w.label(p, false, &held)
	if err != nil {
		return err
	}
	w.prices, w.heads, w.tails, w.combs = p, heads, tails, nil
	constant, least := w.estimate(0, w.clock.start)+p.due, w.threshold()
	for leg, alive := range w.alive {
		if !alive {
			continue
		}
		layer, from, to := leg/w.nodes/w.nodes, leg/w.nodes%w.nodes, leg%w.nodes
		known := constant + w.reducedCost(p, layer, from, to)
		through := known + cheapestJoin(heads[layer*w.nodes+from], tails[(layer+w.layers.step[to])*w.nodes+to], w.shared[from*w.nodes+to], w.threshold()-known)
		w.alive[leg], least = through < w.threshold(), min(least, through)
	}
	w.raise(least)
	return nil
}

// cheapestJoin returns the least sum of two labels that remember no customer in common, or limit if that is less.
func cheapestJoin(heads, tails []walk, shared uint64, limit int64) int64 {
	for _, head := range heads {
		for _, tail := range tails {
			if head.value+tail.value >= limit {
				break
			}
			if head.memory&tail.memory&shared == 0 {
				limit = head.value + tail.value
			}
		}
	}
	return limit
}

// label returns, by layer and node, the walks from the depot to there, or from there to the depot.
func (w *walks) label(p *prices, forward bool, held *memory) ([][]walk, error) {
	l, n := w.layers, w.nodes
	if err := held.hold(itemBytes * len(l.weight) * n); err != nil {
		return nil, err
	}
	labels, depot := make([][]walk, len(l.weight)*n), l.top()*n
	if forward {
		depot = 0
	}
	labels[depot] = []walk{{}}
	var offers []walk
	for k := range l.top() {
		if err := w.halted(); err != nil {
			return nil, err
		}
		for node := 1; node < n; node++ {
			layer := l.top() - k
			if forward {
				layer = k + 1
			}
			offers = offers[:0]
			// A label that remembers only the node dominates all that are dearer.
			ceiling, own := int64(math.MaxInt64), w.colour[node]
			for other := range n {
				leaving, from, to, beyond := layer, node, other, layer+l.step[other]
				if forward {
					leaving, from, to, beyond = layer-l.step[node], other, node, layer-l.step[node]
				}
				if leaving < 0 || !w.alive[w.leg(leaving, from, to)] {
					continue
				}
				cost := w.reducedCost(p, leaving, from, to)
				for _, earlier := range labels[beyond*n+other] {
					value, memory := earlier.value+cost, earlier.memory&w.shared[from*n+to]
					if value >= ceiling {
						break
					}
					if memory&own == 0 {
						offers = append(offers, walk{value, memory | own})
					}
					if memory == 0 {
						ceiling = value
					}
				}
			}
			labels[layer*n+node] = undominated(slices.DeleteFunc(offers, func(o walk) bool { return o.value > ceiling }), own)
			if err := held.hold(labelBytes * cap(labels[layer*n+node])); err != nil {
				return nil, err
			}
		}
	}
	return labels, nil
}

// undominated sorts labels by value, and leaves out each that is no cheaper and remembers
// no less than another. If there is no more room, the last forgets all but its node.
func undominated(offers []walk, own uint64) (kept []walk) {
	slices.SortFunc(offers, func(a, b walk) int { return cmp.Or(cmp.Compare(a.value, b.value), cmp.Compare(a.memory, b.memory)) })
	for _, offer := range offers {
		if slices.ContainsFunc(kept, func(other walk) bool { return other.memory&^offer.memory == 0 }) {
			continue
		}
		if len(kept) == maxLabels-1 {
			offer.memory = own
		}
		kept = append(kept, offer)
	}
	return kept
}
