// Package tspj is the default exact method for the TSP with job-times. It is a
// logic-based Benders decomposition: the tour engine solves the path relaxation, and
// a cut charges a path for its jobs only where they turn out to delay it. The more
// they do, the more time goes to package pathsearch instead, which needs no LP.
package tspj

import (
	"context"
	"math"

	"github.com/tourproof/tourproof/internal/proof"
	"github.com/tourproof/tourproof/internal/tsp"
	"github.com/tourproof/tourproof/internal/tsp/linkern"
	"github.com/tourproof/tourproof/internal/tsp/onetree"
	"github.com/tourproof/tourproof/internal/tspj/jobs"
	"github.com/tourproof/tourproof/problem"
)

// Bound proves what the relaxation's 1-tree and the matching alone can.
func Bound(ctx context.Context, in *problem.TSPJ, run proof.Run) {
	run.RaiseBound(onetree.Bound(ctx, jobs.Relaxation(in), math.Inf(1)))
	run.RaiseBound(jobs.Bound(ctx, in))
}

// Open finds a first solution and a first bound, with no more effort than Prove needs of them.
func Open(ctx context.Context, in *problem.TSPJ, run proof.Run) problem.Solution {
	run.RaiseBound(jobs.Bound(ctx, in))
	return jobs.Search(ctx, in, run.Heuristic(), linkern.Brief(run.RaiseBound))
}

// Prove searches until the ledger's gap is closed or ctx ends.
func Prove(ctx context.Context, in *problem.TSPJ, run proof.Run) error {
	state := run.State()
	in = reduced(ctx, in, state.Bound, state.Objective)
	relaxation := jobs.Relaxation(in)
	if run.RootOnly {
		return tsp.Prove(ctx, tourProblem(ctx, in, relaxation, run), run)
	}
	s := newScheduler(in, run)
	if s.lead(ctx, relaxation) {
		return nil
	}
	p := tourProblem(ctx, in, relaxation, run)
	p.Beside = s.turn
	return tsp.Prove(ctx, p, run)
}

// tourProblem ties the relaxation's tours to the ledger's solutions.
func tourProblem(ctx context.Context, in *problem.TSPJ, relaxation *problem.TSP, run proof.Run) tsp.Problem {
	// The tree closes a node on what it is told about a tour, so a matching that
	// was cut short could lose the optimum.
	ctx = context.WithoutCancel(ctx)
	start, _ := run.Best()
	return tsp.Problem{
		TSP: relaxation, Directed: relaxation.Nodes() == in.Nodes(), Start: jobs.Relaxed(in, start.Tour),
		TourOf: func(s problem.Solution) []int { return jobs.Relaxed(in, s.Tour) },
		Found:  func(relaxed []int) { run.Offer(jobs.Assign(ctx, in, jobs.Path(in, relaxed))) },
		Subproblem: func(relaxed []int) ([]problem.Edge, float64) {
			suffix, delay := jobs.HallViolator(ctx, in, jobs.Path(in, relaxed), run.Cutoff())
			return bendersCut(in, relaxation, suffix, delay)
		},
	}
}

// bendersCut restates, in the relaxation's terms, that a path which ends with
// suffix is followed by a delay. Its last edge pays for a part of that already. The
// arcs include that edge, so a tour that has them all does end with the suffix.
func bendersCut(in *problem.TSPJ, relaxation *problem.TSP, suffix []int, delay float64) (arcs []problem.Edge, extra float64) {
	if suffix == nil {
		return nil, 0
	}
	// The path ends at the extra node if there is one, and else at the depot.
	next := in.Nodes() % relaxation.Nodes()
	extra = delay - relaxation.Travel().At(suffix[len(suffix)-1], next)
	for k := len(suffix) - 1; k >= 0; k-- {
		arcs, next = append(arcs, problem.Edge{From: suffix[k], To: next}), suffix[k]
	}
	return arcs, extra
}
