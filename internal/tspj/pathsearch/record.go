package pathsearch

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/tourproof/tourproof/internal/certificate"
	"github.com/tourproof/tourproof/internal/certificate/record"
	"github.com/tourproof/tourproof/internal/proof"
	"github.com/tourproof/tourproof/internal/work"
	"github.com/tourproof/tourproof/problem"
)

// Record writes the branch-and-bound on windows into a certificate, for a Complete instance
// in the certificate's units that has a known bound, and a run whose ledger is at the goal. The
// tree has no certificate, so the walks must close each branch alone. It returns at one that they
// can neither close nor split, or when ctx ends.
func Record(ctx context.Context, in *problem.TSPJ, known, goal float64, out *record.Writer, run proof.Run) {
	t := newTables(in)
	// The checker knows no floor, so the clock covers all the time.
	target := t.target(run.Cutoff())
	c := newClock(t, target, target, maxTicks)
	if target < 1 || !out.Try("ticks", []int64{int64(max(1, c.tick)), int64(max(1, 1/c.tick))}) {
		return
	}
	a := newAscent(newWalks(t, c, newNgSets(t), new(work.Effort)), run, rand.New(rand.NewPCG(run.Seed, 0x7265)))
	a.known = max(a.known, known)
	type numbered struct {
		*branch
		number int64
	}
	var open []numbered
	present, opened := numbered{branch: a.branch(0, 0)}, int64(1)
	for {
		bound, ok := a.finish(ctx)
		if !ok {
			return
		}
		if bound = min(math.Ceil(bound), goal); bound > present.bound {
			a.walks.write(out, present.number, int64(bound))
		}
		if bound < goal {
			node, slack := a.chooseSplit()
			if node == 0 {
				return
			}
			out.Step("slack", []int64{present.number, int64(node), int64(math.Ceil(slack))})
			for _, child := range a.branch(max(bound, present.bound), max(a.estimate(), present.estimate)).split(node, slack) {
				open, opened = append(open, numbered{child, opened}), opened+1
			}
		}
		if len(open) == 0 {
			return
		}
		slices.SortStableFunc(open, func(b, c numbered) int { return cmp.Compare(b.estimate, c.estimate) })
		present, open = open[0], open[1:]
		a.enter(present.branch)
	}
}

// finish runs the ascent to its end or past the cutoff, and returns the bound of the table
// that it leaves. It reports false if ctx ends first.
func (a *ascent) finish(ctx context.Context) (bound float64, ok bool) {
	for {
		for temperature := a.temperature; !a.cold && a.temperature == temperature; {
			if a.step(ctx); ctx.Err() != nil {
				return 0, false
			}
		}
		if !a.settle(ctx) {
			return 0, false
		}
		if bound = a.walks.bound(); a.cold || bound > a.run.Cutoff() {
			return bound, true
		}
		a.known = max(a.known, a.estimate())
	}
}

// write writes the steps by which the checker fills the same table, or a stronger one.
func (w *walks) write(out *record.Writer, branch, bound int64) {
	n := w.tables.nodes
	whole := make([]int64, len(w.multipliers))
	for k, multiplier := range w.multipliers {
		whole[k] = int64(multiplier)
	}
	var ofCuts, keys, ofCombs []int64
	var sets [][]int64
	for k, c := range w.cuts {
		switch multiplier := whole[2*n+k]; {
		case multiplier == 0:
		case c.comb != nil:
			var lists [][]int64
			for _, nodes := range c.comb {
				lists = append(lists, certificate.List(nodes))
			}
			out.Step("comb", lists...)
			ofCombs = append(ofCombs, multiplier)
		default:
			ofCuts, keys, sets = append(ofCuts, multiplier), append(keys, int64(c.key)), append(sets, certificate.List(c.sets[0].members))
		}
	}
	lists := [][]int64{{branch, bound}, whole[1:n], whole[n+1 : 2*n], ofCombs, ofCuts, keys}
	for _, neighbours := range w.ng[1:] {
		lists = append(lists, certificate.List(neighbours))
	}
	out.Step("collect", append(lists, sets...)...)
}
