package certificate

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"
	"slices"
)

// A fact about a trip is proved by 1-trees (lemma 11). Within that proof the depot is 0 and
// the customers count from 1 as listed. An arc leaves by one port and enters by another.

const (
	arcBytes = 24
	// maxMultiplier keeps the difference of two weights within 64 bits.
	maxMultiplier = 1 << 58
)

// tripCase is a set of tours shorter than the fact's length: those on its arcs that use all the forced ones.
type tripCase struct {
	arcs []arc
	// empty says that it has been shown to hold none.
	empty bool
}

// arc stands for both directions, with from below to, unless the method is directed.
type arc struct {
	from, to int32
	forced   bool
	weight   int64
}

func (t *trips) beginFact(s Step) error {
	if err := s.shape(1, anyLength); err != nil {
		return err
	}
	customers, err := distinct("customer", s.Lists[1], 1, len(t.releases))
	if err != nil {
		return err
	}
	length, size := s.Lists[0][0], int32(len(customers)+1)
	if len(customers) < 2 || length < 0 || length > t.grid.Most() {
		return fmt.Errorf("it needs two customers or more, and a length from 0 to %d", t.grid.Most())
	}
	count := int(size) * len(customers)
	if !t.directed {
		count /= 2
	}
	if err := t.held.hold(itemBytes + 8*len(customers) + arcBytes*count); err != nil {
		return err
	}
	arcs := make([]arc, 0, count)
	for from := range size {
		for to := range size {
			if from < to || from > to && t.directed {
				arcs = append(arcs, arc{from: from, to: to})
			}
		}
	}
	t.proving, t.cases = fact{customers, length}, []tripCase{{arcs: arcs}}
	return nil
}

// takeCase works on the last case. The fact is proved once none is left.
func (t *trips) takeCase(s Step) error {
	ports := len(t.proving.customers)
	if t.directed {
		ports *= 2
	}
	lengths, known := map[string][]int{"leaf": {ports}, "narrow": {ports}, "split": {ports, 2}}[s.Name]
	if !known {
		return errors.New(`the proof of a trip goes on with "leaf", "narrow" or "split"`)
	}
	if err := s.shape(lengths...); err != nil {
		return err
	}
	if slices.ContainsFunc(s.Lists[0], func(y int64) bool { return magnitude(y) > maxMultiplier }) {
		return errOverflow
	}
	last := &t.cases[len(t.cases)-1]
	last.empty = last.empty || !t.propagate(last) || !t.span(last, s.Lists[0])
	switch {
	case s.Name == "split":
		return t.split(last, s.Lists[1][0], s.Lists[1][1])
	case s.Name == "narrow":
		return nil
	case !last.empty:
		return fmt.Errorf("its 1-tree does not reach the length %d", t.proving.length)
	}
	t.held -= memory(arcBytes * cap(last.arcs))
	*last = tripCase{}
	if t.cases = t.cases[:len(t.cases)-1]; len(t.cases) == 0 {
		t.facts = append(t.facts, t.proving)
	}
	return nil
}

// split turns a case into that without an arc, and adds that with it.
func (t *trips) split(without *tripCase, from, to int64) error {
	with := tripCase{arcs: slices.Clip(slices.Clone(without.arcs)), empty: without.empty}
	if err := t.held.hold(itemBytes + arcBytes*cap(with.arcs)); err != nil {
		return err
	}
	if k := slices.IndexFunc(with.arcs, func(a arc) bool { return int64(a.from) == from && int64(a.to) == to }); k < 0 {
		with.empty = true
	} else {
		without.empty = without.empty || without.arcs[k].forced
		with.arcs[k].forced, without.arcs = true, slices.Delete(without.arcs, k, k+1)
	}
	t.cases = append(t.cases, with)
	return nil
}

// ports returns where the ports for entering begin, and how often a tour uses each port.
func (t *trips) ports() (entering int32, capacity int) {
	if t.directed {
		return int32(len(t.proving.customers) + 1), 1
	}
	return 0, 2
}

