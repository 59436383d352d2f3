package certificate

import (
	"cmp"
	"fmt"
	"slices"
)

// progress is the time and the length of a path.
type progress struct{ time, length int64 }

// stage holds, for the paths through so many customers, each state's paths that no other
// beats in both time and length.
type stage struct {
	paths map[state][]progress
	count int64
}

func (s *stage) add(to state, p progress) {
	known := s.paths[to]
	if slices.ContainsFunc(known, func(q progress) bool { return q.time <= p.time && q.length <= p.length }) {
		return
	}
	kept := append(slices.DeleteFunc(known, func(q progress) bool { return p.time <= q.time && p.length <= q.length }), p)
	s.paths[to], s.count = kept, s.count+int64(len(kept)-len(known))
}

// enumerate runs the dynamic program over sets of customers (lemma 24), unless its stages
// have more than so many states in all.
func (w *windows) enumerate(direction int, most int64) error {
	net := w.net
	// The customers that close first are the likeliest to be missed, so they are tried first.
	customers := make([]int, net.size()-2)
	for k := range customers {
		customers[k] = k + 1
	}
	slices.SortFunc(customers, func(a, b int) int { return cmp.Compare(net.latest[a], net.latest[b]) })
	first := state{served: string(make([]byte, net.size()/8+1)), last: net.source}
	current := stage{paths: map[state][]progress{first: {{time: net.earliest[net.source]}}}}
	var left []int
	for range customers {
		next := stage{paths: map[state][]progress{}}
		for from, paths := range current.paths {
			if err := w.halted(); err != nil {
				return err
			}
			left = slices.DeleteFunc(append(left[:0], customers...), from.has)
			w.continuePaths(&next, from, paths, left, w.swept[1-direction])
			if (current.count+next.count)*int64(stateBytes+timedBytes+net.size()/8) > maxHeldBytes {
				return errMemory
			}
			// Unlike the paths, the states of a stage only grow, in whatever order they come.
			if int64(len(next.paths)) > most {
				return fmt.Errorf("%w: there are more states than the step allows", ErrLimit)
			}
		}
		current, most = next, most-int64(len(next.paths))
	}
	w.raise(w.leastObjective(current))
	return nil
}

// continuePaths takes a state's paths to each customer that is left. opposite may be nil.
func (w *windows) continuePaths(next *stage, from state, paths []progress, left []int, opposite *sweep) {
	net, due := w.net, int64(0)
	for k := 0; k < len(left) && opposite != nil; k++ {
		due += w.prices.multiplier[left[k]]
	}
	for _, to := range left {
		if !net.arc[from.last][to] {
			continue
		}
		for _, p := range paths {
			p = progress{time: net.reach(from.last, to, p.time), length: p.length + net.length[from.last][to]}
			if p.time > net.latest[to] || p.length >= w.threshold() {
				continue
			}
			if opposite != nil && p.length+due-w.prices.multiplier[to]+opposite.rest(to, p.time, w.prices.among(to, from)) >= w.threshold() {
				continue
			}
			if slices.ContainsFunc(left, func(other int) bool { return other != to && net.misses(to, other, p.time) }) {
				continue
			}
			served := []byte(from.served)
			served[to/8] |= 1 << (to % 8)
			next.add(state{string(served), to}, p)
		}
	}
}

// among returns the memory of those of a node's ng-set that a state has served.
func (p *visitPrices) among(node int, s state) (memory uint16) {
	for k, member := range p.remembered[node] {
		if s.has(member) {
			memory |= 1 << k
		}
	}
	return memory
}

// leastObjective returns the bound that the paths through all customers prove.
func (w *windows) leastObjective(complete stage) int64 {
	net, least := w.net, w.goal
	for whole, paths := range complete.paths {
		for _, p := range paths {
			switch end := net.reach(whole.last, net.sink, p.time); {
			case !net.arc[whole.last][net.sink] || end > net.latest[net.sink]:
			case w.byLength():
				least = min(least, (p.length+net.length[whole.last][net.sink])>>w.grid.Bits)
			case w.byEnd():
				least = min(least, end)
			default:
				return 0
			}
		}
	}
	return least
}
