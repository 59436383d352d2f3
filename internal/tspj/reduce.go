package tspj

import (
	"context"
	"math"
	"slices"

	"github.com/tourproof/tourproof/internal/graph/dense"
	"github.com/tourproof/tourproof/problem"
)

// reduced moves most of one unavoidable huge leg into the jobs after it. Such a leg would
// take up the path search's whole clock, and leave all the others shorter than a tick. The
// optimum must lie between lower and upper. A tour whose best jobs end within upper in one
// instance has the same makespan in the other. It returns in itself if there is no such leg,
// or unless all times are whole numbers, which keeps the sums exact.
//
// Let every leg into a set of customers take at least huge. Within upper, a solution spends
// at most before on its way to the set, and from there on takes only jobs shorter than tooLong.
// The legs into the set lose shift, and those jobs and the ways home gain it, so they end when
// they did. A longer job gets at least tooLong + shift, and still cannot follow the leg.
// A job ahead of the leg that has gained now ends by before + tooLong + shift, which is lower,
// so it does not decide the makespan. The legs into the set remain longer than before, so
// neither instance has the time for two of them.
func reduced(ctx context.Context, in *problem.TSPJ, lower, upper float64) *problem.TSPJ {
	if in.Unit() != 1 {
		return in
	}
	travel := in.Travel()
	longestLeg, ok := dense.Grow(ctx, in.Nodes(), []int{0}, func(reached float64, from, to int) float64 {
		return max(reached, travel.At(from, to))
	})
	if !ok {
		return in
	}
	huge, quickest := slices.Max(longestLeg), math.Inf(1)
	inSet := func(node int) bool { return longestLeg[node] == huge }
	for node := 1; node < in.Nodes(); node++ {
		if inSet(node) {
			quickest = min(quickest, slices.Min(in.JobTimes(node)[1:]))
		}
	}
	before, tooLong := upper-huge-quickest, upper-huge+1
	shift := math.Floor(lower) - before - tooLong
	if shift <= 0 {
		return in
	}
	legs, err := problem.MatrixOf(in.Nodes(), func(from, to int) float64 {
		switch {
		case to == 0:
			return travel.At(from, to) + shift
		case inSet(to) && !inSet(from):
			return travel.At(from, to) - shift
		}
		return travel.At(from, to)
	})
	if err != nil {
		return in
	}
	times := make([][]float64, in.Nodes()-1)
	for k := range times {
		for _, time := range in.JobTimes(k + 1)[1:] {
			times[k] = append(times[k], max(time, min(time, tooLong)+shift))
		}
	}
	out, err := problem.NewTSPJ(problem.Labels{}, legs, times, nil)
	if err != nil {
		return in
	}
	return out
}
