package tspj

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tourproof/tourproof/internal/testkit/oracle"
	"github.com/tourproof/tourproof/internal/testkit/prooftest"
	"github.com/tourproof/tourproof/internal/tspj/jobs"
)

func TestReducingAHugeLegKeepsEveryMakespanUpToTheUpperBound(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 5))
	changed := 0
	for trial := range 3000 {
		in := oracle.HugeLeg(rng, 1+trial%4)
		optimum := oracle.BestMakespan(in)
		upper := optimum + float64(rng.IntN(8))
		out := reduced(t.Context(), in, optimum-float64(trial%3), upper)
		if out != in {
			changed++
		}
		for tour := range oracle.Tours(in.Nodes()) {
			require.Equal(t, min(oracle.LeastMakespan(in, tour), upper+1), min(oracle.LeastMakespan(out, tour), upper+1), "trial %d, tour %v", trial, tour)
		}
	}
	require.Greater(t, changed, 1000)
}

func TestProvesTheOptimumBeyondAHugeLeg(t *testing.T) {
	rng := rand.New(rand.NewPCG(6, 6))
	changed := 0
	for trial := range 40 {
		in := oracle.HugeLeg(rng, 4+trial%5)
		run := prooftest.Debugging(t, in, oracle.BestTSPJ(in))
		run.Offer(jobs.Assign(t.Context(), in, in.Baseline().Tour))
		Bound(t.Context(), in, run)
		if state := run.State(); reduced(t.Context(), in, state.Bound, state.Objective) != in && !state.Proved {
			changed++
		}
		require.NoError(t, Prove(t.Context(), in, run))
		requireOptimum(t, run, run.Debug.Objective, trial)
	}
	require.Greater(t, changed, 5)
}
