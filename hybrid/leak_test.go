package hybrid

import (
	"context"
	"fmt"
	"os"
	"runtime"
	"runtime/debug"
	"runtime/pprof"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"go.uber.org/goleak"

	"github.com/tourproof/tourproof/internal/testkit/oracle"
	"github.com/tourproof/tourproof/internal/testkit/testenv"
)

// cancelledSolves runs 100 solves at once, with deadlines from none to half a second, and
// returns the bytes that the Go heap holds afterwards.
func cancelledSolves(t testing.TB) (heap uint64) {
	t.Helper()
	in := plainTSPJ(5, 6)
	_, optimum := oracle.TSPJ.Optimum(in)
	var solves sync.WaitGroup
	for k := range 100 {
		solves.Go(func() {
			ctx, cancel := context.WithTimeout(t.Context(), time.Duration(k*k)*50*time.Microsecond)
			defer cancel()
			options := Options{Formulation: []string{Auto, "dfj", "dl"}[k%3], Warm: "lsh1", Progress: func(Result) {}}
			if result, err := Solve(ctx, in, options); assert.NoError(t, err) {
				assert.LessOrEqual(t, *result.Bound, optimum)
				assert.GreaterOrEqual(t, result.Objective, optimum)
			}
		})
	}
	solves.Wait()
	debug.FreeOSMemory()
	var memory runtime.MemStats
	runtime.ReadMemStats(&memory)
	return memory.HeapAlloc
}

func TestConcurrentSolvesAndCancellationsLeakNothing(t *testing.T) {
	testenv.HiGHS(t)
	defer goleak.VerifyNone(t, goleak.IgnoreCurrent())
	before := cancelledSolves(t)
	require.Less(t, min(cancelledSolves(t), cancelledSolves(t)), before+4<<20)
}

// BenchmarkCancelledSolves shows what the test above cannot see: threads, and the memory of HiGHS.
// A leak there makes the resident memory grow through the second half as through the first.
func BenchmarkCancelledSolves(b *testing.B) {
	testenv.HiGHS(b)
	defer goleak.VerifyNone(b, goleak.IgnoreCurrent())
	var heap uint64
	var resident []float64
	for b.Loop() {
		heap = cancelledSolves(b)
		resident = append(resident, residentMB(b))
	}
	b.ReportMetric(float64(heap)/1e6, "heap-MB")
	b.ReportMetric(resident[0], "first-resident-MB")
	b.ReportMetric(resident[len(resident)/2], "halfway-resident-MB")
	b.ReportMetric(resident[len(resident)-1], "last-resident-MB")
	b.ReportMetric(float64(pprof.Lookup("threadcreate").Count()), "threads")
}

func residentMB(b *testing.B) float64 {
	b.Helper()
	statm, err := os.ReadFile("/proc/self/statm")
	if err != nil {
		b.Skip("resident memory is read from Linux's /proc")
	}
	var size, pages int
	_, err = fmt.Sscan(string(statm), &size, &pages)
	require.NoError(b, err)
	return float64(pages*os.Getpagesize()) / 1e6
}
