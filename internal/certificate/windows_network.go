package certificate

import (
	"math"
	"math/big"
	"slices"

	"github.com/tourproof/tourproof/problem"
)

const (
	// never is later than any time. Three of them still fit in 64 bits.
	never = 1 << 61
	// tighteningPasses ends a tightening that creeps along short cycles.
	tighteningPasses = 16
)

// network holds what is known of the tours below the goal, as paths from the depot to a
// copy of it. A tour's time at a node is the start of its service there, rounded down.
type network struct {
	source, sink     int
	earliest, latest []int64
	// The tables are by origin and destination. A duration includes the service at the origin,
	// as far as that is constant, and distance is that of the shortest path.
	duration, distance, length [][]int64
	arc, precedes              [][]bool
	// service is nil, or serves by a function of the time that keeps to FIFO.
	service *clock
}

func square[T int64 | bool](size int) [][]T {
	rows := make([][]T, size)
	for k := range rows {
		rows[k] = make([]T, size)
	}
	return rows
}

func transpose[T int64 | bool](rows [][]T) {
	for i := range rows {
		for j := range i {
			rows[i][j], rows[j][i] = rows[j][i], rows[i][j]
		}
	}
}

// newNetwork takes the grid of times, and the last time at which a tour may end.
func newNetwork(in *problem.TSPTW, grid Grid, end int64) *network {
	data, size := in.Data(), in.Nodes()+1
	n := &network{
		sink: size - 1, earliest: make([]int64, size), latest: slices.Repeat([]int64{end}, size),
		duration: square[int64](size), distance: square[int64](size), length: square[int64](size),
		arc: square[bool](size), precedes: square[bool](size),
	}
	var constant int64
	if s := data.Service; s.Quadratic == 0 && s.Linear == 0 {
		constant = grid.Down(s.Constant)
	} else {
		var c clock
		if c.serveBy(s, grid, end+1); c.ordered {
			n.service = &c
		}
	}
	for node := range size {
		n.earliest[node] = grid.Down(data.Windows[node%n.sink].Open)
		if last := closing(in, node%n.sink); last != nil && last.Cmp(grid.value(end)) < 0 {
			n.latest[node] = -grid.Up(new(big.Rat).Neg(last)).Int64()
		}
	}
	n.latest[0] = min(n.latest[0], n.earliest[0])
	for from := range n.sink {
		service := grid.Down(data.Route.ServiceAt(from)) + constant*int64(min(from, 1))
		for to := 1; to < size; to++ {
			n.arc[from][to] = from != to%n.sink && data.Route.Allows(from, to%n.sink)
			n.duration[from][to] = service + grid.Down(legOf(in, from, to%n.sink))
		}
	}
	return n
}

func (n *network) size() int { return len(n.earliest) }

func (n *network) backward() bool { return n.source != 0 }

// reverse turns every tour round, and every time into its negative.
func (n *network) reverse() {
	n.source, n.sink = n.sink, n.source
	for node := range n.earliest {
		n.earliest[node], n.latest[node] = -n.latest[node], -n.earliest[node]
	}
	for _, table := range [][][]int64{n.duration, n.distance, n.length} {
		transpose(table)
	}
	transpose(n.arc)
	transpose(n.precedes)
}

// reach returns a time that a tour is not below at the end of an arc, if it is not below
// start at its origin. Backward, a service function counts for nothing.
func (n *network) reach(from, to int, start int64) int64 {
	if n.service != nil && !n.backward() && from != 0 {
		start = int64(min(math.Floor(n.service.leave(float64(start))), never))
	}
	return max(start+n.duration[from][to], n.earliest[to])
}

// misses reports whether a tour that is at one node at some time cannot serve another later.
func (n *network) misses(from, to int, time int64) bool {
	return n.precedes[to][from] || time+n.distance[from][to] > n.latest[to]
}

// measure finds the distances, by Floyd and Warshall's method.
func (n *network) measure(halted func() error) error {
	for from, row := range n.distance {
		for to := range row {
			if row[to] = never; n.arc[from][to] {
				row[to] = n.duration[from][to]
			}
		}
	}
	for via, onward := range n.distance {
		if err := halted(); err != nil {
			return err
		}
		for _, row := range n.distance {
			for to, rest := range onward {
				row[to] = min(row[to], row[via]+rest)
			}
		}
	}
	return nil
}

// tighten applies lemma 22 from both ends, and reports whether a tour may be left.
func (n *network) tighten(halted func() error) (possible bool, err error) {
	for pass, changed := 0, true; changed && pass < tighteningPasses; pass++ {
		if n.isEmpty() {
			return false, nil
		} else if err := halted(); err != nil {
			return true, err
		}
		changed = n.order()
		changed = n.removeArcs() || changed
		for range 2 {
			changed = n.delay() || changed
			n.reverse()
		}
	}
	return !n.isEmpty(), nil
}

func (n *network) isEmpty() bool {
	for node := range n.size() {
		if n.earliest[node] > n.latest[node] || n.precedes[node][node] {
			return true
		}
	}
	return false
}

// order lets a node precede those from which it is missed, and those that they precede.
func (n *network) order() (changed bool) {
	for first, row := range n.precedes {
		for second := range row {
			if first != second && !row[second] && n.misses(second, first, n.earliest[second]) {
				row[second], changed = true, true
			}
		}
	}
	for via := 0; via < n.size() && changed; via++ {
		for _, row := range n.precedes {
			for last := 0; last < len(row) && row[via]; last++ {
				row[last] = row[last] || n.precedes[via][last]
			}
		}
	}
	return changed
}

func (n *network) removeArcs() (changed bool) {
	for from, row := range n.arc {
		for to := range row {
			if row[to] && !n.admits(from, to) {
				row[to], changed = false, true
			}
		}
	}
	return changed
}

// admits reports whether an arc is on time, and leaves each other node a place before or after it.
func (n *network) admits(from, to int) bool {
	start := n.reach(from, to, n.earliest[from])
	if start > n.latest[to] || n.precedes[to][from] {
		return false
	}
	for other := range n.size() {
		if other == from || other == to || !n.precedes[other][from] && !n.misses(to, other, start) {
			continue
		}
		ready := max(n.earliest[other]+n.distance[other][from], n.earliest[from])
		if n.precedes[from][other] || n.precedes[to][other] || ready > n.latest[from] || n.reach(from, to, ready) > n.latest[to] {
			return false
		}
	}
	return true
}

// delay raises the earliest times: a node is reached by one of its arcs, and after all that
// precede it. An empty window is kept to just that, so that no time grows without limit.
func (n *network) delay() (changed bool) {
	for to := range n.size() {
		byArc, byOrder := int64(never), n.earliest[to]
		for from := range n.size() {
			if n.arc[from][to] && n.earliest[from] <= n.latest[from] {
				byArc = min(byArc, n.reach(from, to, n.earliest[from]))
			}
			if n.precedes[from][to] {
				byOrder = max(byOrder, n.earliest[from]+n.distance[from][to])
			}
		}
		if start := min(max(byArc, byOrder), n.latest[to]+1); to != n.source && start > n.earliest[to] {
			n.earliest[to], changed = start, true
		}
	}
	return changed
}
