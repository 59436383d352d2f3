package certificate

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/tourproof/tourproof/problem"
)

// The objectives of a TSP-TS and a pollution TSP are not whole in any unit. So this part
// works with floats that are never above the true values, counted in units. An operation
// is correctly rounded, so the float below its result is a lower bound.

func below(x float64) float64    { return math.Nextafter(x, math.Inf(-1)) }
func plus(a, b float64) float64  { return below(a + b) }
func times(a, b float64) float64 { return below(a * b) }

// gain is plus(a, times(b, c)) where the true values are not negative.
func gain(a, b, c float64) float64 { return max(0, plus(a, times(b, c))) }

func floatBelow(exact *big.Rat) float64 {
	nearest, same := exact.Float64()
	if same {
		return nearest
	}
	return below(nearest)
}

// maxLegs caps the layers times the pairs of nodes.
const maxLegs = 1 << 29

// clock is a value that builds up along a tour: a leg adds its length times
// rate + loadRate·load and any toll, and a customer adds its service at the value so far.
type clock struct {
	travel, tolls               [][]float64
	start, rate, loadRate       float64
	quadratic, linear, constant float64
	demand                      []float64
	// whole says that all times are rounded down to units, and so is every objective.
	whole bool
	// ordered says that a later arrival below the goal never leaves earlier.
	ordered bool
}

func newClock(instance problem.Instance, grid Grid, goal int64) *clock {
	inUnits := func(x float64) float64 { return floatBelow(new(big.Rat).Quo(Decimal(x), grid.value(1))) }
	c := &clock{demand: make([]float64, instance.Nodes()), ordered: true}
	length := func(x float64) float64 { return max(0, below(x)) }
	switch in := instance.(type) {
	case *problem.PTSP:
		start, rate, loadRate := in.Rates()
		c.start, c.rate, c.loadRate = inUnits(start), inUnits(rate), inUnits(loadRate)
		for node := range c.demand {
			c.demand[node] = length(in.Drop(node).Demand)
		}
	case *problem.TSPTS:
		s := in.Service()
		c.rate = inUnits(1)
		c.serveBy(s, grid, goal)
		if s.Quadratic == 0 && s.Linear == 0 {
			c.whole, c.rate, c.constant = true, 1, float64(grid.Down(s.Constant))
			length = func(x float64) float64 { return float64(grid.Down(x)) }
		}
	}
	if instance.Nodes()*instance.Nodes()*instance.Nodes() > maxLegs {
		return c // no layers will fit
	}
	c.travel = make([][]float64, instance.Nodes())
	if in, hilly := instance.(*problem.PTSP); hilly && in.RoadAngles() != nil {
		// A leg's toll is its cost when empty, and its length the cost of a kilogram.
		c.rate, c.loadRate, c.tolls = 0, inUnits(1), make([][]float64, in.Nodes())
		for from := range c.travel {
			for to := range c.travel {
				empty, perKilogram := in.ArcCost(from, to)
				c.travel[from], c.tolls[from] = append(c.travel[from], length(perKilogram)), append(c.tolls[from], gain(0, length(empty), c.loadRate))
			}
		}
		return c
	}
	for from := range c.travel {
		for _, time := range instance.Travel().Row(from) {
			c.travel[from] = append(c.travel[from], length(time))
		}
	}
	return c
}

// serveBy sets the service function, for times up to a goal.
func (c *clock) serveBy(s problem.Service, grid Grid, goal int64) {
	c.linear, c.constant = floatBelow(Decimal(s.Linear)), floatBelow(new(big.Rat).Quo(Decimal(s.Constant), grid.value(1)))
	c.quadratic = floatBelow(new(big.Rat).Mul(Decimal(s.Quadratic), grid.value(1)))
	// The slope of the service is linear in the time, so its two ends decide.
	slope := new(big.Rat).Mul(Decimal(s.Quadratic), grid.value(2*goal))
	c.ordered = s.Linear >= -1 && slope.Add(slope, Decimal(s.Linear)).Cmp(big.NewRat(-1, 1)) >= 0
}

