package oracle

import (
	"iter"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/tourproof/tourproof/problem"
)

// TSPJ draws instances whose job times run from none at all to far above the
// travel times.
var TSPJ = Problem{
	MaxCustomers: 6,
	Random:       func(rng *rand.Rand, customers int) problem.Instance { return ContestedJobs(rng, customers) },
	// The best tour by LeastMakespan comes with every assignment of the jobs.
	Solutions: func(instance problem.Instance) iter.Seq[problem.Solution] {
		in := instance.(*problem.TSPJ)
		var best []int
		least := math.Inf(1)
		for tour := range Tours(in.Nodes()) {
			if makespan := LeastMakespan(in, tour); makespan < least {
				best, least = slices.Clone(tour), makespan
			}
		}
		return func(yield func(problem.Solution) bool) {
			for jobs := range Tours(in.Nodes()) {
				if !yield(problem.Solution{Tour: best, Jobs: jobs}) {
					return
				}
			}
		}
	},
}

// TSPJWithHugeLeg draws instances that the default method reduces before it searches them.
var TSPJWithHugeLeg = Problem{
	MaxCustomers: TSPJ.MaxCustomers,
	Random:       func(rng *rand.Rand, customers int) problem.Instance { return HugeLeg(rng, customers) },
	Solutions:    TSPJ.Solutions,
}
