package tspj

import (
	"cmp"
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
	leg := findHugeLeg(ctx, in)
	if leg.customers == nil {
		return in
	}
	before, tooLong := upper-leg.length-quickestJob(in, leg.customers), upper-leg.length+1
	shift := math.Floor(lower) - before - tooLong
	if shift <= 0 {
		return in
	}
	return cmp.Or(leg.moved(in, shift, tooLong, shift), in)
}

func quickestJob(in *problem.TSPJ, customers []int) float64 {
	quickest := math.Inf(1)
	for _, node := range customers {
		quickest = min(quickest, slices.Min(in.JobTimes(node)[1:]))
	}
	return quickest
}

// hugeLeg is a set of customers into which every leg takes at least some length.
type hugeLeg struct {
	length    float64
	customers []int
	inside    []bool
}

func (h hugeLeg) enters(from, to int) bool { return h.inside[to] && !h.inside[from] }

// findHugeLeg returns the longest such length, or no customers if ctx ends first.
func findHugeLeg(ctx context.Context, in *problem.TSPJ) hugeLeg {
	travel := in.Travel()
	longestLeg, ok := dense.Grow(ctx, in.Nodes(), []int{0}, func(reached float64, from, to int) float64 {
		return max(reached, travel.At(from, to))
	})
	if !ok {
		return hugeLeg{}
	}
	leg := hugeLeg{length: slices.Max(longestLeg), inside: make([]bool, in.Nodes())}
	for node := 1; node < in.Nodes(); node++ {
		if longestLeg[node] == leg.length {
			leg.customers, leg.inside[node] = append(leg.customers, node), true
		}
	}
	return leg
}

// moved takes shift off the legs into the set, and off each job as far as that leaves it tooLong.
// Then all jobs and the ways home gain a delay, which may be negative. It returns nil if that gives
// no valid instance.
func (h hugeLeg) moved(in *problem.TSPJ, shift, tooLong, delay float64) *problem.TSPJ {
	legs, err := problem.MatrixOf(in.Nodes(), func(from, to int) float64 {
		switch time := in.Travel().At(from, to); {
		case to == 0:
			return max(0, time+delay)
		case h.enters(from, to):
			return time - shift
		default:
			return time
		}
	})
	if err != nil {
		return nil
	}
	times := make([][]float64, in.Nodes()-1)
	for k := range times {
		for _, time := range in.JobTimes(k + 1)[1:] {
			times[k] = append(times[k], max(time-shift, min(time, tooLong))+delay)
		}
	}
	out, err := problem.NewTSPJ(problem.Labels{}, legs, times, nil)
	if err != nil {
		return nil
	}
	return out
}
