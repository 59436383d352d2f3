package certificate

import (
	"errors"
	"fmt"
	"slices"

	"github.com/tourproof/tourproof/problem"
)

// The limits of the argument on slacks. With them no sum of multipliers reaches 2⁶⁰.
const (
	maxSlackNodes, maxSlackTicks     = 128, 1 << 12
	maxSlackCuts, maxSlackMultiplier = 1 << 12, 1 << 32
	maxSlackCombs                    = 1 << 7
	maxSlackLabels                   = 1 << 25
)

// slacks checks a branch-and-bound on when the customers of a tspj are visited. A customer's
// slack is the makespan less its arrival. Each solution below the goal is in an open branch.
type slacks struct {
	nodes int
	goal  int64
	// travel, shortest and jobs are in units. jobs is by customer, and by job less one.
	travel, shortest, jobs [][]int64
	// A tick lasts units/parts units. bonus counts the customers that a shorter leg leads to.
	units, parts, bonus int64

	// combs wait for the next step "collect". Each lists the sides without the depot of its handle and teeth.
	combs [][][]int

	open     map[int64]*slackBranch
	branches int64
	held     *memory
	halted   func() error
}

// slackBranch holds the solutions whose slacks lie between least and most.
type slackBranch struct {
	bound       int64
	least, most []int64
}

// ticks sets the clock, and opens the branch of all solutions.
func (t *tours) ticks(s Step) error {
	if err := s.shape(2); err != nil {
		return err
	}
	in, units, parts := t.graph.jobs, s.Lists[0][0], s.Lists[0][1]
	if units < 1 || units > t.grid.Most() || parts < 1 || parts > maxSlackTicks {
		return fmt.Errorf("a tick must be 1 to %d units, divided by 1 to %d", t.grid.Most(), maxSlackTicks)
	}
	goal := t.goal
	if t.huge != nil {
		goal -= t.huge.shift + t.huge.floor
	}
	if in.Nodes() > maxSlackNodes || goal*parts/units > maxSlackTicks {
		return fmt.Errorf("%w: up to %d nodes and %d ticks", ErrLimit, maxSlackNodes, maxSlackTicks)
	}
	p := &slacks{nodes: in.Nodes(), goal: goal, units: units, parts: parts, branches: 1, held: &t.held, halted: t.halted}
	p.readTimes(in, t.grid, t.huge)
	p.open = map[int64]*slackBranch{0: {least: make([]int64, p.nodes), most: slices.Repeat([]int64{goal}, p.nodes)}}
	t.slacks = p
	return nil
}

func (p *slacks) readTimes(in *problem.TSPJ, grid Grid, huge *hugeLeg) {
	down := func(times []float64) (units []int64) {
		for _, time := range times {
			units = append(units, grid.Down(time))
		}
		return units
	}
	for node := range p.nodes {
		legs, jobs := down(in.Travel().Row(node)), down(in.JobTimes(node)[1:])
		if huge != nil {
			huge.apply(node, legs, jobs)
		}
		p.travel, p.shortest, p.jobs = append(p.travel, legs), append(p.shortest, slices.Clone(legs)), append(p.jobs, jobs)
	}
	for via := range p.nodes {
		short := false
		for from, row := range p.shortest {
			short = short || via != 0 && via != from && p.ticksOf(p.travel[from][via]) == 0
			for to := range row {
				row[to] = min(row[to], row[via]+p.shortest[via][to])
			}
		}
		if short {
			p.bonus++
		}
	}
}

// ticksOf returns the whole ticks of a time that is not negative.
func (p *slacks) ticksOf(time int64) int64 { return time * p.parts / p.units }

func (p *slacks) bound() int64 {
	least := p.goal
	for _, b := range p.open {
		least = min(least, b.bound)
	}
	return least
}

// split replaces a branch by that with at least some slack at a customer, and that with less.
func (p *slacks) split(s Step) error {
	if err := s.shape(3); err != nil {
		return err
	}
	number, customer, slack := s.Lists[0][0], s.Lists[0][1], s.Lists[0][2]
	b := p.open[number]
	if b == nil || customer < 1 || customer >= int64(p.nodes) || slack < 1 || slack > p.goal {
		return errors.New("it needs an open branch, a customer, and a slack from 1 to the goal")
	}
	if err := p.held.hold(itemBytes * (4 + p.nodes)); err != nil {
		return err
	}
	early, late := &slackBranch{b.bound, slices.Clone(b.least), b.most}, &slackBranch{b.bound, b.least, slices.Clone(b.most)}
	early.least[customer], late.most[customer] = max(b.least[customer], slack), min(b.most[customer], slack-1)
	delete(p.open, number)
	p.open[p.branches], p.open[p.branches+1], p.branches = early, late, p.branches+2
	return nil
}

// comb reads a handle and its teeth.
func (p *slacks) comb(s Step) error {
	teeth := s.Lists[min(1, len(s.Lists)):]
	if len(teeth)%2 == 0 || len(p.combs) == maxSlackCombs {
		return fmt.Errorf("it needs an odd number of teeth, and at most %d combs may wait", maxSlackCombs)
	}
	if _, err := distinct("node", slices.Concat(teeth...), 0, p.nodes); err != nil {
		return err
	}
	if _, err := distinct("node", s.Lists[0], 0, p.nodes); err != nil {
		return err
	}
	var sides [][]int
	for k, list := range s.Lists {
		inHandle := func(node int64) bool { return slices.Contains(s.Lists[0], node) }
		outside := func(node int64) bool { return !inHandle(node) }
		if k > 0 && (!slices.ContainsFunc(list, inHandle) || !slices.ContainsFunc(list, outside) || len(list) == p.nodes) {
			return errors.New("a tooth needs a node in the handle and one outside, and may not have all")
		}
		var side []int
		for customer := 1; customer < p.nodes; customer++ {
			if slices.Contains(list, int64(customer)) != slices.Contains(list, 0) {
				side = append(side, customer)
			}
		}
		sides = append(sides, side)
	}
	p.combs = append(p.combs, sides)
	return nil
}
