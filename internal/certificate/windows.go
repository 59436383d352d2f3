package certificate

import (
	"errors"
	"fmt"
	"math"
	"math/big"

	"github.com/tourproof/tourproof/problem"
)

// maxWindowNodes keeps every sum of times along a path within 64 bits.
const maxWindowNodes = 1000

// windows checks a proof under time windows. It speaks only of tours below the goal, each
// of which keeps to the network.
type windows struct {
	in     *problem.TSPTW
	grid   Grid
	goal   int64
	proved int64
	halted func() error
	// unlimited says that every feasible tour is below the goal.
	unlimited bool

	net    *network
	prices *visitPrices
	// swept holds, by direction, the last sweep under the prices.
	swept [2]*sweep
}

func newWindows(in *problem.TSPTW, grid Grid, goal int64, halted func() error) *windows {
	// Neither objective is above the time at which its tour ends.
	unlimited := grid.Down(horizon(in, math.Inf(1))) < goal
	return &windows{in: in, grid: grid, goal: goal, halted: halted, unlimited: unlimited}
}

func (w *windows) bound() int64 { return w.proved }

// infeasible reports whether the steps have left no tour at all.
func (w *windows) infeasible() bool { return w.unlimited && w.proved == w.goal }

// byLength reports whether the length of a path counts. Otherwise every arc costs 0.
func (w *windows) byLength() bool { return w.in.Variant() == problem.TSPTWTravel && !w.unlimited }

// byEnd reports whether the network's times are objectives, as it is turned now.
func (w *windows) byEnd() bool { return w.in.Variant() == problem.TSPTWMakespan && !w.net.backward() }

// threshold is the least cost, in parts of a unit, that rules a tour out.
func (w *windows) threshold() int64 {
	if w.byLength() {
		return (w.goal-1)<<w.grid.Bits + 1
	}
	return 1
}

// raise takes a number of units that no tour below the goal is below.
func (w *windows) raise(units int64) { w.proved = max(w.proved, min(units, w.goal)) }

func (w *windows) take(s Step) error {
	switch {
	case w.proved == w.goal && w.net != nil:
		return errors.New("the goal is reached, and no tour is left to speak of")
	case s.Name == "tighten":
		return w.tighten(s)
	case s.Name == "prices" && w.net != nil:
		return w.price(s)
	case s.Name == "sweep" && w.prices != nil:
		return w.inDirection(s, w.sweep)
	case s.Name == "paths" && w.net != nil:
		return w.inDirection(s, w.enumerate)
	}
	return errUnknownStep
}

// inDirection reads a direction and a size, and runs a step on the network turned that way.
func (w *windows) inDirection(s Step, run func(direction int, size int64) error) error {
	if err := s.shape(2); err != nil {
		return err
	}
	direction, size := s.Lists[0][0], s.Lists[0][1]
	if direction != 0 && direction != 1 || size < 1 {
		return errors.New("it needs the direction 0 or 1, and a positive size")
	}
	if direction == 1 {
		w.net.reverse()
		defer w.net.reverse()
	}
	return run(int(direction), size)
}

func (w *windows) tighten(s Step) error {
	if err := s.shape(0); err != nil {
		return err
	}
	if w.net == nil {
		if err := w.layOut(); err != nil {
			return err
		}
	}
	possible, err := w.net.tighten(w.halted)
	if err != nil {
		return err
	}
	if !possible {
		w.raise(w.goal)
	} else if w.byEnd() {
		w.raise(w.net.earliest[w.net.sink])
	}
	return nil
}

