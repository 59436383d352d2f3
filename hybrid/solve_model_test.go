package hybrid_test

import (
	"bytes"
	"context"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tourproof/tourproof/format"
	"github.com/tourproof/tourproof/formulations"
	"github.com/tourproof/tourproof/hybrid"
	"github.com/tourproof/tourproof/internal/testkit/oracle"
	"github.com/tourproof/tourproof/internal/testkit/testenv"
	"github.com/tourproof/tourproof/model"
	"github.com/tourproof/tourproof/problem"
)

func latency(travel *problem.Matrix, tour []int) (sum float64) {
	var clock float64
	for k := 1; k < len(tour); k++ {
		clock += travel.At(tour[k-1], tour[k])
		sum += clock
	}
	return sum
}

func requireOptimum(t *testing.T, want float64, result hybrid.ModelResult, err error) {
	t.Helper()
	require.NoError(t, err)
	require.Empty(t, result.Warnings)
	require.Equal(t, hybrid.StopProved, result.Stop)
	if math.IsInf(want, 1) {
		require.Equal(t, hybrid.Infeasible, result.Status)
		return
	}
	require.Equal(t, hybrid.Optimal, result.Status)
	require.InDelta(t, want, result.Objective, 1e-6*(1+math.Abs(want)))
	require.LessOrEqual(t, result.Bound, want+1e-9*(1+math.Abs(want)))
}

func TestLatencyExampleMatchesBruteForce(t *testing.T) {
	testenv.HiGHS(t)
	rng := rand.New(rand.NewPCG(1, 1))
	for round := range 42 {
		travel, want := oracle.Travel(rng, 2+round%7, oracle.RandomScale(rng)), math.Inf(1)
		for tour := range oracle.Tours(travel.Size()) {
			want = min(want, latency(travel, tour))
		}
		tour, result, err := leastLatency(t.Context(), travel, hybrid.ModelOptions{Threads: 1 + round%2})
		requireOptimum(t, want, result, err)
		require.Len(t, tour, travel.Size())
		require.InDelta(t, want, latency(travel, tour), 1e-6*want)
	}
}

func TestPrizeExampleMatchesBruteForce(t *testing.T) {
	testenv.HiGHS(t)
	rng, signs := rand.New(rand.NewPCG(2, 1)), map[float64]int{}
	for round := range 84 {
		travel := oracle.Travel(rng, 2+round%7, oracle.RandomScale(rng))
		prizes, quota := make([]float64, travel.Size()), 0.0
		for node := 1; node < len(prizes); node++ {
			prizes[node] = travel.At(rng.IntN(len(prizes)), node) * float64(rng.IntN(3))
			quota += 1.4 * rng.Float64() * prizes[node]
		}
		value := func(tour []int) (cost float64) {
			var collected float64
			for k, node := range tour {
				cost, collected = cost+travel.At(node, tour[(k+1)%len(tour)]), collected+prizes[node]
			}
			if collected < quota {
				return math.Inf(1)
			}
			return cost - collected
		}
		want := math.Inf(1)
		for tour := range oracle.Tours(len(prizes)) {
			for end := range tour {
				want = min(want, value(tour[:end+1]))
			}
		}
		tour, result, err := collectPrizes(t.Context(), travel, prizes, quota, hybrid.ModelOptions{Threads: 1 + round%2})
		requireOptimum(t, want, result, err)
		if math.IsInf(want, 1) {
			signs[0]++
		} else {
			signs[math.Copysign(1, want)]++
			require.InDelta(t, want, value(tour), 1e-6*(1+math.Abs(want)))
		}
	}
	require.Len(t, signs, 3, "negative optima, positive ones and infeasible quotas")
}

// The largest of some linear terms and a square need continuous variables, whose
// best values a separator decides.
func TestSolveModelGivesContinuousVariablesTheirBestValues(t *testing.T) {
	testenv.HiGHS(t)
	rng := rand.New(rand.NewPCG(3, 1))
	for round := range 40 {
		m, items := &model.Model{Offset: float64(rng.IntN(200) - 150)}, 1+round%8
		weights, values := make([]float64, items), make([]float64, items)
		load, square := m.Continuous("load", 0, 100), m.Continuous("square", 0, 1e4)
		terms := []model.Term{load.Times(-1)}
		for k := range items {
			weights[k], values[k] = 10*rng.Float64(), 150*rng.Float64()
			terms = append(terms, m.AddColumn(model.Column{Upper: 1, Integer: true, Cost: -values[k]}).Times(weights[k]))
		}
		m.Add(model.AtMost("load", 0, terms...))
		m.Minimise(square.Times(1))
		tangent := model.SeparatorFunc(func(dst []model.Row, x []float64) []model.Row {
			if row := model.AtLeast("tangent", -x[load]*x[load], square.Times(1), load.Times(-2*x[load])); row.Violation(x) > 5e-7 {
				dst = append(dst, row)
			}
			return dst
		})
		want := math.Inf(1)
		for set := range 1 << items {
			var weight, value float64
			for k := range items {
				weight, value = weight+float64(set>>k&1)*weights[k], value+float64(set>>k&1)*values[k]
			}
			want = min(want, m.Offset+weight*weight-value)
		}
		result, err := hybrid.SolveModel(t.Context(), &formulations.Formulation{Model: m, Separators: []model.Separator{tangent}}, hybrid.ModelOptions{Threads: 1})
		requireOptimum(t, want, result, err)
	}
}

