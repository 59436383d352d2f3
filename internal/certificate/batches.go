package certificate

import (
	"cmp"
	"errors"
	"math"
	"slices"
)

// findDetours works out the least that each customer adds to a leg, or to an empty trip.
func (t *trips) findDetours() error {
	for customer := len(t.detours); customer < len(t.travel); customer++ {
		if err := t.halted(); err != nil {
			return err
		}
		detour := t.roundTrip(customer)
		for from, legs := range t.travel {
			for to, leg := range legs {
				if from != to && from != customer && to != customer {
					detour = min(detour, legs[customer]+t.travel[customer][to]-leg)
				}
			}
		}
		t.detours = append(t.detours, detour)
	}
	return nil
}

// countDetours lets the searches count the detours of unplaced customers (lemma 13).
func (t *trips) countDetours(s Step) error {
	if err := s.shape(0); err != nil {
		return err
	}
	if err := t.findDetours(); err != nil {
		return err
	}
	t.counting = true
	return nil
}

// unplaced returns the dates and detours that count for a node, once a further customer is placed.
func (t *trips) unplaced(p partition, placed int) (detours []trip) {
	for customer := 1; t.counting && customer < len(t.detours); customer++ {
		if customer != placed && p.tripOf[customer] == 0 && t.detours[customer] > 0 {
			detours = append(detours, trip{p.search.releases[customer], t.detours[customer]})
		}
	}
	return detours
}

// batches proves the optimum of trips that last a set-up time plus their customers' cheapest
// detours (lemma 13).
func (t *trips) batches(s Step) error {
	if err := s.shape(0); err != nil {
		return err
	}
	if t.batched {
		return errors.New("it may appear only once")
	}
	type job struct{ release, detour int64 }
	if err := t.findDetours(); err != nil {
		return err
	}
	jobs, setUp := []job(nil), int64(math.MaxInt64)
	for customer := 1; customer < len(t.travel); customer++ {
		detour := t.detours[customer]
		jobs, setUp = append(jobs, job{t.releases[customer], detour}), min(setUp, t.roundTrip(customer)-detour)
	}
	slices.SortFunc(jobs, func(a, b job) int { return cmp.Compare(a.release, b.release) })
	ends := []int64{0}
	for last, latest := range jobs {
		end, length := int64(math.MaxInt64), setUp
		for first := last; first >= 0; first-- {
			length += jobs[first].detour
			end = min(end, max(ends[first], latest.release)+length)
		}
		ends = append(ends, end)
	}
	t.batched, t.proved = true, max(t.proved, ends[len(jobs)])
	return nil
}
