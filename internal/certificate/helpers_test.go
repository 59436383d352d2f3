package certificate_test

import (
	"bytes"
	"compress/gzip"
	"io"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tourproof/tourproof/hybrid"
	"github.com/tourproof/tourproof/internal/certificate"
	"github.com/tourproof/tourproof/internal/certificate/record"
	"github.com/tourproof/tourproof/internal/testkit/oracle"
	"github.com/tourproof/tourproof/problem"
)

func check(t testing.TB, in problem.Instance, text string) (certificate.Verdict, error) {
	return certificate.Check(t.Context(), in, strings.NewReader(text))
}

// best returns an optimal solution and its objective, by an oracle.
func best(instance problem.Instance) (s problem.Solution, objective float64) {
	switch in := instance.(type) {
	case *problem.TSP:
		s = oracle.ShortestTour(in)
	case *problem.TSPJ:
		s = oracle.BestTSPJ(in)
	case *problem.TSPRD:
		s = oracle.TSPRDBySubsets(in)
	case *problem.TSPTW:
		s, _ = oracle.TSPTWBySubsets(in)
	case *problem.TSPTS:
		s = oracle.BestTSPTS(in)
	case *problem.PTSP:
		s = oracle.BestPTSP(in)
	case *problem.Delivery:
		s = oracle.DeliveryBySubsets(in)
	}
	return s, oracle.Must(instance.Evaluate(s))
}

// certified returns the plain text of a certificate that an oracle's solution is optimal.
func certified(t testing.TB, in problem.Instance) string {
	t.Helper()
	s, objective := best(in)
	return certifiedAs(t, in, s, objective)
}

func certifiedAs(t testing.TB, in problem.Instance, s problem.Solution, objective float64) string {
	t.Helper()
	bound := objective
	if in.Unit() == 0 {
		bound *= 1 - 1e-7
	}
	var file bytes.Buffer
	verdict, err := hybrid.Certify(t.Context(), in, hybrid.Result{Solution: s, Status: hybrid.Optimal, Bound: &bound}, hybrid.Options{Threads: 1}, &file)
	require.NoError(t, err)
	text := unpacked(t, &file)
	require.True(t, verdict.Optimal, "%v is optimal, but the certificate stops at %v", objective, *verdict.Bound)
	return text
}

func unpacked(t testing.TB, file io.Reader) string {
	t.Helper()
	plain, err := gzip.NewReader(file)
	require.NoError(t, err)
	text, err := io.ReadAll(plain)
	require.NoError(t, err)
	return string(text)
}

func stepsOf(text string) (steps []certificate.Step) {
	for line := range strings.Lines(text) {
		name, lists, _ := strings.Cut(strings.TrimSpace(line), " ")
		s := certificate.Step{Name: name}
		for words := range strings.SplitSeq(lists, "|") {
			var list []int64
			for word := range strings.FieldsSeq(words) {
				list = append(list, oracle.Must(strconv.ParseInt(word, 10, 64)))
			}
			s.Lists = append(s.Lists, list)
		}
		steps = append(steps, s)
	}
	return steps
}

func textOf(steps ...certificate.Step) string {
	var text []byte
	for _, s := range steps {
		text = record.Append(text, s)
	}
	return string(text)
}

func end(bound int64) certificate.Step {
	return certificate.Step{Name: "end", Lists: [][]int64{{bound}}}
}

// retimed returns an instance with other times. Job j counts as a node beyond the last,
// and travel stays symmetric if change is.
func retimed(instance problem.Instance, change func(from, to int, time float64) float64) problem.Instance {
	nodes := instance.Nodes()
	travel := oracle.Must(problem.MatrixOf(nodes, func(from, to int) float64 { return change(from, to, instance.Travel().At(from, to)) }))
	switch in := instance.(type) {
	case *problem.TSPJ:
		times := make([][]float64, nodes-1)
		for node := 1; node < nodes; node++ {
			for job := 1; job < nodes; job++ {
				times[node-1] = append(times[node-1], change(node, nodes+job, in.JobTime(node, job)))
			}
		}
		return oracle.Must(problem.NewTSPJ(problem.Labels{}, travel, times, nil))
	case *problem.TSPRD:
		return oracle.Must(problem.NewTSPRD(problem.Labels{}, travel, in.Releases()))
	case *problem.PTSP:
		var drops []problem.Drop
		for node := 1; node < nodes; node++ {
			drops = append(drops, in.Drop(node))
		}
		changed := oracle.Must(problem.NewPTSP(problem.Labels{}, travel, drops, in.Vehicle(), in.Variant()))
		if in.RoadAngles() != nil {
			return oracle.Must(changed.WithRoadAngles(in.RoadAngles()))
		}
		return changed
	case *problem.TSPTS:
		// Longer legs may reach times at which the service function is refused.
		if changed, err := problem.NewTSPTS(problem.Labels{}, travel, in.Service()); err == nil {
			return changed
		}
	case *problem.TSP:
		// Edges that were fixed in no direction may not make a path in the one that they are stored in.
		if changed, err := problem.NewTSP(problem.Labels{}, travel, in.Fixed()...); err == nil {
			return changed
		}
	}
	return instance
}
