package certificate

import (
	"errors"
	"math"
	"slices"
)

// stateBytes is what a map holds for a state, beside its set and its reentries.
const stateBytes = 128

// state stands for all paths from the depot through the same customers to the same last one.
type state struct {
	served string
	last   int
}

func (s state) has(node int) bool { return nodeSet(s.served).has(node) }

// prefix is the best that the paths of a state have shown.
type prefix struct {
	value float64
	// reentries has, for each cut, the most that any of them leaves to the rest of a tour.
	reentries []byte
}

// enumerate runs the dynamic program over sets of customers (lemma 18). It keeps the least
// value of each state, unless the last prices show that its tours all reach the goal.
func (w *walks) enumerate(s Step) error {
	if err := s.shape(0); err != nil {
		return err
	}
	if !w.clock.ordered {
		return errors.New("below the goal, a later arrival may leave earlier")
	}
	visits, err := w.cheapestVisits()
	if err != nil {
		return err
	}
	start := prefix{value: w.clock.start}
	for _, cut := range w.prices.cuts {
		start.reentries = append(start.reentries, cut.reentries)
	}
	stage := map[state]prefix{{served: string(setOf(nil, w.nodes))}: start}
	for range w.nodes - 1 {
		next := map[state]prefix{}
		for from, best := range stage {
			if err := w.halted(); err != nil {
				return err
			}
			w.extend(next, from, best, visits)
			if int64(len(stage)+len(next))*int64(stateBytes+w.nodes/8+len(start.reentries)) > maxHeldBytes {
				return errMemory
			}
		}
		stage = next
	}
	least := w.threshold()
	for whole, best := range stage {
		least = min(least, w.parts(w.clock.arrive(best.value, 0, whole.last, 0), maxParts))
	}
	w.raise(least)
	return nil
}

func (w *walks) extend(next map[state]prefix, from state, best prefix, visits *visits) {
	layer, load := 0, 0.0
	due, open := w.stillDue(from, best)
	reentries := make([]byte, len(best.reentries))
	for node := 1; node < w.nodes; node++ {
		if from.has(node) {
			layer += w.layers.step[node]
		} else if w.byLoad {
			load = max(0, plus(load, w.clock.demand[node]))
		}
	}
	// The customers after the next one are left at least two layers on.
	dearest, second := visits.dearest(from, min(layer+2, w.layers.top()))
	for to := 1; to < w.nodes; to++ {
		if from.has(to) || !w.alive[w.leg(layer, from.last, to)] {
			continue
		}
		if w.order.waits(to, from) {
			continue
		}
		arrival := w.clock.arrive(best.value, load, from.last, to)
		if arrival >= float64(w.goal) {
			continue
		}
		// The rest of a tour has no served customer, so a label that dominates it remembers none.
		var barred uint64
		for _, member := range w.remembered[to] {
			if from.has(member) {
				barred |= w.colour[member]
			}
		}
		departure, reached := w.clock.leave(arrival), layer+w.layers.step[to]
		copy(reentries, best.reentries)
		room := w.threshold() - w.estimate(reached, departure) - due + w.prices.collected[from.last*w.nodes+to] - w.renewed(open, to, reentries)
		if cheapestJoin([]walk{{0, barred}}, w.tails[reached*w.nodes+to], math.MaxUint64, room) >= room {
			continue
		}
		needed := dearest
		if needed.customer == to {
			needed = second
		}
		if needed.customer != 0 && slices.ContainsFunc(w.heads[reached*w.nodes+to], func(head walk) bool {
			return head.memory&^(barred|w.colour[to]) == 0 && needed.value-head.value >= room
		}) {
			continue
		}
		served := []byte(from.served)
		served[to/8] |= 1 << (to % 8)
		child := state{string(served), to}
		known, seen := next[child]
		if !seen {
			known = prefix{departure, slices.Clone(reentries)}
		}
		known.value = min(known.value, departure)
		for k, left := range reentries {
			known.reentries[k] = max(known.reentries[k], left)
		}
		next[child] = known
	}
}

// openSet is a set that has a state's last customer and an unserved one.
type openSet struct {
	set nodeSet
	cut int
}

// stillDue returns the multipliers that a tour collects after a state: those of the customers that
// are left, of the sets that have one of those and not the last, and of the reentries.
func (w *walks) stillDue(from state, best prefix) (due int64, open []openSet) {
	for node := 1; node < w.nodes; node++ {
		if !from.has(node) {
			due += w.prices.visits[node]
		}
	}
	for k, cut := range w.prices.cuts {
		due += int64(best.reentries[k]) * cut.multiplier
		for _, set := range cut.sets {
			switch {
			case set.within(nodeSet(from.served)):
			case set.has(from.last):
				open = append(open, openSet{set, k})
			default:
				due += cut.multiplier
			}
		}
	}
	return due, open
}

// renewed returns the multipliers that fall due because the next customer is outside some open
// sets. The return to such a set is one of the reentries, while any are left.
func (w *walks) renewed(open []openSet, to int, reentries []byte) (due int64) {
	for _, o := range open {
		switch {
		case o.set.has(to):
		case reentries[o.cut] > 0:
			reentries[o.cut]--
		default:
			due += w.prices.cuts[o.cut].multiplier
		}
	}
	return due
}