// drive returns the value after a leg whose length has some weight.
func (c *clock) drive(value, weight float64, from, to int) float64 {
	if c.tolls != nil {
		value = plus(value, c.tolls[from][to])
	}
	return gain(value, c.travel[from][to], weight)
}

// arrive returns the value after a leg, and leave that after the service.
func (c *clock) arrive(value, load float64, from, to int) float64 {
	return c.drive(value, gain(c.rate, c.loadRate, load), from, to)
}

func (c *clock) leave(arrival float64) float64 {
	service := plus(times(plus(times(c.quadratic, arrival), c.linear), arrival), c.constant)
	return max(arrival, plus(arrival, service))
}

// layers is a linear estimate of the clock (lemma 16). A tour starts in layer 0, and each
// customer takes it up by a step. Whoever leaves a node in layer l with the value v ends
// with at least carry[l]·v + offset[l], plus each further leg at its layer's weight.
type layers struct {
	step []int
	// weight is +Inf in a layer that no tour reaches.
	weight, carry, offset []float64
}

func (l *layers) top() int { return len(l.weight) - 1 }

func (c *clock) newLayers(step []int) (*layers, error) {
	count := 1
	for _, s := range step {
		count += s
	}
	if count > maxLegs/len(step)/len(step) {
		return nil, fmt.Errorf("%w: there are more than %d legs", ErrLimit, maxLegs)
	}
	return &layers{step, make([]float64, count), slices.Repeat([]float64{1}, count), make([]float64, count)}, nil
}

// byPosition has a layer for each position, and replaces the service there by a line below
// it: a tangent at the time given, or for a concave function the chord up to the goal.
func (c *clock) byPosition(touching []int64, goal int64) (*layers, error) {
	l, err := c.newLayers(append([]int{0}, slices.Repeat([]int{1}, len(touching))...))
	if err != nil {
		return nil, err
	}
	for k := l.top(); k > 0; k-- {
		at := float64(touching[k-1])
		if at < 0 {
			return nil, errors.New("a time is negative")
		}
		slope, intercept := times(2*c.quadratic, at), plus(c.constant, times(times(-c.quadratic, at), at))
		if c.quadratic < 0 {
			slope, intercept = times(c.quadratic, float64(goal)), c.constant
		}
		slope = plus(plus(slope, c.linear), 1)
		if slope < 0 {
			slope, intercept = 0, plus(intercept, times(slope, float64(goal)))
		}
		// Values are not negative, so a cap on the factor keeps the estimate below them.
		l.carry[k-1], l.offset[k-1] = min(gain(0, l.carry[k], slope), 1e100), plus(l.offset[k], times(l.carry[k], intercept))
	}
	for k, carry := range l.carry {
		l.weight[k] = gain(0, carry, c.rate)
	}
	return l, nil
}

// byLoad charges a leg for the least load of any customers whose steps add up to the layers still to go.
func (c *clock) byLoad(steps []int64) (*layers, error) {
	step := []int{0}
	for _, s := range steps {
		if s < 1 || s > maxLegs {
			return nil, fmt.Errorf("a step must lie between 1 and %d", maxLegs)
		}
		step = append(step, int(s))
	}
	l, err := c.newLayers(step)
	if err != nil {
		return nil, err
	}
	least := slices.Repeat([]float64{math.Inf(1)}, l.top()+1)
	least[0] = 0
	for node := 1; node < len(step); node++ {
		for left := l.top(); left >= step[node]; left-- {
			if rest := least[left-step[node]]; !math.IsInf(rest, 1) {
				least[left] = min(least[left], max(0, plus(rest, c.demand[node])))
			}
		}
	}
	for left, load := range least {
		l.weight[l.top()-left] = load
		if !math.IsInf(load, 1) {
			l.weight[l.top()-left] = gain(c.rate, c.loadRate, load)
		}
	}
	return l, nil
}
