package hybrid

import (
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tourproof/tourproof/formulations"
	"github.com/tourproof/tourproof/internal/testkit/oracle"
	"github.com/tourproof/tourproof/internal/testkit/testenv"
	"github.com/tourproof/tourproof/model"
	"github.com/tourproof/tourproof/problem"
)

func TestBadOptionsAreRefusedWithTheCause(t *testing.T) {
	in := plainTSPJ(1, 30)
	for cause, options := range map[string]Options{
		`no formulation "xyz"`:    {Formulation: "xyz"},
		`no heuristic "xyz"`:      {Warm: "xyz"},
		"has no variants":         {Variant: "xyz"},
		`no parameter "xyz"`:      {Warm: "mga", Parameters: map[string]float64{"xyz": 1}},
		"to take the parameters":  {Warm: None, Parameters: map[string]float64{"xyz": 1}},
		"the gap must be":         {Gap: math.NaN()},
		"the threads must be":     {Threads: -1},
		"the start is infeasible": {Start: &problem.Solution{Tour: []int{0, 1}}},
		"900 arc variables":       {Formulation: "dl", MemoryLimit: 1 << 20},
	} {
		_, err := Solve(t.Context(), in, options)
		require.ErrorIs(t, err, ErrOptions, cause)
		require.ErrorContains(t, err, cause)
	}
}

func TestAGapEndsTheSearchEarly(t *testing.T) {
	testenv.HiGHS(t)
	result, err := Solve(t.Context(), plainTSPJ(2, 25), Options{Formulation: "dl", Gap: 0.9, Threads: 1})
	require.NoError(t, err)
	require.Equal(t, StopGap, result.Stop)
	require.Equal(t, Feasible, result.Status)
	require.Equal(t, (result.Objective-*result.Bound)/result.Objective, *result.Gap)
	require.LessOrEqual(t, *result.Gap, 0.9)
}

func TestOneThreadAndOneSeedGiveOneAnswer(t *testing.T) {
	in := oracle.Must(problem.NewTSP(problem.Labels{}, plainTSPJ(3, 80).Travel()))
	var first Result
	for run := range 3 {
		result, err := Solve(t.Context(), in, Options{Warm: None, Threads: 1, Seed: 5})
		require.NoError(t, err)
		if result.Seconds, result.SecondsToBest, result.CPUSeconds, result.History = 0, 0, nil, nil; run == 0 {
			first = result
		}
		require.Equal(t, first, result)
	}
}

// forbidding returns a TSPJ's model with a node barred from the first stop.
func forbidding(in *problem.TSPJ, family formulations.Family, barred ...int) func(float64) (*formulations.Formulation, error) {
	return func(upper float64) (*formulations.Formulation, error) {
		f, err := formulations.TSPJ(in, family, upper)
		for _, node := range barred {
			f.Model.Add(model.AtMost("barred", 0, f.Arcs.At(0, node).Times(1)))
		}
		return f, err
	}
}

func TestAddedConstraintsBindTheWarmStartToo(t *testing.T) {
	testenv.HiGHS(t)
	in := plainTSPJ(4, 6)
	best, optimum := oracle.TSPJ.Optimum(in)
	constrained := math.Inf(1)
	for tour := range oracle.Tours(in.Nodes()) {
		if tour[1] != best.Tour[1] {
			constrained = min(constrained, oracle.LeastMakespan(in, tour))
		}
	}
	require.Greater(t, constrained, optimum)
	for _, family := range []formulations.Family{formulations.DL, formulations.DFJ} {
		result, err := Solve(t.Context(), in, Options{Formulate: forbidding(in, family, best.Tour[1])})
		require.NoError(t, err)
		require.Equal(t, Optimal, result.Status)
		require.Equal(t, constrained, result.Objective)

		_, err = Solve(t.Context(), in, Options{Formulate: forbidding(in, family, 1, 2, 3, 4, 5)})
		require.ErrorIs(t, err, ErrNoSolution)
	}
}

// Beyond the reach of brute force, the optimum must at least ignore the nodes'
// numbers and follow the unit of time.
func TestOptimumIsInvariantUnderRenumberingAndScaling(t *testing.T) {
	testenv.HiGHS(t)
	instances := 6
	if os.Getenv("TOURPROOF_SOAK") != "" {
		instances = 200
	}
	for seed := range instances {
		rng := rand.New(rand.NewPCG(uint64(seed), 3))
		nodes, scale := 15+rng.IntN(45), oracle.RandomScale(rng)
		travel := oracle.Travel(rng, nodes, scale)
		times := make([]float64, nodes*nodes)
		for k := range times {
			times[k] = scale(2 * rng.Float64())
		}
		optima := func(factor float64) (optima []float64) {
			old := append([]int{0}, rng.Perm(nodes-1)...)
			for k := 1; k < nodes; k++ {
				old[k]++
			}
			renumbered := oracle.Must(problem.MatrixOf(nodes, func(from, to int) float64 { return factor * travel.At(old[from], old[to]) }))
			var jobTimes [][]float64
			for _, node := range old[1:] {
				row := slices.Clone(times[node*nodes+1 : (node+1)*nodes])
				for job := range row {
					row[job] *= factor
				}
				jobTimes = append(jobTimes, row)
			}
			for _, in := range []problem.Instance{
				oracle.Must(problem.NewTSP(problem.Labels{}, renumbered)),
				oracle.Must(problem.NewTSPJ(problem.Labels{}, renumbered, jobTimes, nil)),
			} {
				result, err := Solve(t.Context(), in, Options{Warm: None})
				require.NoError(t, err)
				require.Equal(t, Optimal, result.Status, "seed %d", seed)
				optima = append(optima, result.Objective/factor)
			}
			return optima
		}
		want := optima(1)
		require.InDeltaSlice(t, want, optima([]float64{0.001, 7, 1000}[seed%3]), 2e-6*want[1], "seed %d", seed)
	}
}
