package certificate

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/tourproof/tourproof/problem"
)

// trips checks searches over the ways to group the customers of a TSP with release
// dates into trips. Each search that is exhausted refutes one target.
type trips struct {
	grid     Grid
	goal     int64
	directed bool
	held     memory
	halted   func() error
	// travel has the shortest paths among the given times, from the first step on.
	given    *problem.Matrix
	travel   [][]int64
	releases []int64
	proved   int64
	// detours has each customer's cheapest, once a step has needed them. batched and
	// counting say that the steps "batches" and "detours" have been taken.
	detours           []int64
	batched, counting bool

	facts []fact
	// proving is the fact whose proof is under way, with the cases that are left.
	proving fact
	cases   []tripCase

	open  map[int64]partition
	nodes int64
}

// fact says that no trip through all of some customers is shorter than length.
type fact struct {
	customers []int
	length    int64
}

// search asks for a compact solution that ends by a target, under dates that may be earlier than the true ones.
type search struct {
	target   int64
	releases []int64
	// dates lists the customers' dates, each once, the latest first.
	dates []int64
	open  int
}

// partition is a node of a search: the solutions that group some customers in one way.
type partition struct {
	search *search
	// tripOf numbers the trips from 1, and is 0 for a customer who is in none yet.
	tripOf []int16
	trips  int
}

// trip is what a partition shows of one of its trips.
type trip struct{ release, length int64 }

func newTrips(in *problem.TSPRD, grid Grid, goal int64, directed bool, halted func() error) *trips {
	t := &trips{grid: grid, goal: goal, directed: directed, halted: halted, given: in.Travel(), open: map[int64]partition{}}
	for _, release := range in.Releases() {
		t.releases = append(t.releases, grid.Down(release))
	}
	return t
}

func (t *trips) bound() int64 { return min(t.proved, t.goal) }

func (t *trips) take(s Step) (err error) {
	if t.travel == nil {
		if t.travel, err = shortestPaths(t.given, t.grid, t.directed, t.halted); err != nil {
			return err
		}
	}
	if len(t.cases) > 0 {
		return t.takeCase(s)
	}
	switch s.Name {
	case "trip":
		return t.beginFact(s)
	case "after":
		return t.after(s)
	case "batches":
		return t.batches(s)
	case "detours":
		return t.countDetours(s)
	case "prizes":
		return t.prizes(s)
	case "search":
		return t.beginSearch(s)
	case "place":
		return t.place(s)
	case "drop":
		return t.drop(s)
	}
	return errUnknownStep
}

func (t *trips) roundTrip(customer int) int64 {
	return t.travel[0][customer] + t.travel[customer][0]
}

// after proves that customers are served after their release (lemma 12).
func (t *trips) after(s Step) error {
	if err := s.shape(anyLength); err != nil {
		return err
	}
	ids, err := distinct("fact", s.Lists[0], 0, len(t.facts))
	if err != nil {
		return err
	}
	for customer, release := range t.releases {
		t.proved = max(t.proved, release+t.roundTrip(customer))
	}
	for _, id := range ids {
		first := slices.MinFunc(t.facts[id].customers, func(a, b int) int { return cmp.Compare(t.releases[a], t.releases[b]) })
		t.proved = max(t.proved, t.releases[first]+t.facts[id].length)
	}
	return nil
}

// beginSearch opens the node in which one trip has all customers of the latest date (lemma 14).
func (t *trips) beginSearch(s Step) error {
	if err := s.shape(2); err != nil {
		return err
	}
	target, latest := s.Lists[0][0], s.Lists[0][1]
	if target < 0 || target >= t.goal || latest < 0 {
		return errors.New("its target must lie below the goal, and neither number below 0")
	}
	if err := t.held.hold(16*len(t.releases) + t.nodeBytes()); err != nil {
		return err
	}
	question := &search{target: target}
	for _, release := range t.releases {
		question.releases = append(question.releases, min(release, latest))
	}
	question.dates = slices.Compact(slices.Sorted(slices.Values(question.releases[1:])))
	slices.Reverse(question.dates)
	root := partition{search: question, tripOf: make([]int16, len(t.releases)), trips: 1}
	for customer := 1; customer < len(t.releases); customer++ {
		if question.releases[customer] == question.dates[0] {
			root.tripOf[customer] = 1
		}
	}
	t.add(root)
	return nil
}

func (t *trips) nodeBytes() int { return rowBytes + 2*len(t.releases) }

func (t *trips) add(p partition) {
	t.open[t.nodes] = p
	t.nodes++
	p.search.open++
}

func (t *trips) remove(id int64) {
	question := t.open[id].search
	delete(t.open, id)
	t.held -= memory(t.nodeBytes())
	if question.open--; question.open == 0 {
		t.proved = max(t.proved, question.target+1)
	}
}

