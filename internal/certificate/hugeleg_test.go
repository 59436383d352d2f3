package certificate

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tourproof/tourproof/internal/testkit/oracle"
	"github.com/tourproof/tourproof/problem"
)

// anyShortening draws the step for the customers from some number on. Its times are true, or off by one.
func anyShortening(rng *rand.Rand, in *problem.TSPJ) Step {
	first := 1 + rng.IntN(in.Nodes()-1)
	length, quickest, floor := math.Inf(1), math.Inf(1), math.Inf(1)
	var set []int64
	for node := 1; node < in.Nodes(); node++ {
		shortest := slices.Min(in.JobTimes(node)[1:])
		if floor = min(floor, shortest); node >= first {
			set, quickest = append(set, int64(node)), min(quickest, shortest)
			for from := range first {
				length = min(length, in.Travel().At(from, node))
			}
		}
	}
	near := func(time float64) int64 { return int64(time) + []int64{0, 0, 0, 1, -1}[rng.IntN(5)] }
	return Step{Name: "shorten", Lists: [][]int64{{near(length), near(quickest), near(floor)}, set}}
}

// walkedInstance returns the instance that an argument on slacks is about.
func walkedInstance(p *slacks) *problem.TSPJ {
	jobs := make([][]float64, p.nodes-1)
	for k := range jobs {
		for _, time := range p.jobs[k+1] {
			jobs[k] = append(jobs[k], float64(time))
		}
	}
	travel := oracle.Must(problem.MatrixOf(p.nodes, func(from, to int) float64 { return float64(p.travel[from][to]) }))
	return oracle.Must(problem.NewTSPJ(problem.Labels{}, travel, jobs, nil))
}

func TestShorteningKeepsJustTheToursBelowTheGoal(t *testing.T) {
	rng, grid, taken := rand.New(rand.NewPCG(7, 7)), Grid{Bits: minBits}, 0
	for trial := range 10_000 {
		in := oracle.HugeLeg(rng, 1+trial%4)
		goal, s := int64(oracle.BestMakespan(in))+rng.Int64N(6), anyShortening(rng, in)
		argument := newTours(oracle.Must(newGraph(in, grid, true)), grid, goal)
		if argument.take(s) != nil {
			continue
		}
		taken++
		require.NoError(t, argument.take(Step{Name: "ticks", Lists: [][]int64{{1, 1}}}))
		shorter := walkedInstance(argument.slacks)
		for tour := range oracle.Tours(in.Nodes()) {
			require.Equal(t, oracle.LeastMakespan(in, tour) < float64(goal), oracle.LeastMakespan(shorter, tour) < float64(argument.slacks.goal),
				"trial %d, %v, tour %v", trial, s, tour)
		}
	}
	require.Greater(t, taken, 1000)
}
