package certificate

import (
	"errors"
	"fmt"
	"slices"
)

// prices are multipliers, in parts of a unit, for visiting a node and for entering a set.
type prices struct {
	visits []int64
	cuts   []pricedCut
	// collected is by origin and destination, and due what every tour collects.
	collected []int64
	due       int64
}

// pricedCut is one set of customers, or the handle and the teeth of a comb.
type pricedCut struct {
	sets []nodeSet
	// reentries counts the entries that a tour makes beyond the first into each set.
	reentries  byte
	multiplier int64
}

// nodeSet has a bit for each node.
type nodeSet string

func setOf(members []int, nodes int) nodeSet {
	set := make([]byte, nodes/8+1)
	for _, node := range members {
		set[node/8] |= 1 << (node % 8)
	}
	return nodeSet(set)
}

func (s nodeSet) has(node int) bool { return s[node/8]>>(node%8)&1 == 1 }

func (s nodeSet) lacks(node int) bool { return !s.has(node) }

func (s nodeSet) within(other nodeSet) bool {
	for k := range len(s) {
		if s[k]&^other[k] != 0 {
			return false
		}
	}
	return true
}

// awayFromDepot returns the side of the set's boundary that does not have the depot.
func (s nodeSet) awayFromDepot(nodes int) nodeSet {
	var side []int
	for node := range nodes {
		if s.has(node) != s.has(0) {
			side = append(side, node)
		}
	}
	return setOf(side, nodes)
}

// comb takes a multiplier, a handle and its teeth, for the next prices (lemma 17).
func (w *walks) comb(s Step) error {
	teeth := len(s.Lists) - 2
	if teeth%2 != 1 || teeth > MaxDominoes || len(s.Lists[0]) != 1 || s.Lists[0][0] < 0 {
		return fmt.Errorf("it needs a multiplier that is not negative, a handle, and an odd number of teeth up to %d", MaxDominoes)
	}
	if len(w.combs) == maxCombs {
		return fmt.Errorf("%w: there are more than %d combs", ErrLimit, maxCombs)
	}
	handle, err := distinct("node", s.Lists[1], 0, w.nodes)
	if err != nil {
		return err
	}
	side := setOf(handle, w.nodes).awayFromDepot(w.nodes)
	cut := pricedCut{sets: []nodeSet{side}, reentries: byte(teeth / 2), multiplier: s.Lists[0][0]}
	var earlier []nodeSet
	for _, list := range s.Lists[2:] {
		tooth, err := distinct("node", list, 0, w.nodes)
		if err != nil {
			return err
		}
		if !straddles(tooth, side) || len(tooth) == w.nodes {
			return errors.New("a tooth must have nodes on both sides of the handle, and not all")
		}
		for _, other := range earlier {
			if straddles(slices.DeleteFunc(slices.Clone(tooth), other.lacks), side) {
				return errors.New("two teeth share nodes on both sides of the handle")
			}
		}
		set := setOf(tooth, w.nodes)
		earlier, cut.sets = append(earlier, set), append(cut.sets, set.awayFromDepot(w.nodes))
	}
	w.combs = append(w.combs, cut)
	return nil
}

func straddles(nodes []int, side nodeSet) bool {
	return slices.ContainsFunc(nodes, side.has) && slices.ContainsFunc(nodes, side.lacks)
}

// readPrices joins the multipliers of a step with those of the combs before it.
func (w *walks) readPrices(s Step) (*prices, error) {
	if len(s.Lists) < 2 || len(s.Lists[0]) != w.nodes-1 || len(s.Lists[1]) != len(s.Lists)-2 {
		return nil, errors.New("it needs a multiplier for each customer, one for each set, and the sets")
	}
	p := &prices{visits: append([]int64{0}, s.Lists[0]...), cuts: slices.Clone(w.combs)}
	for k, y := range s.Lists[1] {
		set, err := distinct("customer", s.Lists[2+k], 1, w.nodes)
		if err != nil {
			return nil, err
		}
		if len(set) == 0 || y < 0 {
			return nil, fmt.Errorf("set %d is empty, or its multiplier is negative", k+1)
		}
		p.cuts = append(p.cuts, pricedCut{sets: []nodeSet{setOf(set, w.nodes)}, multiplier: y})
	}
	owed := slices.Clone(p.visits)
	for _, cut := range p.cuts {
		owed = append(owed, slices.Repeat([]int64{cut.multiplier}, len(cut.sets)+int(cut.reentries))...)
	}
	room := uint64(w.most())
	for _, y := range owed {
		if magnitude(y) > room {
			return nil, errOverflow
		}
		p.due, room = p.due+y, room-magnitude(y)
	}
	p.collected = slices.Repeat(p.visits, w.nodes)
	for _, cut := range p.cuts {
		if err := w.halted(); err != nil {
			return nil, err
		}
		for _, set := range cut.sets {
			for to := range w.nodes {
				for from := 0; from < w.nodes && set.has(to); from++ {
					if set.lacks(from) {
						p.collected[from*w.nodes+to] += cut.multiplier
					}
				}
			}
		}
	}
	return p, nil
}
