package hybrid

import (
	"bytes"
	"context"
	"errors"
	"io"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tourproof/tourproof/format"
	"github.com/tourproof/tourproof/internal/testkit/oracle"
	"github.com/tourproof/tourproof/internal/testkit/testenv"
	"github.com/tourproof/tourproof/problem"
)

// roundTrip certifies a result, and returns what the file alone then shows.
func roundTrip(ctx context.Context, t *testing.T, in problem.Instance, result Result, options Options) Verdict {
	t.Helper()
	var file bytes.Buffer
	written, err := Certify(ctx, in, result, options, &file)
	require.NoError(t, err)
	read, err := Check(t.Context(), in, &file)
	require.NoError(t, err)
	require.Equal(t, written, read)
	require.True(t, read.Valid)
	assert.InDelta(t, result.Objective, *read.Objective, 1e-12*result.Objective)
	return read
}

// needsBranching draws 40 nodes in clusters on a lattice, or with one-way times.
func needsBranching(rng *rand.Rand, directed bool) *problem.TSP {
	points := make([]problem.Point, 40)
	for k := range points {
		points[k] = problem.Point{X: float64(200*rng.IntN(4) + 30*rng.IntN(3)), Y: float64(200*rng.IntN(3) + 30*rng.IntN(3))}
	}
	return oracle.Must(problem.NewTSP(problem.Labels{}, oracle.Must(problem.MatrixOf(len(points), func(from, to int) float64 {
		distance := math.Round(math.Hypot(points[from].X-points[to].X, points[from].Y-points[to].Y))
		if directed {
			distance += float64(rng.IntN(20))
		}
		return distance
	}))))
}

func TestEveryProofOfASmallInstanceIsCertified(t *testing.T) {
	for _, p := range []oracle.Problem{oracle.TSP, oracle.TSPJ, oracle.TSPJWithHugeLeg, oracle.TSPRD, oracle.TSPTS, oracle.PTSP} {
		for seed := range uint64(60) {
			rng := rand.New(rand.NewPCG(seed, 1))
			in, options := p.Random(rng, 1+rng.IntN(p.MaxCustomers)), Options{Threads: 1 + int(seed%2)}
			result, err := Solve(t.Context(), in, options)
			require.NoError(t, err)
			assert.True(t, roundTrip(t.Context(), t, in, result, options).Optimal, "%s, seed %d", in.Kind(), seed)
		}
	}
}

func TestConcurrentSearchesAreCertified(t *testing.T) {
	for seed := range uint64(4) {
		in, options := needsBranching(rand.New(rand.NewPCG(seed, 2)), seed%2 == 1), Options{Threads: 3}
		result, err := Solve(t.Context(), in, options)
		require.NoError(t, err)
		assert.Equal(t, result.Objective, *roundTrip(t.Context(), t, in, result, options).Bound, "seed %d", seed)
	}
}

// pr76 branches on sets as well as on edges.
func TestALimitedRunIsCertifiedUpToItsBound(t *testing.T) {
	in, err := Read([]string{testenv.Data(t, "tsplib", "pr76.tsp")}, format.Options{})
	require.NoError(t, err)
	for _, options := range []Options{{Threads: 1, NodeLimit: 1}, {Threads: 1, Gap: 0.02}, {Threads: 1}} {
		result, err := Solve(t.Context(), in, options)
		require.NoError(t, err)
		verdict := roundTrip(t.Context(), t, in, result, options)
		assert.Equal(t, *result.Bound, *verdict.Bound)
		assert.Equal(t, result.Status == Optimal, verdict.Optimal)
	}
}

func TestConcurrentSearchesOverTripsAreCertified(t *testing.T) {
	for seed := range uint64(4) {
		rng := rand.New(rand.NewPCG(seed, 3))
		travel, releases := needsBranching(rng, seed%2 == 1).Travel(), make([]float64, 22)
		for node := 1; node < len(releases); node++ {
			releases[node] = float64(rng.IntN(2500))
		}
		in := oracle.Must(problem.NewTSPRD(problem.Labels{}, oracle.Must(problem.MatrixOf(len(releases), travel.At)), releases))
		for _, options := range []Options{{Threads: 3}, {Threads: 1, Gap: 0.06}} {
			result, err := Solve(t.Context(), in, options)
			require.NoError(t, err)
			assert.Equal(t, *result.Bound, *roundTrip(t.Context(), t, in, result, options).Bound, "seed %d", seed)
		}
	}
}

func TestACertificateThatIsCutShortIsValid(t *testing.T) {
	in, options := needsBranching(rand.New(rand.NewPCG(1, 2)), true), Options{Threads: 1}
	result, err := Solve(t.Context(), in, options)
	require.NoError(t, err)
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	assert.False(t, roundTrip(ended, t, in, result, options).Optimal)
	options.MemoryLimit = 1
	assert.Positive(t, *roundTrip(t.Context(), t, in, result, options).Bound)
}

func TestAFalseBoundIsNotCertified(t *testing.T) {
	in := needsBranching(rand.New(rand.NewPCG(0, 2)), false)
	objective := oracle.Must(in.Evaluate(in.Baseline()))
	_, err := Certify(t.Context(), in, Result{Solution: in.Baseline(), Status: Optimal, Bound: &objective}, Options{Threads: 1}, io.Discard)
	assert.ErrorContains(t, err, "a solution below the bound")
	_, err = Certify(t.Context(), in, Result{}, Options{}, io.Discard)
	assert.ErrorIs(t, err, ErrOptions)
}

type fullDisk struct{}

var errFullDisk = errors.New("the disk is full")

func (fullDisk) Write([]byte) (int, error) { return 0, errFullDisk }

func TestAFailureToWriteACertificateIsReported(t *testing.T) {
	in := needsBranching(rand.New(rand.NewPCG(0, 2)), false)
	_, err := Certify(t.Context(), in, Result{Solution: in.Baseline()}, Options{}, fullDisk{})
	assert.ErrorIs(t, err, errFullDisk)
}
