// Package ils is the iterated local search for the TSP with time windows. It goes
// through tours that miss windows, at a price.
package ils

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/tourproof/tourproof/internal/tsptw/windows"
	"github.com/tourproof/tourproof/internal/work"
	"github.com/tourproof/tourproof/problem"
)

// Search looks for ever better tours. For the makespan it closes the depot just
// before its best tour ends, so that every tour without time warp is a better one.
type Search struct {
	descent
	byTravel bool
	rng      *rand.Rand
	found    func(tour []int)
	// best is nil until a tour is feasible. current is where the next kick starts.
	best, current []int
	objective     float64
	unreported    bool
	// kicks counts all kicks, and idle those since the last better tour.
	kicks, idle int
}

// New returns a search on a network that runs forward, which it keeps. found sees each
// tour that is better than all before it, and must copy what it keeps.
func New(net *windows.Network, variant string, rng *rand.Rand, found func(tour []int)) *Search {
	size := net.Size
	s := &Search{byTravel: variant == problem.TSPTWTravel, rng: rng, found: found, objective: math.Inf(1)}
	s.queued = make([]bool, size)
	s.route = route{
		net: net, latest: slices.Clone(net.Latest), closed: 2*(net.Latest[net.Sink]-net.Earliest[0]) + 1,
		penalty: highestPenalty / net.Scale,
		nodes:   make([]int, size), place: make([]int, size), heads: make([]summary, size), tails: make([]summary, size),
	}
	return s
}

// Solved reports whether the search has a feasible tour.
func (s *Search) Solved() bool { return s.best != nil }

// Descend improves a tour of all nodes, feasible or not, and goes on from there.
func (s *Search) Descend(ctx context.Context, tour []int) {
	s.current = append(append(s.current[:0], tour...), s.net.Sink)
	s.settle(ctx)
}

func (s *Search) settle(ctx context.Context) {
	s.set(s.current)
	s.record()
	s.wakeAll()
	s.improve(ctx)
	copy(s.current, s.nodes)
}

// Run kicks and descends until it has spent so much more effort.
func (s *Search) Run(ctx context.Context, effort work.Effort) {
	limit := s.effort + effort
	if s.current == nil {
		s.build(ctx)
		s.current = slices.Clone(s.nodes)
	}
	for s.effort < limit && ctx.Err() == nil {
		if s.kicks%kicksPerPenalty == 0 {
			s.changePenalty(ctx)
		}
		s.kicks++
		s.idle++
		s.set(s.current)
		before, objective := s.whole(), s.objective
		s.kick()
		s.improve(ctx)
		leeway := temperature * s.rng.ExpFloat64() * before.length / float64(s.net.Size)
		if s.objective < objective || s.price(s.whole()) <= s.price(before)+leeway {
			copy(s.current, s.nodes)
		}
	}
}

// changePenalty draws a new price of time warp. A low one leads across infeasible
// tours, and a high one back. After long without gain, it also moves elsewhere.
func (s *Search) changePenalty(ctx context.Context) {
	s.penalty = lowestPenalty * math.Pow(highestPenalty/lowestPenalty, s.rng.Float64()) / s.net.Scale
	if s.idle > patience*s.net.Size {
		s.idle = 0
		s.set(s.current)
		for range s.net.Size {
			s.shift(1 + s.rng.IntN(s.net.Size-2))
		}
		copy(s.current, s.nodes)
	}
	s.settle(ctx)
}

// improve descends, and insists on the windows if the result would be the best tour.
func (s *Search) improve(ctx context.Context) {
	s.descend(ctx)
	if whole := s.whole(); s.byTravel && whole.warp > 0 && s.price(whole) < s.objective {
		s.wakeLate()
		s.insist(ctx)
	}
	for s.record() && !s.byTravel && ctx.Err() == nil {
		s.wakeLate()
		s.descend(ctx)
	}
	if s.unreported {
		if !s.byTravel {
			s.shorten(ctx)
		}
		s.unreported = false
		s.found(s.best[:s.net.Sink])
	}
}

// insist descends at a price of time warp that hardly any length can pay.
func (s *Search) insist(ctx context.Context) {
	usual := s.penalty
	s.penalty *= insistence
	s.descend(ctx)
	s.penalty = usual
}

// shorten drives less for the best makespan. Many tours have the same, and a traveller would
// rather wait than zigzag.
func (s *Search) shorten(ctx context.Context) {
	sink := s.net.Sink
	s.latest[sink] = s.objective
	s.set(s.best)
	s.wakeAll()
	s.insist(ctx)
	if s.feasible() {
		copy(s.best, s.nodes)
	}
	s.closeEarlier()
}

// closeEarlier closes the depot just before the best tour ends.
func (s *Search) closeEarlier() {
	sink := s.net.Sink
	if s.latest[sink] = s.objective * (1 - leastAdvance); s.net.Whole {
		s.latest[sink] = math.Floor(s.latest[sink])
	}
	s.update(1, sink)
}

func (s *Search) feasible() bool {
	if whole := s.whole(); whole.warp > 0 && (s.net.Whole || whole.warp > roundingWarp*whole.time) {
		return false
	}
	_, admitted := s.net.Follow(s.nodes[:s.net.Sink])
	return admitted
}

// record keeps the route if it is the best so far.
func (s *Search) record() bool {
	objective := s.whole().time
	if s.byTravel {
		objective = s.whole().length
	}
	if !(objective < s.objective*(1-leastGain)) || !s.feasible() {
		return false
	}
	s.best, s.objective, s.idle, s.unreported = append(s.best[:0], s.nodes...), objective, 0, true
	if !s.byTravel {
		s.closeEarlier()
	}
	return true
}

// kick shifts a few blocks near one place, which is often one where the route is late.
func (s *Search) kick() {
	customers := s.net.Size - 2
	centre := 1 + s.rng.IntN(customers)
	if warp := s.whole().warp * s.rng.Float64(); warp > 0 && s.rng.IntN(2) == 0 {
		centre = slices.IndexFunc(s.heads, func(head summary) bool { return head.warp >= warp })
	}
	for range 1 + s.rng.IntN(mostShifts) {
		s.shift(min(max(1, centre+s.rng.IntN(2*kickReach+1)-kickReach), customers))
	}
}

// shift moves a block that starts at a place to any other that the precedences allow.
func (s *Search) shift(a int) {
	end := s.net.Size - 1
	b := min(end, a+1+s.rng.IntN(1+s.rng.IntN(longestShift)))
	first, after := a, b
	for first > 1 && !s.binds(first-1, first, a, b) {
		first--
	}
	for after < end && !s.binds(a, b, after, after+1) {
		after++
	}
	s.effort += work.Effort(after-first) * stepEffort
	places := a - first + after - b
	if places == 0 {
		return
	}
	var c int
	if to := first + s.rng.IntN(places); to < a {
		a, b, c = to, a, b
	} else {
		c = b + 1 + to - a
	}
	s.stretch = append(append(s.stretch[:0], s.nodes[b:c]...), s.nodes[a:b]...)
	copy(s.nodes[a:], s.stretch)
	s.update(a, c-1)
	s.wake(a-1, a, a+c-b-1, a+c-b, c-1, c)
}
