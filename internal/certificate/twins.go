package certificate

import (
	"errors"
	"slices"
)

// order says in which order some groups of customers are visited. The zero value allows all.
type order struct {
	// first is the first of each node's group, and previous and next are its neighbours there, or 0.
	first, previous, next []int
}

// twins lowers the times and demands until the customers of each list are alike, and from
// then on keeps only the tours that visit them as listed (lemma 19).
func (w *walks) twins(s Step) error {
	c := w.clock
	if !c.ordered || c.tolls != nil || c.travel == nil {
		return errors.New("lower times need not make this instance's tours cheaper")
	}
	if _, err := distinct("customer", slices.Concat(s.Lists...), 1, w.nodes); err != nil {
		return err
	}
	o := order{first: make([]int, w.nodes), previous: make([]int, w.nodes), next: make([]int, w.nodes)}
	for node := range o.first {
		o.first[node] = node
	}
	for _, list := range s.Lists {
		for k := 1; k < len(list); k++ {
			o.first[list[k]], o.previous[list[k]], o.next[list[k-1]] = int(list[0]), int(list[k-1]), int(list[k])
		}
	}
	times, demands := map[edge]float64{}, slices.Clone(c.demand)
	for from, row := range c.travel {
		demands[o.first[from]] = min(demands[o.first[from]], c.demand[from])
		for to, time := range row {
			groups := edge{o.first[from], o.first[to]}
			if least, known := times[groups]; from != to && (!known || time < least) {
				times[groups] = time
			}
		}
	}
	for from, row := range c.travel {
		c.demand[from] = demands[o.first[from]]
		for to := range row {
			row[to] = times[edge{o.first[from], o.first[to]}]
		}
	}
	w.order = o
	return nil
}

// allows reports whether a tour in that order can go straight from one node to another.
func (o order) allows(from, to int) bool {
	switch {
	case o.first == nil:
		return true
	case from == 0:
		return o.previous[to] == 0
	case to == 0:
		return o.next[from] == 0
	}
	return o.first[from] != o.first[to] || o.next[from] == to
}

// waits reports whether a customer has a twin to come before it.
func (o order) waits(customer int, served state) bool {
	return o.first != nil && o.previous[customer] != 0 && !served.has(o.previous[customer])
}
