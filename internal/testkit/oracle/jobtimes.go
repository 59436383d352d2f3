package oracle

import (
	"math"
	"math/bits"
	"math/rand/v2"

	"github.com/tourproof/tourproof/problem"
)

// ContestedJobs draws a TSPJ instance in which the nodes compete for jobs. Job
// times are a random mix of a part by job, a part by node and a part by both,
// each absent or up to 30 times as wide as travel times, and a job may be slow
// everywhere.
func ContestedJobs(rng *rand.Rand, customers int) *problem.TSPJ {
	scale := RandomScale(rng)
	width := func() float64 { return []float64{0, 0.2, 1, 3, 8, 30}[rng.IntN(6)] }
	jobWidth, nodeWidth, noise := width(), width(), width()
	byJob := make([]float64, customers)
	for job := range byJob {
		byJob[job] = jobWidth * rng.Float64()
	}
	if rng.IntN(5) == 0 {
		byJob[rng.IntN(customers)] += width()
	}
	times := make([][]float64, customers)
	for node := range times {
		byNode := nodeWidth * rng.Float64()
		for job := range customers {
			times[node] = append(times[node], scale(byJob[job]+byNode+noise*rng.Float64()))
		}
	}
	return Must(problem.NewTSPJ(problem.Labels{}, Travel(rng, customers+1, scale), times, nil))
}

// HugeLeg draws an instance in which every leg into the customers from some number on is
// huge. Some jobs are about as long as that leg, and so decide the makespan ahead of it.
func HugeLeg(rng *rand.Rand, customers int) *problem.TSPJ {
	first, huge := 1+rng.IntN(customers), 20+rng.IntN(100)
	travel := Must(problem.MatrixOf(customers+1, func(from, to int) float64 {
		if from < first && to >= first {
			return float64(huge + rng.IntN(3))
		}
		return float64(rng.IntN(6))
	}))
	times := make([][]float64, customers)
	for node := range times {
		for range customers {
			times[node] = append(times[node], float64(rng.IntN(20)+huge*rng.IntN(3)/2))
		}
	}
	return Must(problem.NewTSPJ(problem.Labels{}, travel, times, nil))
}

// LeastMakespan returns the makespan of a tour with its best jobs, by dynamic
// programming over the sets of jobs.
func LeastMakespan(in *problem.TSPJ, tour []int) float64 {
	arrival := make([]float64, len(tour)+1)
	for k, node := range tour {
		arrival[k+1] = arrival[k] + in.Travel().At(node, tour[(k+1)%len(tour)])
	}
	// latest[set] is for the first customers, as many as set has jobs.
	latest := make([]float64, 1<<(len(tour)-1))
	for set := uint(1); set < uint(len(latest)); set++ {
		k, least := bits.OnesCount(set), math.Inf(1)
		for rest := set; rest != 0; rest &= rest - 1 {
			bit := bits.TrailingZeros(rest)
			least = min(least, max(latest[set&^(1<<bit)], arrival[k]+in.JobTime(tour[k], bit+1)))
		}
		latest[set] = least
	}
	return max(latest[len(latest)-1], arrival[len(tour)])
}

// BestMakespan returns the optimum of a TSPJ instance.
func BestMakespan(in *problem.TSPJ) float64 {
	least := math.Inf(1)
	for tour := range Tours(in.Nodes()) {
		least = min(least, LeastMakespan(in, tour))
	}
	return least
}

// BestTSPJ returns an optimal solution for up to about 11 customers, by dynamic
// programming over the customers and the jobs that are left.
func BestTSPJ(in *problem.TSPJ) problem.Solution {
	p := newJobsLeft(in)
	s := problem.Solution{Tour: []int{0}, Jobs: []int{0}}
	for nodes, jobs, node := p.all, p.all, 0; nodes != 0; {
		_, node = p.onward(nodes, jobs, node)
		_, job := p.arriving(nodes, jobs, node)
		s.Tour, s.Jobs = append(s.Tour, node), append(s.Jobs, job)
		nodes, jobs = nodes&^(1<<node), jobs&^(1<<job)
	}
	return s
}

// jobsLeft tabulates the least time that it takes to finish a set of customers with
// as many jobs, from the arrival at any node. Bit k stands for node or job k.
type jobsLeft struct {
	in  *problem.TSPJ
	all uint
	// rank numbers the sets of each size.
	rank []int
	// times is indexed by the set of customers, and then by the rank of the jobs and
	// the node.
	times [][]float64
}

func newJobsLeft(in *problem.TSPJ) *jobsLeft {
	n := in.Nodes()
	p := &jobsLeft{in: in, all: 1<<n - 2, rank: make([]int, 1<<n), times: make([][]float64, 1<<n)}
	bySize := make([][]uint, n)
	for set := uint(0); set <= p.all; set += 2 {
		size := bits.OnesCount(set)
		p.rank[set], bySize[size] = len(bySize[size]), append(bySize[size], set)
	}
	for nodes := uint(0); nodes <= p.all; nodes += 2 {
		sets := bySize[bits.OnesCount(nodes)]
		p.times[nodes] = make([]float64, len(sets)*n)
		for _, jobs := range sets {
			row := p.row(nodes, jobs)
			for left := nodes; left != 0; left &= left - 1 {
				node := bits.TrailingZeros(left)
				row[node], _ = p.arriving(nodes, jobs, node)
			}
			for left := p.all &^ nodes; left != 0; left &= left - 1 {
				node := bits.TrailingZeros(left)
				row[node], _ = p.onward(nodes, jobs, node)
			}
		}
	}
	return p
}

func (p *jobsLeft) row(nodes, jobs uint) []float64 { return p.times[nodes][p.rank[jobs]*p.in.Nodes():] }

// arriving returns the time from a node of the set, and the job to start there.
func (p *jobsLeft) arriving(nodes, jobs uint, node int) (least float64, best int) {
	least = math.Inf(1)
	for left := jobs; left != 0; left &= left - 1 {
		job := bits.TrailingZeros(left)
		if time := max(p.in.JobTime(node, job), p.row(nodes&^(1<<node), jobs&^(1<<job))[node]); time < least {
			least, best = time, job
		}
	}
	return least, best
}

// onward returns the time from a node outside the set, and the node to go to.
func (p *jobsLeft) onward(nodes, jobs uint, from int) (least float64, best int) {
	legs, row := p.in.Travel().Row(from), p.row(nodes, jobs)
	if nodes == 0 {
		return legs[0], 0
	}
	least = math.Inf(1)
	for left := nodes; left != 0; left &= left - 1 {
		if to := bits.TrailingZeros(left); legs[to]+row[to] < least {
			least, best = legs[to]+row[to], to
		}
	}
	return least, best
}
