package linkern

import (
	"context"
	"slices"

	"github.com/tourproof/tourproof/heuristics"
	"github.com/tourproof/tourproof/internal/work"
	"github.com/tourproof/tourproof/problem"
)

// Effort returns an effort that usually finds an optimal tour of up to some
// hundred nodes: 10 ms or so at 50 nodes, and a second at 500.
func Effort(nodes int) work.Effort { return work.Effort(4*nodes*min(nodes, 1000)) * work.Microsecond }

// Solver returns the best tour that it finds. It shows that tour to report, and on the way
// some earlier and longer ones. Of run it uses the seed and the threads.
type Solver func(ctx context.Context, in *problem.TSP, run heuristics.Run, report func(tour []int)) []int

// Solve is the Solver that searches with the usual Effort, or until some rounds in a row have
// ended with the best length.
func Solve(ctx context.Context, in *problem.TSP, run heuristics.Run, report func(tour []int)) []int {
	return New(in, run.Seed).solve(ctx, run.Threads, Effort(in.Nodes()), report)
}

// Brief returns the Solver to run before a search that an LP will guide. It takes the less of the
// usual Effort, the sooner that LP is solved. It shows bound the 1-tree's, which it needs anyway.
func Brief(bound func(float64)) Solver {
	return func(ctx context.Context, in *problem.TSP, run heuristics.Run, report func(tour []int)) []int {
		s := New(in, run.Seed)
		s.bounded = bound
		return s.solve(ctx, run.Threads, Effort(in.Nodes())/slowLPNodes*work.Effort(min(in.Nodes(), slowLPNodes)), report)
	}
}

func (s *Search) solve(ctx context.Context, threads int, effort work.Effort, report func(tour []int)) []int {
	s.UseThreads(threads)
	s.Advance(ctx, 0)
	report(s.Tour())
	for range solveSlices {
		if s.agreed < agreedRounds && s.Advance(ctx, effort/solveSlices+work.Microsecond) {
			report(s.Tour())
		}
	}
	return s.Tour()
}

// Improve reorders a closed tour through some of a matrix's nodes. The result is
// a new slice that starts with the same node and is no longer.
func Improve(ctx context.Context, costs *problem.Matrix, tour []int, seed uint64, effort work.Effort) []int {
	if len(tour) < 3 {
		return slices.Clone(tour)
	}
	// Neither call can fail, since the values come from a valid matrix.
	part, _ := problem.MatrixOf(len(tour), func(from, to int) float64 { return costs.At(tour[from], tour[to]) })
	in, _ := problem.NewTSP(problem.Labels{}, part)
	s := New(in, seed)
	s.offered = true
	s.Advance(ctx, effort)
	order := s.Tour()
	for k, index := range order {
		order[k] = tour[index]
	}
	return order
}
