package certificate

import (
	"errors"
	"fmt"
)

// The bytes that are counted for what the checker remembers.
const itemBytes, rowBytes, edgeBytes = 32, 96, 160

// tours checks a branch-and-cut on the tours of a graph. It speaks only of solutions
// below the goal, so a node whose bound is the goal has none.
type tours struct {
	graph *graph
	grid  Grid
	goal  int64
	held  memory
	// floor is a bound that needs no tree.
	floor int64
	// slacks is nil, or a second argument for a tspj, beside the tree. halted may end its steps.
	slacks *slacks
	halted func() error
	// huge is nil unless slacks is about a shorter instance.
	huge *hugeLeg

	// The columns are the edges of the core, then the objective's excess over the
	// tour's length, and then one for each step "entries".
	columns  []column
	core     []edge
	columnOf map[edge]int
	incident [][]int
	rows     []row

	// open holds the nodes that are neither split nor closed, and is nil before the
	// root. Each solution below the goal is in one of them.
	open  map[int64]*node
	nodes int64
}

type column struct{ cost, lower, upper int64 }

// node is a set of solutions: those within the columns' ranges and all its narrowings.
type node struct {
	bound    int64
	narrowed *narrowing
}

type narrowing struct {
	column       int
	lower, upper int64
	earlier      *narrowing
}

// leftOut is the node of the tours that use an edge outside the core.
const leftOut = 0

func newTours(g *graph, grid Grid, goal int64) *tours {
	return &tours{graph: g, grid: grid, goal: goal}
}

func (t *tours) bound() int64 {
	floor := t.floor
	switch {
	case t.slacks == nil:
	case t.huge == nil:
		floor = max(floor, t.slacks.bound())
	case t.slacks.bound() == t.slacks.goal:
		return t.goal
	}
	if t.open == nil {
		return floor
	}
	least := t.goal
	for _, n := range t.open {
		least = min(least, n.bound)
	}
	return max(least, floor)
}

func (t *tours) take(s Step) error {
	rooted, hasJobs := t.open != nil, t.graph.jobs != nil
	switch {
	case s.Name == "subtour":
		return t.addRow(subtour(s, t.graph.vertices))
	case s.Name == "domino":
		return t.addRow(dominoParity(s, t.graph.vertices))
	case s.Name == "handles":
		return t.addRow(severalHandles(s, t.graph.vertices))
	case s.Name == "earliest" && hasJobs:
		return t.earliest(s)
	case s.Name == "shorten" && hasJobs && t.slacks == nil && t.huge == nil:
		return t.shorten(s)
	case s.Name == "ticks" && hasJobs && t.slacks == nil:
		return t.ticks(s)
	case s.Name == "slack" && t.slacks != nil:
		return t.slacks.split(s)
	case s.Name == "comb" && t.slacks != nil:
		return t.slacks.comb(s)
	case s.Name == "collect" && t.slacks != nil:
		return t.slacks.collect(s)
	case s.Name == "root" && !rooted:
		return t.root(s)
	case s.Name == "hall" && hasJobs && rooted:
		return t.addRow(t.hall(s))
	case s.Name == "entries" && rooted:
		return t.entries(s)
	case s.Name == "balance" && rooted && t.graph.move != nil:
		return t.addRow(t.balance(s))
	case s.Name == "duals" || s.Name == "ray":
		return t.raise(s)
	case s.Name == "branch":
		return t.branch(s)
	case s.Name == "close":
		return t.close(s)
	}
	return errUnknownStep
}

func (t *tours) addRow(r row, err error) error {
	if err == nil {
		err = t.held.hold(rowBytes + itemBytes*(len(r.members)+len(r.terms)))
	}
	if err == nil {
		t.rows = append(t.rows, r)
	}
	return err
}

// entries adds a column for how often a tour enters a set, and its equation (lemma 3).
func (t *tours) entries(s Step) error {
	r, err := subtour(s, t.graph.vertices)
	r.least, r.equation, r.terms = 0, true, []term{{len(t.columns), -2}}
	if err := t.addRow(r, err); err != nil {
		return err
	}
	t.columns = append(t.columns, column{lower: 1, upper: int64(len(r.members))})
	return nil
}

// balance reads that a tour leaves a set at least as often as it takes the edges that a
// solution below the goal cannot leave by (lemma 3).
func (t *tours) balance(s Step) (row, error) {
	r, err := subtour(s, t.graph.vertices)
	inside := map[int]bool{}
	for _, at := range r.members {
		inside[at.vertex] = true
	}
	r.least = 0
	for _, at := range r.members {
		for _, k := range t.incident[at.vertex] {
			if other := t.core[k].u + t.core[k].v - at.vertex; !inside[other] && t.graph.move(at.vertex, other) >= t.goal {
				r.terms = append(r.terms, term{k, -2})
			}
		}
	}
	return r, err
}

// branch splits a node in two, since every column is a whole number in every solution.
func (t *tours) branch(s Step) error {
	if err := s.shape(3); err != nil {
		return err
	}
	id, split, value := s.Lists[0][0], s.Lists[0][1], s.Lists[0][2]
	n, err := t.inCore(id)
	if err != nil {
		return err
	}
	if split < 0 || split >= int64(len(t.columns)) {
		return fmt.Errorf("there is no column %d", split)
	}
	c := t.columns[split]
	if value < c.lower || value >= c.upper {
		return fmt.Errorf("column %d cannot be split after %d", split, value)
	}
	if err := t.held.hold(6 * itemBytes); err != nil {
		return err
	}
	delete(t.open, id)
	t.addNode(n.bound, &narrowing{int(split), c.lower, value, n.narrowed})
	t.addNode(n.bound, &narrowing{int(split), value + 1, c.upper, n.narrowed})
	return nil
}

func (t *tours) addNode(bound int64, narrowed *narrowing) {
	t.open[t.nodes] = &node{bound, narrowed}
	t.nodes++
}

func (t *tours) close(s Step) error {
	if err := s.shape(1); err != nil {
		return err
	}
	id := s.Lists[0][0]
	switch n := t.open[id]; {
	case n == nil:
		return fmt.Errorf("there is no open node %d", id)
	case n.bound < t.goal && id == leftOut:
		return fmt.Errorf("an edge outside the core is not ruled out: its tours have the bound %d, below the goal of %d", n.bound, t.goal)
	case n.bound < t.goal:
		return fmt.Errorf("node %d has the bound %d, below the goal of %d", id, n.bound, t.goal)
	}
	delete(t.open, id)
	return nil
}

// inCore returns an open node whose tours keep to the core.
func (t *tours) inCore(id int64) (*node, error) {
	if t.open[id] == nil {
		return nil, fmt.Errorf("there is no open node %d", id)
	}
	if id == leftOut {
		return nil, errors.New("node 0 has edges without a column, so only the root can bound it")
	}
	return t.open[id], nil
}
