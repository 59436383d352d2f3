package branchcut

import (
	"math"
	"slices"

	"github.com/tourproof/tourproof/model"
)

// integrality is how far from an integer a value may be and count as one.
const integrality = 1e-6

// domain holds the variables' bounds at a node.
type domain struct {
	columns      []model.Column
	lower, upper []float64
}

func newDomain(columns []model.Column) *domain {
	count := len(columns)
	d := &domain{columns: columns, lower: make([]float64, count), upper: make([]float64, count)}
	for v, column := range columns {
		d.lower[v], d.upper[v] = column.Lower, column.Upper
	}
	return d
}

// relax treats some integer variables as continuous.
func (d *domain) relax(vars []model.Var) {
	if len(vars) > 0 {
		d.columns = slices.Clone(d.columns)
	}
	for _, v := range vars {
		d.columns[v].Integer = false
	}
}

// interval is one variable's bounds.
type interval struct {
	v            model.Var
	lower, upper float64
}

// packedDomain is a domain at a byte a variable, for open nodes.
type packedDomain struct {
	states []state
	// narrowed holds the bounds that no state describes.
	narrowed []interval
}

type state uint8

const (
	free state = iota
	atLower
	atUpper
)

func (d *domain) pack() packedDomain {
	packed := packedDomain{states: make([]state, len(d.columns))}
	for v := range d.columns {
		column, lower, upper := &d.columns[v], d.lower[v], d.upper[v]
		switch {
		case lower == column.Lower && upper == column.Upper:
		case upper == column.Lower:
			packed.states[v] = atLower
		case lower == column.Upper:
			packed.states[v] = atUpper
		default:
			packed.narrowed = append(packed.narrowed, interval{model.Var(v), lower, upper})
		}
	}
	return packed
}

// unpack takes on the packed bounds, with one more narrowed, and returns the
// variables whose bounds may have changed.
func (d *domain) unpack(packed packedDomain, branch interval) (changed []model.Var) {
	narrowed := packed.narrowed
	for k, state := range packed.states {
		next := interval{model.Var(k), d.columns[k].Lower, d.columns[k].Upper}
		switch {
		case state == atLower:
			next.upper = next.lower
		case state == atUpper:
			next.lower = next.upper
		case len(narrowed) > 0 && narrowed[0].v == next.v:
			next, narrowed = narrowed[0], narrowed[1:]
		}
		if next.v == branch.v {
			next = branch
		}
		if next.lower != d.lower[k] || next.upper != d.upper[k] {
			d.lower[k], d.upper[k] = next.lower, next.upper
			changed = append(changed, next.v)
		}
	}
	return changed
}

// open reports whether an integer variable still has a choice.
func (d *domain) open(v int) bool { return d.columns[v].Integer && d.lower[v] < d.upper[v] }

// pins reports whether an integer variable cannot take one step off its cheaper
// bound without lifting the dual bound above the cutoff.
func (b dualBound) pins(v int, cutoff float64) bool {
	return b.bound+math.Abs(b.reduced[v]) > cutoff
}

// fix holds each open variable that the dual bound pins at its cheaper bound.
func (d *domain) fix(dual dualBound, cutoff float64) (changed []model.Var) {
	for v, cost := range dual.reduced {
		if !dual.pins(v, cutoff) || !d.open(v) {
			continue
		}
		if cost > 0 {
			d.upper[v] = d.lower[v]
		} else {
			d.lower[v] = d.upper[v]
		}
		changed = append(changed, model.Var(v))
	}
	return changed
}

// fixable returns the share of the open variables that fix would pin.
func (d *domain) fixable(dual dualBound, cutoff float64) float64 {
	open, pinned := 0, 0
	for v := range dual.reduced {
		if d.open(v) {
			if open++; dual.pins(v, cutoff) {
				pinned++
			}
		}
	}
	return float64(pinned) / float64(max(1, open))
}

// fractional lists the open variables that are not integral at x.
func (d *domain) fractional(x []float64) []model.Var {
	var vars []model.Var
	for v, value := range x {
		if value != 0 && math.Abs(value-math.Round(value)) > integrality && d.open(v) {
			vars = append(vars, model.Var(v))
		}
	}
	return vars
}

// split divides a variable's range in two nonempty parts at about value.
func (d *domain) split(v model.Var, value float64) [2]interval {
	below := d.lower[v]
	if value > below {
		below = min(math.Floor(value), d.upper[v]-1)
	}
	return [2]interval{{v, d.lower[v], below}, {v, below + 1, d.upper[v]}}
}

// clamp returns the point within the bounds that is nearest to x.
func (d *domain) clamp(x []float64) []float64 {
	clamped := make([]float64, len(x))
	for v, value := range x {
		if clamped[v] = d.lower[v]; value > d.lower[v] {
			clamped[v] = min(value, d.upper[v])
		}
	}
	return clamped
}
