package certificate_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tourproof/tourproof/format"
	"github.com/tourproof/tourproof/hybrid"
	"github.com/tourproof/tourproof/internal/certificate"
	"github.com/tourproof/tourproof/internal/testkit/oracle"
	"github.com/tourproof/tourproof/internal/testkit/testenv"
	"github.com/tourproof/tourproof/problem"
)

func step(name string, lists ...[]int64) certificate.Step {
	return certificate.Step{Name: name, Lists: lists}
}

// wholeJobs draws whole times, with some legs of 0.
func wholeJobs(rng *rand.Rand, customers, longestLeg, longestJob int) *problem.TSPJ {
	times := make([][]float64, customers)
	for node := range times {
		for range customers {
			times[node] = append(times[node], float64(rng.IntN(longestJob)))
		}
	}
	travel := oracle.Must(problem.MatrixOf(customers+1, func(int, int) float64 { return float64(rng.IntN(longestLeg)) }))
	return oracle.Must(problem.NewTSPJ(problem.Labels{}, travel, times, nil))
}

// leastBySlack returns the least makespan among the solutions with at least some slack at
// customer 1, and that among the others.
func leastBySlack(in *problem.TSPJ, slack int64) [2]float64 {
	least := [2]float64{math.Inf(1), math.Inf(1)}
	for tour := range oracle.Tours(in.Nodes()) {
		var arrival float64
		for k := range slices.Index(tour, 1) {
			arrival += in.Travel().At(tour[k], tour[k+1])
		}
		for jobs := range oracle.Tours(in.Nodes()) {
			makespan, side := oracle.Must(in.Evaluate(problem.Solution{Tour: tour, Jobs: jobs})), 0
			if makespan-arrival < float64(slack) {
				side = 1
			}
			least[side] = min(least[side], makespan)
		}
	}
	return least
}

// anyCollection draws the lists of a step "collect" after its first.
func anyCollection(rng *rand.Rand, customers int) [][]int64 {
	lists := make([][]int64, 5)
	some := func(inTen int) (members []int64) {
		for customer := range int64(customers) {
			if rng.IntN(10) < inTen {
				members = append(members, customer+1)
			}
		}
		return members
	}
	for range customers {
		lists[0], lists[1] = append(lists[0], 8+rng.Int64N(3)), append(lists[1], rng.Int64N(5)-2)
		lists = append(lists, some(9))
	}
	for range rng.IntN(3) {
		if members := some(5); members != nil {
			lists[3], lists[4] = append(lists[3], rng.Int64N(40)), append(lists[4], members[0]*rng.Int64N(2))
			lists = append(lists, members)
		}
	}
	return lists
}

func TestNoCollectionProvesMoreThanTheBestOfItsBranch(t *testing.T) {
	const goal = 70
	rng, opinions, tight := rand.New(rand.NewPCG(21, 22)), secondOpinions{t: t, folder: t.TempDir()}, 0
	for trial := range 1500 {
		longest := []int{25, 25, 25, 3}[trial%4]
		in, slack, side := wholeJobs(rng, 2+trial%3, 7-trial%2*5, longest), 1+rng.Int64N(int64(longest)), rng.IntN(2)
		least, s := min(leastBySlack(in, slack)[side], goal), in.Baseline()
		head := fmt.Sprintf("tourproof-certificate 1\ntspj %d 0 10\n", in.Nodes()) + textOf(
			step("solution", []int64{int64(oracle.Must(in.Evaluate(s)))}, certificate.List(s.Tour), certificate.List(s.Jobs)),
			step("directed", []int64{goal}), step("ticks", [][]int64{{1, 1}, {1, 1}, {3, 1}, {2, 3}}[rng.IntN(4)]), step("slack", []int64{0, 1, slack}))
		lists := anyCollection(rng, in.Nodes()-1)
		claim := func(bound float64) string {
			return head + textOf(step("collect", append([][]int64{{int64(1 + side), int64(bound)}}, lists...)...), end(0))
		}
		_, err := check(t, in, claim(least+1))
		require.Error(t, err, claim(least+1))
		if _, err := check(t, in, claim(least)); err == nil {
			tight++
		}
		if trial%15 == 0 {
			opinions.add(in, claim(least))
			opinions.add(in, claim(least+1))
		}
	}
	assert.Greater(t, tight, 200)
	opinions.compare(testenv.Python(t))
}

