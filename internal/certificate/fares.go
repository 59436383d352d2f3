package certificate

import (
	"math/big"
	"slices"

	"github.com/tourproof/tourproof/problem"
)

// fares checks a bound on a synchronized delivery that leaves out all waiting and holding
// (lemma 20). Its steps are a whole certificate for each tour that the plan has.
type fares struct {
	halted func() error
	in     *problem.Delivery
	grid   Grid
	goal   int64
	// proved is the sum of the parts so far, in units.
	proved *big.Int
	// tours counts the certificates that have ended, and inner checks one that has not.
	tours int
	inner *Checker
}

func newFares(in *problem.Delivery, grid Grid, goal int64, halted func() error) *fares {
	// The k-th customer's goods are on board for k legs, so the heaviest are best dropped first.
	var demands []float64
	for _, order := range in.Data().Orders[1:] {
		demands = append(demands, order.Demand)
	}
	slices.Sort(demands)
	slices.Reverse(demands)
	return &fares{halted: halted, in: in, grid: grid, goal: goal, proved: grid.floor(sum(fees(in), carriage(in, demands)))}
}

func (f *fares) bound() int64 {
	if f.proved.Cmp(big.NewInt(f.goal)) > 0 {
		return f.goal
	}
	return f.proved.Int64()
}

func (f *fares) take(s Step) error {
	inner := f.inner
	if inner == nil {
		if s.Name != Magic || f.tours == Tours(f.in) {
			return errUnknownStep
		}
		tour, err := Fares(f.in, f.grid, f.tours)
		if err != nil {
			return err
		}
		inner = newChecker(tour, f.halted)
	}
	if err := inner.Take(s); err != nil {
		return err
	}
	if f.inner = inner; inner.verdict.Bound != nil {
		f.proved.Add(f.proved, Grid{}.floor(later(inner.verdict.Bound, new(big.Rat))))
		f.inner, f.tours = nil, f.tours+1
	}
	return nil
}

// Tours counts the tours that a plan is free to choose.
func Tours(in *problem.Delivery) int {
	if in.CommonTour() || in.Outsourced() {
		return 1
	}
	return 2
}

// Fares returns the least that each leg of one of those tours costs, in units.
func Fares(in *problem.Delivery, grid Grid, tour int) (*problem.TSP, error) {
	data, most := in.Data(), big.NewInt(problem.MaxValue)
	costs, err := problem.MatrixOf(in.Nodes(), func(from, to int) float64 {
		rate := new(big.Rat)
		if tour == 0 {
			rate = Decimal(data.Truck.Rate.At(from, to))
		}
		if tour == 1 || in.CommonTour() {
			cheapest := data.Modes[0].Rate.At(from, to)
			for _, mode := range data.Modes {
				cheapest = min(cheapest, mode.Rate.At(from, to))
			}
			rate.Add(rate, Decimal(cheapest))
		}
		units := grid.floor(product(rate, in.Travel().At(from, to)))
		if units.Cmp(most) > 0 {
			units = most
		}
		return float64(units.Int64())
	})
	if err != nil {
		return nil, err
	}
	return problem.NewTSP(problem.Labels{}, costs)
}
