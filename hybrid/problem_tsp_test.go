package hybrid

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tourproof/tourproof/format"
	"github.com/tourproof/tourproof/internal/testkit/oracle"
	"github.com/tourproof/tourproof/internal/testkit/testenv"
)

func TestTSPConforms(t *testing.T) { conform(t, oracle.TSP) }

// People compare models by their root bounds, so a good incumbent must not lift one.
func TestTheRootBoundOfDFJDoesNotDependOnTheIncumbent(t *testing.T) {
	testenv.HiGHS(t)
	for seed := range uint64(20) {
		in := oracle.Must(Generate(GenerateOptions{Nodes: 40, Seed: seed, Format: format.Options{Problem: "tsp"}}))
		rootBound := func(warm string) float64 {
			result, err := Solve(t.Context(), in, Options{Formulation: "dfj", Cuts: None, Warm: warm, Threads: 1, NodeLimit: 1})
			require.NoError(t, err)
			return *result.RootBound
		}
		require.InEpsilon(t, rootBound(None), rootBound(Auto), 1e-6, "seed %d", seed)
	}
}