// The optimum of the prism, 8, enters the sets of its comb just as often as is due.
func TestACombIsDueAsOftenAsToursEnterIt(t *testing.T) {
	in := oracle.Must(problem.NewTSPJ(problem.Labels{}, prism.Travel(), slices.Repeat([][]float64{make([]float64, 5)}, 5), nil))
	opinions := secondOpinions{t: t, folder: t.TempDir()}
	claim := func(comb string, multiplier, bound int) string {
		return fmt.Sprintf("tourproof-certificate 1\ntspj 6 0 10\nsolution 8 | 0 1 2 5 4 3 | 0 1 2 3 4 5\ndirected 20\nticks 1 8\ncomb %s\n"+
			"collect 0 %d | 9 9 9 9 9 | 0 0 0 0 0 | %d | | | 2 3 4 5 | 1 3 4 5 | 1 2 4 5 | 1 2 3 5 | 1 2 3 4\nend %[2]d\n", comb, bound, multiplier)
	}
	const sound = "0 1 2 | 0 3 | 1 4 | 2 5"
	for text, valid := range map[string]bool{
		claim(sound, 1, 8): true, claim(sound, 1, 9): false, claim(sound, -1, 1): false,
		claim("0 1 2 | 0 3 | 1 4", 0, 1): false, claim("0 1 2 | 0 3 | 1 4 | 2 4", 0, 1): false,
		claim("0 1 2 3 | 0 3 | 1 4 | 2 5", 0, 1): false, claim("0 1 | 0 3 | 1 4 | 2 5", 0, 1): false, claim("0 | 0 1 2 3 4 5", 0, 1): false,
	} {
		_, err := check(t, in, text)
		assert.Equal(t, valid, err == nil, "%s%v", text, err)
		opinions.add(in, text)
	}
	opinions.compare(testenv.Python(t))
}

func TestWalksCertifyJobsThatDominate(t *testing.T) {
	opinions, splits := secondOpinions{t: t, folder: t.TempDir()}, 0
	for _, seed := range []uint64{7, 20} {
		recipe := format.Options{Problem: "tspj", Constants: map[string]float64{"spread": 12}}
		in := oracle.Must(hybrid.Generate(hybrid.GenerateOptions{Nodes: 18, Seed: seed, Format: recipe}))
		solved, err := hybrid.Solve(t.Context(), in, hybrid.Options{Threads: 1})
		require.NoError(t, err)
		text := certifiedAs(t, in, solved.Solution, solved.Objective)
		opinions.add(in, text)
		steps := stepsOf(text)
		require.False(t, slices.ContainsFunc(steps, func(s certificate.Step) bool { return s.Name == "root" }))
		if last := len(steps) - 2; slices.ContainsFunc(steps, func(s certificate.Step) bool { return s.Name == "slack" }) {
			splits++
			_, err := check(t, in, textOf(slices.Delete(steps, last, last+1)...))
			require.ErrorContains(t, err, "the steps prove", "a branch is left open")
		}
	}
	assert.Positive(t, splits)
	opinions.compare(testenv.Python(t))
}

func TestWalksCertifyJobsBeyondAHugeLeg(t *testing.T) {
	rng, opinions, shortened := rand.New(rand.NewPCG(8, 8)), secondOpinions{t: t, folder: t.TempDir()}, 0
	for trial := range 40 {
		in := oracle.HugeLeg(rng, 4+trial%4)
		solution, optimum := best(in)
		text := certifiedAs(t, in, solution, optimum)
		steps := stepsOf(text)
		at := slices.IndexFunc(steps, func(s certificate.Step) bool { return s.Name == "shorten" })
		if at < 0 || slices.ContainsFunc(steps, func(s certificate.Step) bool { return s.Name == "root" }) {
			continue
		}
		shortened++
		opinions.add(in, text)
		shorten, ticks := steps[at], steps[at+1]
		rejected := func(want string, tail ...certificate.Step) {
			text := textOf(slices.Concat(steps[:at], tail)...)
			_, err := check(t, in, text)
			require.ErrorContains(t, err, want, text)
			opinions.add(in, text)
		}
		rejected("the steps prove", shorten, ticks, end(int64(optimum)))
		rejected("no such step", step("ticks", []int64{1, 1}), shorten, end(0))
		rejected("no such step", shorten, shorten, end(0))
		rejected("it needs customers", step("shorten", shorten.Lists[0], nil), end(0))
		for k := range shorten.Lists[0] {
			times := slices.Clone(shorten.Lists[0])
			times[k]++
			rejected("shorten", step("shorten", times, shorten.Lists[1]), end(0))
			times[k] = -1
			rejected("in order", step("shorten", times, shorten.Lists[1]), end(0))
		}
	}
	assert.Greater(t, shortened, 5)
	opinions.compare(testenv.Python(t))
}