// propagate drops the free arcs at ports that the forced ones fill, and forces those at
// ports with none to spare. It reports whether each port can still be used as a tour does.
func (t *trips) propagate(c *tripCase) bool {
	entering, capacity := t.ports()
	forced, live := make([]int, int(entering)+len(t.proving.customers)+1), make([]int, int(entering)+len(t.proving.customers)+1)
	for changed := true; changed; {
		clear(forced)
		clear(live)
		for _, a := range c.arcs {
			live[a.from]++
			live[entering+a.to]++
			if a.forced {
				forced[a.from]++
				forced[entering+a.to]++
			}
		}
		if slices.Max(forced) > capacity || slices.Min(live) < capacity {
			return false
		}
		changed = false
		kept := c.arcs[:0]
		for _, a := range c.arcs {
			switch {
			case a.forced:
			case forced[a.from] == capacity || forced[entering+a.to] == capacity:
				changed = true
				continue
			case live[a.from] == capacity || live[entering+a.to] == capacity:
				a.forced, changed = true, true
			}
			kept = append(kept, a)
		}
		c.arcs = kept
	}
	return true
}

// span reports whether the lightest 1-tree leaves room for a tour, and then drops the arcs that it rules out.
func (t *trips) span(c *tripCase, multipliers []int64) bool {
	customers := len(t.proving.customers)
	nodes, travel := append([]int{0}, t.proving.customers...), t.travel
	leaving, entering := append([]int64{0}, multipliers[:customers]...), append([]int64{0}, multipliers[len(multipliers)-customers:]...)
	var value total
	for k := range nodes {
		value.add(leaving[k]+entering[k], -1)
	}
	for k := range c.arcs {
		a := &c.arcs[k]
		a.weight = travel[nodes[a.from]][nodes[a.to]]<<t.grid.Bits + leaving[a.from] + entering[a.to]
	}
	slices.SortFunc(c.arcs, func(a, b arc) int {
		if a.forced == b.forced {
			return cmp.Compare(a.weight, b.weight)
		} else if a.forced {
			return -1
		}
		return 1
	})
	tree, size := t.newForest(), 0
	for k := 0; k < len(c.arcs) && (size < len(nodes) || c.arcs[k].forced); k++ {
		if tree.add(c.arcs[k]) {
			value.add(c.arcs[k].weight, 1)
			size++
		} else if c.arcs[k].forced {
			return false
		}
	}
	slack := new(big.Int).Sub(big.NewInt((t.proving.length-1)<<t.grid.Bits), &value.sum)
	if size < len(nodes) || slack.Sign() < 0 {
		return false
	}
	if slack.IsInt64() {
		t.eliminate(c, slack.Int64())
	}
	return true
}

// eliminate drops each free arc that closes a circuit with the forced arcs and those that
// are lighter by more than the slack. The arcs are in the order of span.
func (t *trips) eliminate(c *tripCase, slack int64) {
	sorted, lighter, next := slices.Clone(c.arcs), t.newForest(), 0
	c.arcs = c.arcs[:0]
	for k, a := range sorted {
		for ; next < k && (sorted[next].forced || a.weight-sorted[next].weight > slack); next++ {
			lighter.add(sorted[next])
		}
		if a.forced || lighter.admits(a) {
			c.arcs = append(c.arcs, a)
		}
	}
}

// forest is a part of a 1-tree: arcs among the customers that close no circuit in any
// direction, and as many at the depot as a tour has.
type forest struct {
	parent []int32
	// out and in count the arcs that the depot may still take.
	out, in int
}

func (t *trips) newForest() *forest {
	_, capacity := t.ports()
	f := &forest{parent: make([]int32, len(t.proving.customers)+1), out: capacity, in: 2 - capacity}
	for node := range f.parent {
		f.parent[node] = int32(node)
	}
	return f
}

func (f *forest) find(node int32) int32 {
	for f.parent[node] != node {
		f.parent[node] = f.parent[f.parent[node]]
		node = f.parent[node]
	}
	return node
}

func (f *forest) admits(a arc) bool {
	switch {
	case a.from == 0:
		return f.out > 0
	case a.to == 0:
		return f.in > 0
	}
	return f.find(a.from) != f.find(a.to)
}

// add takes an arc if the forest admits it.
func (f *forest) add(a arc) bool {
	switch {
	case !f.admits(a):
		return false
	case a.from == 0:
		f.out--
	case a.to == 0:
		f.in--
	default:
		f.parent[f.find(a.from)] = f.find(a.to)
	}
	return true
}