// layOut builds the network of the tours below the goal (lemma 21).
func (w *windows) layOut() error {
	in, clock := w.in, w.grid
	if in.Nodes() > maxWindowNodes {
		return fmt.Errorf("%w: there are more than %d nodes", ErrLimit, maxWindowNodes)
	}
	end := horizon(in, math.Inf(1))
	if in.Variant() == problem.TSPTWTravel {
		longest, _ := w.grid.value(w.goal).Float64()
		end = horizon(in, longest)
		clock = clockGrid(in, end)
	}
	last := clock.Down(end)
	if in.Variant() == problem.TSPTWMakespan {
		last = min(last, w.goal-1)
	} else if last == clock.Most() {
		return fmt.Errorf("%w: a tour may last until %.3g", ErrLimit, end)
	}
	net := newNetwork(in, clock, last)
	for from := 0; from < in.Nodes() && w.byLength(); from++ {
		for to := 1; to <= net.sink; to++ {
			net.length[from][to] = w.grid.Down(legOf(in, from, to%net.sink)) << w.grid.Bits
		}
	}
	if err := net.measure(w.halted); err != nil {
		return err
	}
	w.net = net
	return nil
}

// clockGrid returns the grid of times where they are not the objective. Any is valid.
func clockGrid(in *problem.TSPTW, end float64) Grid {
	digits := math.Floor(math.Log10(1e14 / end))
	if in.Tick() != 0 {
		digits = min(digits, math.Round(-math.Log10(in.Tick())))
	}
	return Grid{Digits: int(max(-MaxDigits, min(digits, MaxDigits))), Bits: minBits}
}

// horizon returns a time by which every feasible tour of at most some length has ended. After
// its last wait it only drives and serves, and no service takes longer than the function
// with all its coefficients made positive does at a later time.
func horizon(in *problem.TSPTW, length float64) float64 {
	// roundoff covers the error of all operations on floats here, and problem.WindowTolerance.
	const roundoff = 1 + 1e-8
	data := in.Data()
	var opening, driving, serving float64
	for from, window := range data.Windows {
		var longest float64
		for to := range in.Nodes() {
			longest = max(longest, legOf(in, from, to))
		}
		opening, driving, serving = max(opening, window.Open), driving+longest, serving+data.Route.ServiceAt(from)
	}
	end, s := (opening+min(driving, length)+serving)*roundoff, data.Service
	for k := 1; k < in.Nodes() && s != (problem.Service{}) && end < 1e100; k++ {
		end = (end + (math.Abs(s.Quadratic)*end+math.Abs(s.Linear))*end + math.Abs(s.Constant)) * roundoff
	}
	if end >= 1e100 {
		end = math.Inf(1)
	}
	return min(end, data.Windows[0].Close*roundoff)
}

// legOf returns the travel time between two nodes of a tour. An open route ends in no time.
func legOf(in *problem.TSPTW, from, to int) float64 {
	if to == 0 && in.Data().Route.Open {
		return 0
	}
	return in.Travel().At(from, to)
}

// closing returns the last moment at which a node may be reached, or nil if there is none.
func closing(in *problem.TSPTW, node int) *big.Rat {
	time := in.Data().Windows[node].Close
	if math.IsInf(time, 1) {
		return nil
	}
	last := Decimal(time)
	if in.Tick() == 0 {
		last.Add(last, new(big.Rat).Mul(last, Decimal(problem.WindowTolerance)))
	}
	return last
}

// keepWindows returns the objective of a tour that is on time and keeps to the open roads.
func keepWindows(in *problem.TSPTW, tour []int) (*big.Rat, error) {
	data := in.Data()
	early, late, length := Decimal(data.Windows[0].Open), Decimal(data.Windows[0].Open), new(big.Rat)
	for k, from := range tour {
		to := tour[(k+1)%len(tour)]
		if !data.Route.Allows(from, to) {
			return nil, fmt.Errorf("the route may not go from node %d to node %d", from, to)
		}
		if from != 0 {
			early, late = leaveWithin(data.Service, early, late)
		}
		leg := Decimal(legOf(in, from, to))
		length.Add(length, leg)
		leg.Add(leg, Decimal(data.Route.ServiceAt(from)))
		opening := Decimal(data.Windows[to].Open)
		early, late = later(new(big.Rat).Add(early, leg), opening), later(new(big.Rat).Add(late, leg), opening)
		if last := closing(in, to); last != nil && late.Cmp(last) > 0 || late.Cmp(Decimal(1e100)) > 0 {
			return nil, fmt.Errorf("the tour is late at node %d", to)
		}
	}
	if in.Variant() == problem.TSPTWTravel {
		return length, nil
	}
	return late, nil
}