func (t *trips) drop(s Step) error {
	if err := s.shape(1, anyLength); err != nil {
		return err
	}
	p, alone, _, err := t.measure(s, 0)
	if err != nil {
		return err
	}
	if !p.search.rulesOut(alone, t.unplaced(p, 0)) {
		return fmt.Errorf("node %d is not ruled out", s.Lists[0][0])
	}
	t.remove(s.Lists[0][0])
	return nil
}

// place puts one more customer into each trip of a node in turn, and into a new one.
// The step names the children that stay open, and all others must be ruled out.
func (t *trips) place(s Step) error {
	if err := s.shape(2, anyLength, anyLength); err != nil {
		return err
	}
	id, customer := s.Lists[0][0], s.Lists[0][1]
	if customer < 1 || customer >= int64(len(t.releases)) {
		return fmt.Errorf("there is no customer %d", customer)
	}
	p, alone, joined, err := t.measure(s, int(customer))
	if err != nil {
		return err
	}
	if p.tripOf[customer] != 0 {
		return fmt.Errorf("customer %d is placed already", customer)
	}
	mates, err := distinct("node", s.Lists[2], 0, len(t.releases))
	if err != nil {
		return err
	}
	kept := make([]int16, len(mates))
	for k, mate := range mates {
		if kept[k] = p.tripOf[mate]; mate != 0 && kept[k] == 0 {
			return fmt.Errorf("customer %d is in no trip", mate)
		}
	}
	unplaced := t.unplaced(p, int(customer))
	for k := range joined {
		child := slices.Clone(alone)
		child[k] = joined[k]
		if !slices.Contains(kept, int16(k)) && !p.search.rulesOut(child, unplaced) {
			return fmt.Errorf("a child of node %d is neither kept nor ruled out", id)
		}
	}
	if err := t.held.hold(len(kept) * t.nodeBytes()); err != nil {
		return err
	}
	for _, k := range kept {
		child := partition{p.search, slices.Clone(p.tripOf), p.trips}
		if k == 0 {
			child.trips++
			k = int16(child.trips)
		}
		child.tripOf[customer] = k
		t.add(child)
	}
	t.remove(id)
	return nil
}

// absent stands in for the new trip while it has no customer.
var absent = trip{release: -1}

// measure returns a step's node and its trips by number, as they are and with one more
// customer, under the facts that the step names. Trip 0 is a new one.
func (t *trips) measure(s Step, customer int) (p partition, alone, joined []trip, err error) {
	p, isOpen := t.open[s.Lists[0][0]]
	if !isOpen {
		return p, nil, nil, fmt.Errorf("there is no open node %d", s.Lists[0][0])
	}
	ids, err := distinct("fact", s.Lists[1], 0, len(t.facts))
	if err != nil {
		return p, nil, nil, err
	}
	include := func(into *trip, member int) {
		into.release, into.length = max(into.release, p.search.releases[member]), max(into.length, t.roundTrip(member))
	}
	alone = slices.Repeat([]trip{absent}, p.trips+1)
	for member, k := range p.tripOf {
		if k != 0 {
			include(&alone[k], member)
		}
	}
	joined = slices.Clone(alone)
	for k := range joined {
		include(&joined[k], customer)
	}
	for _, id := range ids {
		f := t.facts[id]
		// A fact has two customers at least.
		k := max(p.tripOf[f.customers[0]], p.tripOf[f.customers[1]])
		if slices.ContainsFunc(f.customers, func(member int) bool { return member != customer && (k == 0 || p.tripOf[member] != k) }) {
			return p, nil, nil, fmt.Errorf("the customers of fact %d are not in one trip", id)
		}
		joined[k].length = max(joined[k].length, f.length)
		if !slices.Contains(f.customers, customer) {
			alone[k].length = max(alone[k].length, f.length)
		}
	}
	return p, alone, joined, nil
}

// rulesOut reports whether no compact solution with these trips meets the target (lemmas 12 and 14).
// The detours of unplaced customers count as trips of their own against the target.
func (s *search) rulesOut(trips, unplaced []trip) bool {
	trips = slices.DeleteFunc(trips, func(t trip) bool { return t == absent })
	slices.SortFunc(trips, latestFirst)
	for k, t := range trips {
		if k >= len(s.dates) || t.release > s.dates[k] {
			return true
		}
	}
	if completion(slices.SortedFunc(slices.Values(slices.Concat(trips, unplaced)), latestFirst)) > s.target {
		return true
	}
	for k := 1; k < len(trips); k++ {
		if completion(slices.Concat(trips[1:k], trips[k+1:])) < s.dates[0] {
			return false
		}
	}
	return len(trips) >= 3
}

func latestFirst(a, b trip) int { return cmp.Compare(b.release, a.release) }

// completion returns a time before which some trips, the latest released first, cannot
// all be back. With at most 5000 of at most 2⁴⁹ units, no sum overflows.
func completion(trips []trip) (end int64) {
	var driven int64
	for _, t := range trips {
		driven += t.length
		end = max(end, t.release+driven)
	}
	return end
}
