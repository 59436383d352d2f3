package tspj

import (
	"context"
	"slices"
	"time"

	"github.com/tourproof/tourproof/internal/certificate"
	"github.com/tourproof/tourproof/internal/certificate/record"
	"github.com/tourproof/tourproof/internal/graph/dense"
	"github.com/tourproof/tourproof/internal/proof"
	"github.com/tourproof/tourproof/internal/tsp"
	"github.com/tourproof/tourproof/internal/tspj/jobs"
	"github.com/tourproof/tourproof/internal/tspj/matching"
	"github.com/tourproof/tourproof/internal/tspj/pathsearch"
	"github.com/tourproof/tourproof/problem"
)

// Certify records a proof of the writer's goal, or of what it has reached when ctx ends. Where
// the jobs dominate, the walks get the first half of the time. Branch-and-cut gets the rest.
// run needs no ledger.
func Certify(ctx context.Context, exact *problem.TSPJ, start problem.Solution, w *record.Writer, run proof.Run) error {
	in, err := inUnits(exact, w)
	if err != nil {
		return err
	}
	run = tsp.AtGoal(run, in, start, w.Goal)
	relaxation := jobs.Relaxation(in)
	return tsp.Record(ctx, tourProblem(ctx, in, relaxation, run), w, run,
		func() {
			writeEarliest(ctx, in, w)
			writeWalks(ctx, in, w, run)
		},
		func(arcs []problem.Edge, extra float64) { writeHall(in, relaxation, arcs, extra, w) })
}

func inUnits(in *problem.TSPJ, w *record.Writer) (*problem.TSPJ, error) {
	travel, err := w.Matrix(in.Travel())
	if err != nil {
		return nil, err
	}
	jobTimes := make([][]float64, in.Nodes()-1)
	for k := range jobTimes {
		for _, time := range in.JobTimes(k + 1)[1:] {
			jobTimes[k] = append(jobTimes[k], w.Units(time))
		}
	}
	return problem.NewTSPJ(problem.Labels{}, travel, jobTimes, nil)
}

// writeEarliest writes the bound of the matching in which each node is reached by its shortest path.
func writeEarliest(ctx context.Context, in *problem.TSPJ, w *record.Writer) {
	if bound := min(jobs.Bound(ctx, in), float64(w.Goal)); bound > 0 {
		earliest, _ := dense.ShortestPaths(in.Travel(), 0, nil)
		customers := matching.NewBottleneck(in, in.Baseline().Tour[1:], earliest[1:]).HallSet(bound - 1)
		w.Step("earliest", []int64{int64(bound)}, certificate.List(customers))
	}
}

func writeWalks(ctx context.Context, in *problem.TSPJ, w *record.Writer, run proof.Run) {
	if w.Proved() || !pathsearch.Complete(in) {
		return
	}
	known, goal := float64(w.Bound()), float64(w.Goal)
	shorter, saved, step := shortened(ctx, in, goal)
	if shorter != nil {
		outer := run
		in, known, goal = shorter, max(0, known-saved), goal-saved
		run = tsp.AtGoal(run, in, outer.State().Solution, int64(goal))
		// A solution below this goal is below the writer's too, and must be reported.
		defer func() { outer.Offer(run.State().Solution) }()
	}
	run.NoHeuristics = false
	if s := (scheduler{in: in, run: run}); !s.dominant(s.shortestPath(ctx, jobs.Relaxation(in))) {
		return
	}
	if deadline, limited := ctx.Deadline(); limited {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, time.Until(deadline)/2)
		defer cancel()
	}
	if shorter != nil {
		w.Step("shorten", step...)
	}
	pathsearch.Record(ctx, in, known, goal, w, run)
}

// shortened returns the instance of the certificates' lemma 10, by how much its goal is lower, and
// the lists of its step. It is nil unless one leg takes more than all that can come ahead of it. The
// checker's clock covers all the time, so without it the other legs would be shorter than a tick.
func shortened(ctx context.Context, in *problem.TSPJ, goal float64) (shorter *problem.TSPJ, saved float64, step [][]int64) {
	leg := findHugeLeg(ctx, in)
	quickest, rest := quickestJob(in, leg.customers), goal-leg.length
	shift := leg.length - (rest - quickest)
	if quickest >= rest || shift <= 0 {
		return nil, 0, nil
	}
	floor := quickestJob(in, in.Baseline().Tour[1:])
	step = [][]int64{{int64(leg.length), int64(quickest), int64(floor)}, certificate.List(leg.customers)}
	return leg.moved(in, shift, rest, -floor), shift + floor, step
}

// writeHall writes a cut of bendersCut, whose arcs run from the end of the path backwards.
func writeHall(in *problem.TSPJ, relaxation *problem.TSP, arcs []problem.Edge, extra float64, w *record.Writer) {
	var suffix, charges []int
	var starts []float64
	var clock float64
	for _, arc := range slices.Backward(arcs) {
		charge := relaxation.Travel().At(arc.From, arc.To)
		suffix, charges, starts = append(suffix, arc.From), append(charges, int(charge)), append(starts, clock)
		clock += charge
	}
	customers := matching.NewBottleneck(in, suffix, starts).HallSet(clock + extra - 1)
	w.Step("hall", []int64{int64(extra)}, certificate.List(suffix), certificate.List(charges), certificate.List(customers))
}
