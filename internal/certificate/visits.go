package certificate

import (
	"cmp"
	"math"
	"slices"
)

// bands is the most groups of layers that visits are kept for, and maxVisits how many of a customer's in each.
const bands, maxVisits = 64, 1024

// visits lists the ways in which the ng-paths of the last prices visit each customer (lemma 18).
type visits struct {
	nodes, layersPerBand int
	// lists is by band and customer. Each has the visits in that band or a later one, the cheapest first.
	lists [][]visit
	// limit is a reduced cost that rules a tour out. It stands for the visits that are not listed.
	limit int64
}

// visit has a customer's two neighbours, and the least reduced cost of an ng-path that goes through the three.
type visit struct {
	neighbours edge
	value      int64
}

func (w *walks) cheapestVisits() (*visits, error) {
	n, top := w.nodes, w.layers.top()
	v := &visits{nodes: n, layersPerBand: 1 + top/bands, limit: w.threshold() - w.estimate(0, w.clock.start) - w.prices.due}
	v.lists = make([][]visit, (top/v.layersPerBand+1)*n)
	for customer := 1; customer < n; customer++ {
		least := map[edge]int64{}
		for layer := top; layer >= 0; layer-- {
			if err := w.halted(); err != nil {
				return nil, err
			}
			w.joinAt(layer, customer, least, v.limit)
			if layer%v.layersPerBand == 0 {
				v.lists[layer/v.layersPerBand*n+customer] = cheapestFirst(least, maxVisits)
			}
		}
	}
	return v, nil
}

// cheapestFirst lists up to so many visits. If there are more, the last stands for all the
// others: it has the depot for both neighbours, which is never served.
func cheapestFirst(least map[edge]int64, most int) []visit {
	list := make([]visit, 0, len(least))
	for neighbours, value := range least {
		list = append(list, visit{neighbours, value})
	}
	slices.SortFunc(list, func(a, b visit) int { return cmp.Compare(a.value, b.value) })
	if len(list) > most {
		list = slices.Clone(list[:most])
		list[most-1].neighbours = edge{}
	}
	return list
}

// joinAt lowers the values of a customer's visits to those of the ng-paths that leave it in a layer,
// where these are below a limit. The first visit of a tour does not count.
func (w *walks) joinAt(layer, customer int, least map[edge]int64, limit int64) {
	n, before, own := w.nodes, layer-w.layers.step[customer], w.colour[customer]
	var onward []int
	for to := range n {
		if w.alive[w.leg(layer, customer, to)] {
			onward = append(onward, to)
		}
	}
	var heads []walk
	for from := 1; from < n && len(onward) > 0; from++ {
		if !w.alive[w.leg(before, from, customer)] {
			continue
		}
		heads = heads[:0]
		in := w.reducedCost(w.prices, before, from, customer)
		for _, head := range w.heads[before*n+from] {
			if memory := head.memory & w.shared[from*n+customer]; memory&own == 0 {
				heads = append(heads, walk{head.value + in, memory | own})
			}
		}
		for _, to := range onward {
			neighbours := join(from, to)
			known, listed := least[neighbours]
			if !listed {
				known = limit
			}
			out := w.reducedCost(w.prices, layer, customer, to)
			if value := out + cheapestJoin(heads, w.tails[(layer+w.layers.step[to])*n+to], w.shared[customer*n+to], known-out); from != to && value < known {
				least[neighbours] = value
			}
		}
	}
}

// need is a customer, and the value of its cheapest visit that is still possible.
type need struct {
	customer int
	value    int64
}

// dearest returns the two highest needs among the customers that a state has left, for visits from
// a layer on that have no served neighbour. Where it has fewer than two, the customer is 0.
func (v *visits) dearest(from state, layer int) (first, second need) {
	first.value, second.value = math.MinInt64, math.MinInt64
	for customer := 1; customer < v.nodes; customer++ {
		if from.has(customer) {
			continue
		}
		next := need{customer, v.limit}
		for _, way := range v.lists[layer/v.layersPerBand*v.nodes+customer] {
			if !from.has(way.neighbours.u) && !from.has(way.neighbours.v) {
				next.value = way.value
				break
			}
		}
		if next.value > first.value {
			first, second = next, first
		} else if next.value > second.value {
			second = next
		}
	}
	return first, second
}