func generated(t testing.TB, kind string, nodes int, seed uint64) problem.Instance {
	in, err := hybrid.Generate(hybrid.GenerateOptions{Nodes: nodes, Seed: seed, Format: format.Options{Problem: kind}})
	require.NoError(t, err)
	return in
}

func TestSolveModelKeepsItsBoundAtALimit(t *testing.T) {
	testenv.HiGHS(t)
	in := generated(t, "tspj", 12, 1).(*problem.TSPJ)
	proved, err := hybrid.Solve(t.Context(), in, hybrid.Options{Threads: 1})
	require.NoError(t, err)
	f, err := formulations.TSPJ(in, formulations.MTZ, math.Inf(1))
	require.NoError(t, err)

	ended, cancel := context.WithCancel(t.Context())
	cancel()
	result, err := hybrid.SolveModel(ended, f, hybrid.ModelOptions{})
	require.NoError(t, err)
	require.Equal(t, []string{"unknown", "interrupted"}, []string{string(result.Status), string(result.Stop)})

	// No choice of the binaries makes an even number odd, which the root cannot see.
	parity := &model.Model{}
	var doubled []model.Term
	for range 21 {
		doubled = append(doubled, parity.Binary("b").Times(2))
	}
	parity.Add(model.Equal("odd", 21, doubled...))
	parity.Minimise(doubled...)
	var log bytes.Buffer
	result, err = hybrid.SolveModel(t.Context(), &formulations.Formulation{Model: parity}, hybrid.ModelOptions{Threads: 1, NodeLimit: 5, Log: &log})
	require.NoError(t, err)
	require.Equal(t, hybrid.ModelResult{
		Status: hybrid.Unknown, Stop: hybrid.StopNodeLimit, Objective: math.Inf(1), Bound: 21, Nodes: 5, Seconds: result.Seconds,
	}, result)
	require.Contains(t, log.String(), "node-limit: no solution, bound 21")

	// Of a start, only the integer variables count.
	start := f.Encode(proved.Solution)
	start[f.Model.Var("makespan")] = math.NaN()
	result, err = hybrid.SolveModel(t.Context(), f, hybrid.ModelOptions{Threads: 1, Gap: 0.9, Starts: [][]float64{f.Encode(in.Baseline()), start}})
	require.NoError(t, err)
	require.InDelta(t, proved.Objective, result.Objective, 1e-6)
	require.LessOrEqual(t, result.Bound, proved.Objective)
	require.Greater(t, result.Bound, 0.1*proved.Objective)

	start[f.Arcs.At(0, proved.Solution.Tour[1])] = 0
	_, err = hybrid.SolveModel(t.Context(), f, hybrid.ModelOptions{Starts: [][]float64{start}})
	require.ErrorIs(t, err, hybrid.ErrOptions)
	require.ErrorContains(t, err, "start 1 is infeasible: the row x_leave_0 is violated")
}

func TestSolveModelJudgesTheHeuristicAndReportsProgress(t *testing.T) {
	testenv.HiGHS(t)
	in := generated(t, "tsp", 25, 1).(*problem.TSP)
	f, err := formulations.TSP(in, formulations.DFJ, math.Inf(1))
	require.NoError(t, err)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	guesses := [][]float64{formulations.Origin(f.Model), f.Encode(in.Baseline())}
	result, err := hybrid.SolveModel(ctx, f, hybrid.ModelOptions{
		Threads: 1,
		Heuristic: func(ctx context.Context, _ []float64, _ float64) (guess []float64) {
			if len(guesses) == 0 {
				<-ctx.Done()
				return nil
			}
			guess, guesses = guesses[0], guesses[1:]
			return guess
		},
		Progress: func(state hybrid.ModelResult) {
			if state.X != nil {
				cancel()
			}
		},
	})
	require.NoError(t, err)
	require.Equal(t, oracle.Must(in.Evaluate(in.Baseline())), result.Objective)
	require.Equal(t, []string{"the heuristic has returned infeasible points"}, result.Warnings)
}

// BenchmarkExamples proves the examples on 30 random points.
func BenchmarkExamples(b *testing.B) {
	testenv.HiGHS(b)
	for seed := range uint64(10) {
		travel := generated(b, "tsp", 30, seed).Travel()
		run := func(name string, solve func() ([]int, hybrid.ModelResult, error)) {
			b.Run(name, func(b *testing.B) {
				for b.Loop() {
					_, result, err := solve()
					require.NoError(b, err)
					require.Equal(b, hybrid.Optimal, result.Status)
					b.ReportMetric(float64(result.Nodes), "nodes")
				}
			})
		}
		run("latency", func() ([]int, hybrid.ModelResult, error) {
			return leastLatency(b.Context(), travel, hybrid.ModelOptions{Threads: 1})
		})
		prizes, quota := make([]float64, 30), 0.0
		for node := 1; node < len(prizes); node++ {
			prizes[node] = math.Round(travel.At(node, node-1) / 4)
			quota += prizes[node] / 2
		}
		run("prizes", func() ([]int, hybrid.ModelResult, error) {
			return collectPrizes(b.Context(), travel, prizes, quota, hybrid.ModelOptions{Threads: 1})
		})
	}
}
