package hybrid

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/tourproof/tourproof/internal/testkit/oracle"
	"github.com/tourproof/tourproof/internal/testkit/testenv"
	"github.com/tourproof/tourproof/problem"
)

// BenchmarkRoutes sets the time of a proof with a route against that of the plain proof, on the
// symmetric TSPLIB instances from 200 to 500 nodes other than linhp318 and ts225. An
// unproved run counts at its limit.
func BenchmarkRoutes(b *testing.B) {
	testenv.HiGHS(b)
	names := []string{
		"kroA200", "kroB200", "gr202", "tsp225", "pr226", "gr229", "gil262", "pr264", "a280",
		"pr299", "lin318", "rd400", "fl417", "gr431", "pr439", "pcb442", "d493",
	}
	solve := func(b *testing.B, in problem.Instance) Result {
		ctx, cancel := context.WithTimeout(b.Context(), 20*time.Second)
		defer cancel()
		result, err := Solve(ctx, in, Options{Seed: 1})
		require.NoError(b, err)
		return result
	}
	plain := map[string]Result{}
	for _, kind := range []string{"open", "end", "service", "closed", "one-way-few", "one-way"} {
		b.Run(kind, func(b *testing.B) {
			var logs, proved float64
			for _, name := range names {
				in := readPublished(b, "tsplib", name+".tsp")
				if !plain[name].Solved() {
					plain[name] = solve(b, in)
					require.Equal(b, Optimal, plain[name].Status, name)
				}
				result := solve(b, oracle.Must(problem.ExtendTSP(in.Labels(), in.Travel(), routeOfKind(kind, plain[name].Solution.Tour))))
				if logs += math.Log(result.Seconds / plain[name].Seconds); result.Status == Optimal {
					proved++
				}
				fmt.Printf("%s %s: gap %.2f%% in %.2f s, plain in %.2f s\n", kind, name, 100**result.Gap, result.Seconds, plain[name].Seconds)
			}
			b.ReportMetric(math.Exp(logs/float64(len(names))), "times-plain")
			b.ReportMetric(proved, "proved")
		})
	}
}

// routeOfKind closes one road in twenty and five of the optimal tour's, both ways or one way.
// The few are the five alone.
func routeOfKind(kind string, optimal []int) (route problem.Route) {
	nodes, rng := len(optimal), rand.New(rand.NewPCG(1, 1))
	switch kind {
	case "open":
		return problem.Route{Open: true}
	case "end":
		return problem.Route{End: 1 + rng.IntN(nodes-1)}
	case "service":
		route.Service = []float64{0}
		for range nodes - 1 {
			route.Service = append(route.Service, float64(rng.IntN(60)))
		}
		return route
	}
	closed := map[problem.Edge]bool{}
	shut := func(from, to int) {
		if rng.IntN(2) == 0 {
			from, to = to, from
		}
		if closed[problem.Edge{From: from, To: to}] = true; kind == "closed" {
			closed[problem.Edge{From: to, To: from}] = true
		}
	}
	for range 5 {
		k := rng.IntN(nodes - 1)
		shut(optimal[k], optimal[k+1])
	}
	for k := 0; kind != "one-way-few" && k < nodes*nodes/40; k++ {
		shut(rng.IntN(nodes), rng.IntN(nodes))
	}
	return problem.Route{Closed: func(from, to int) bool { return closed[problem.Edge{From: from, To: to}] }}
}
