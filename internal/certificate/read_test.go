package certificate_test

import (
	"bytes"
	"compress/gzip"
	"context"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tourproof/tourproof/format"
	"github.com/tourproof/tourproof/hybrid"
	"github.com/tourproof/tourproof/internal/certificate"
	"github.com/tourproof/tourproof/problem"
)

type sample struct {
	name, file string
	in         problem.Instance
}

// samples returns the certificates of version 1 that every release must accept.
func samples(t testing.TB) (all []sample) {
	paths, err := filepath.Glob("../../testdata/certificates/*.cert")
	require.NoError(t, err)
	require.NotEmpty(t, paths)
	for _, path := range paths {
		file, err := os.ReadFile(path)
		require.NoError(t, err)
		in, err := hybrid.Read([]string{strings.TrimSuffix(path, ".cert") + ".json"}, format.Options{})
		require.NoError(t, err)
		all = append(all, sample{filepath.Base(path), string(file), in})
	}
	return all
}

func packed(t testing.TB, text string) string {
	var file bytes.Buffer
	w := gzip.NewWriter(&file)
	_, err := io.WriteString(w, text)
	require.NoError(t, err)
	require.NoError(t, w.Close())
	return file.String()
}

func TestTheSamplesProveTheirOptima(t *testing.T) {
	for _, s := range samples(t) {
		_, optimum := best(s.in)
		for _, file := range []string{s.file, packed(t, s.file), strings.ReplaceAll(s.file, "\n", "\r\n"), strings.TrimSpace(s.file),
			"\ufeff" + strings.ReplaceAll(s.file, "\n", "\n \t\n\n")} {
			verdict, err := check(t, s.in, file)
			require.NoError(t, err, s.name)
			objective, _ := verdict.Objective.Float64()
			assert.InEpsilon(t, optimum, objective, 1e-12, s.name)
			assert.Equal(t, s.in.Kind() != "delivery", verdict.Optimal, "%s: only delivery's stops at a bound", s.name)
		}
	}
}

func TestADamagedFileIsRejected(t *testing.T) {
	text := example{steps: prismRoot + "end 6"}.text()
	file := packed(t, text)
	flipped := []byte(file)
	flipped[len(flipped)-6] ^= 1
	damaged := []string{"", string(flipped), file + "more", strings.TrimSuffix(text, "end 6\n")}
	for length := range len(file) {
		damaged = append(damaged, file[:length])
	}
	for _, file := range damaged {
		_, err := check(t, prism, file)
		assert.ErrorAs(t, err, new(*certificate.Rejection), "%q", file)
	}
}

// endless repeats a text for ever.
type endless string

func (e endless) Read(p []byte) (n int, _ error) {
	for len(p)-n >= len(e) || n == 0 {
		n += copy(p[n:], e)
	}
	return n, nil
}

func TestAnEndlessLineIsRejected(t *testing.T) {
	_, err := certificate.Check(t.Context(), prism, endless(" 1"))
	assert.ErrorContains(t, err, "line 1: the file is damaged, or the line is above")
	whole := example{steps: prismRoot + "end 6"}.text()
	_, err = certificate.Check(t.Context(), prism, io.MultiReader(strings.NewReader(whole), endless(" 1")))
	assert.ErrorContains(t, err, "line 7: the file is damaged")
}

func TestAFileMayNotUnpackWithoutBound(t *testing.T) {
	padded := packed(t, "subtour 1"+strings.Repeat(" ", 1<<20)+"\n")
	_, err := check(t, prism, packed(t, example{steps: prismHead}.text())+strings.Repeat(padded, 40)+packed(t, "end 0"))
	assert.ErrorContains(t, err, "unpacks to more than")
}

func TestAFailureToReadIsNoVerdict(t *testing.T) {
	head := example{steps: prismHead}.text()
	_, err := certificate.Check(t.Context(), prism, io.MultiReader(strings.NewReader(head), iotest.ErrReader(os.ErrPermission)))
	assert.Equal(t, os.ErrPermission, err)
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = certificate.Check(ended, prism, strings.NewReader(head))
	assert.Equal(t, context.Canceled, err)
}

func FuzzCheck(f *testing.F) {
	var instances []problem.Instance
	var optima []float64
	add := func(in problem.Instance, file string) {
		f.Add(uint8(len(instances)), file)
		_, optimum := best(in)
		instances, optima = append(instances, in), append(optima, optimum)
	}
	for _, s := range samples(f) {
		add(s.in, s.file)
	}
	for _, name := range []string{"fixing", "entered often", "Hall cuts", "a ray"} {
		add(examples[name].in, examples[name].text()+textOf(end(examples[name].proves)))
	}
	f.Fuzz(func(t *testing.T, which uint8, file string) {
		k := int(which) % len(instances)
		if verdict, err := check(t, instances[k], file); err == nil {
			bound, _ := verdict.Bound.Float64()
			require.LessOrEqual(t, bound, optima[k]*(1+1e-14))
		} else {
			require.ErrorAs(t, err, new(*certificate.Rejection))
		}
	})
}
