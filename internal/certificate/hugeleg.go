package certificate

import (
	"errors"
	"slices"
)

// hugeLeg holds what turns an instance into the shorter one of lemma 10.
type hugeLeg struct {
	inside []bool
	// The legs into the set lose shift, and so do the jobs, down to rest. Then all jobs and
	// the ways home lose floor.
	shift, rest, floor int64
}

// shorten reads a set of customers, with the least time of a leg into it, of a job in it and of any job.
func (t *tours) shorten(s Step) error {
	if err := s.shape(3, anyLength); err != nil {
		return err
	}
	in, length, quickest, floor := t.graph.jobs, s.Lists[0][0], s.Lists[0][1], s.Lists[0][2]
	members, err := distinct("customer", s.Lists[1], 1, in.Nodes())
	if err != nil {
		return err
	}
	if len(members) == 0 || length < 0 || floor < 0 || quickest < floor || quickest >= t.goal-length {
		return errors.New("it needs customers, and times that are in order and leave some of the goal")
	}
	leg := &hugeLeg{inside: make([]bool, in.Nodes()), rest: t.goal - length, floor: floor}
	if leg.shift = length - (leg.rest - quickest); leg.shift < 0 {
		return errors.New("the leg is shorter than the time that is left ahead of it")
	}
	for _, member := range members {
		leg.inside[member] = true
	}
	for to := 1; to < in.Nodes(); to++ {
		for from := range in.Nodes() {
			if leg.enters(from, to) && t.grid.Down(in.Travel().At(from, to)) < length {
				return errors.New("a leg into the set is shorter than it says")
			}
		}
		if shortest := t.grid.Down(slices.Min(in.JobTimes(to)[1:])); shortest < floor || leg.inside[to] && shortest < quickest {
			return errors.New("a job is shorter than it says")
		}
	}
	t.huge = leg
	return nil
}

func (h *hugeLeg) enters(from, to int) bool { return h.inside[to] && !h.inside[from] }

// apply turns the times from a node, in units, into those of the shorter instance.
func (h *hugeLeg) apply(node int, legs, jobs []int64) {
	for to := range legs {
		if h.enters(node, to) {
			legs[to] -= h.shift
		}
	}
	legs[0] = max(0, legs[0]-h.floor)
	for job, time := range jobs {
		jobs[job] = max(time-h.shift, min(time, h.rest)) - h.floor
	}
}
