package certificate_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tourproof/tourproof/internal/certificate"
	"github.com/tourproof/tourproof/internal/testkit/oracle"
	"github.com/tourproof/tourproof/problem"
)

func matrix(rows ...[]float64) *problem.Matrix { return oracle.Must(problem.NewMatrix(rows)) }

func tspOf(travel *problem.Matrix, fixed ...problem.Edge) *problem.TSP {
	return oracle.Must(problem.NewTSP(problem.Labels{}, travel, fixed...))
}

var (
	// prism has two triangles with sides of 2, and free rungs between them. Its optimum is
	// 8, and its subtour bound 6.
	prism = tspOf(oracle.Must(problem.MatrixOf(6, func(from, to int) float64 {
		if from/3 == to/3 {
			return 2
		} else if from%3 == to%3 {
			return 0
		}
		return 9
	})))
	// oneWay costs 3 in the order of its nodes, and 15 against it.
	oneWay = matrix([]float64{0, 1, 5}, []float64{5, 0, 1}, []float64{1, 5, 0})
	// opposed is a square with sides of 1, two of which cost 9 against opposite senses. Its optimum is 6.
	opposed = tspOf(matrix([]float64{0, 1, 2, 1}, []float64{9, 0, 1, 2}, []float64{2, 1, 0, 9}, []float64{1, 2, 1, 0}))
	// contested has legs of 1, and only one job that is short. Its optimum is 11.
	contested = oracle.Must(problem.NewTSPJ(problem.Labels{}, matrix([]float64{0, 1, 1}, []float64{1, 0, 1}, []float64{1, 1, 0}),
		[][]float64{{2, 10}, {2, 10}}, nil))
	// forked has customers at 1 and 2 from the depot and 9 from each other, and jobs of 10. Its optimum is 20.
	forked = oracle.Must(problem.NewTSPJ(problem.Labels{}, matrix([]float64{0, 1, 2}, []float64{1, 0, 9}, []float64{2, 9, 0}),
		[][]float64{{10, 10}, {10, 10}}, nil))
	// spokes has three customers at 1 from the depot and 2 from each other, released at 0, 4
	// and 5. Its optimum is 8.
	spokes = releasedAt(oracle.Must(problem.MatrixOf(4, func(from, to int) float64 { return float64(1 + min(1, from*to)) })), 0, 0, 4, 5)
	// apart has a prism's triangles with rungs of 1, and no release dates. Its optimum is 10, and its 1-tree bound 9.
	apart = releasedAt(oracle.Must(problem.MatrixOf(6, func(from, to int) float64 { return max(1, prism.Travel().At(from, to)) })), 0, 0, 0, 0, 0, 0)
	// doubling has a service that takes as long as all before it. Its optimum is 7.
	doubling = served(problem.Service{Linear: 1})
	// prismClock is the prism with a service that takes no time.
	prismClock = oracle.Must(problem.NewTSPTS(problem.Labels{}, prism.Travel(), problem.Service{}))
	laden      = oracle.Must(problem.NewPTSP(problem.Labels{}, oneWay, make([]problem.Drop, 2), problem.DefaultVehicle(), ""))
)

func served(service problem.Service) *problem.TSPTS {
	return oracle.Must(problem.NewTSPTS(problem.Labels{}, oneWay, service))
}

func releasedAt(travel *problem.Matrix, releases ...float64) *problem.TSPRD {
	return oracle.Must(problem.NewTSPRD(problem.Labels{}, travel, releases))
}

// The multipliers count in 1024ths, and a semicolon stands for a new line.
const (
	version        = "tourproof-certificate 1;"
	opposedHead    = version + "tsp 4 0 10; solution 12 | 0 1 2 3;"
	opposedRoot    = "; root 0 1 0 2 0 3 1 2 1 3 2 3 | 512 512 512 512 | |;"
	prismHead      = version + "tsp 6 0 10; solution 8 | 0 1 2 5 4 3; undirected 8;"
	prismCore      = "0 1 0 2 0 3 1 2 1 4 2 5 3 4 3 5 4 5"
	ones           = " | 1024 1024 1024 1024 1024 1024 "
	zeros          = " | 0 0 0 0 0 0 "
	prismRoot      = prismHead + "root " + prismCore + ones + "| |;"
	blossom        = "domino 0 1 2 | 0 | 3 | 1 | 4 | 2 | 5;"
	byBlossom      = " | -1024 -1024 -1024 -1024 -1024 -1024 | 0 | 2048;"
	jobsHead       = version + "tspj 3 0 10; solution 11 | 0 1 2 | 0 2 1; undirected 11;"
	jobsRoot       = jobsHead + "root 0 1 0 2 0 3 1 2 1 3 2 3 | 0 0 0 0 | |;"
	tripsHead      = version + "tsprd 4 0 10; solution 11 | 1 2 3; undirected 11;"
	apartHead      = version + "tsprd 6 0 10; solution 10 | 1 2 5 4 3; undirected 12;"
	clockHead      = version + "tspts 3 0 10; solution 7 | 0 1 2; directed 9;"
	clockMemory    = clockHead + "positions 0 0; remember 0 1 | |;"
	clockPrices    = clockMemory + "prices 0 0 |;"
	ladenHead      = version + "ptsp 3 0 10; solution 1 | 0 1 2; directed 1;"
	prismClockHead = version + "tspts 6 0 10; solution 8 | 0 1 2 5 4 3; directed 9; positions 0 0 0 0 0;"
	prismMemory    = prismClockHead + "remember 0 1 2 3 4 | | | | |;"
	rungs          = " | 0 1 2 | 0 3 | 1 4 | 2 5;"
	// pair is the fact that customers 2 and 3 of spokes take 4.
	pair = "trip 4 | 2 3; leaf 0 0;"
)

// example is a certificate by hand. want is a part of the reason why its last step is
// rejected, or else proves is exactly the bound of its steps.
type example struct {
	in     problem.Instance
	steps  string
	want   string
	proves int64
}

func (e example) text() string {
	return strings.ReplaceAll(strings.ReplaceAll(strings.TrimSuffix(e.steps, ";"), "; ", ";"), ";", "\n") + "\n"
}

var examples = map[string]example{
	"another file":     {in: prism, steps: "NAME: gr17", want: "not a certificate"},
	"another name":     {in: prism, steps: "certificate 1", want: "not a certificate"},
	"a later version":  {in: prism, steps: "tourproof-certificate 2", want: "has version 2"},
	"another problem":  {in: prism, steps: version + "tspj 6 0 10", want: "of the problem tsp"},
	"another size":     {in: prism, steps: version + "tsp 5 0 10", want: "for 5 nodes"},
	"too many digits":  {in: prism, steps: version + "tsp 6 23 10", want: "digits must"},
	"too few digits":   {in: prism, steps: version + "tsp 6 -23 10", want: "digits must"},
	"too few bits":     {in: prism, steps: version + "tsp 6 0 9", want: "the bits between"},
	"too many bits":    {in: prism, steps: version + "tsp 6 0 41", want: "the bits between"},
	"no solution":      {in: prism, steps: version + "tsp 6 0 10; answer 8 | 0 1 2 5 4 3", want: `expected "solution"`},
	"a node twice":     {in: prism, steps: version + "tsp 6 0 10; solution 0 | 0 3 0 3 0 3", want: "node 0 appears twice"},
	"a node missed":    {in: prism, steps: version + "tsp 6 0 10; solution 6 | 0 1 2", want: "every node"},
	"the depot later":  {in: prism, steps: version + "tsp 6 0 10; solution 8 | 1 2 5 4 3 0", want: "0 first"},
	"a job twice":      {in: contested, steps: version + "tspj 3 0 10; solution 4 | 0 1 2 | 0 1 1", want: "job 1 appears twice"},
	"no jobs":          {in: contested, steps: version + "tspj 3 0 10; solution 4 | 0 1 2", want: "2 lists"},
	"a late first job": {in: contested, steps: version + "tspj 3 0 10; solution 4 | 0 1 2 | 0 2 1", want: "is 11 units"},
	"wrong objective":  {in: prism, steps: version + "tsp 6 0 10; solution 7 | 0 1 2 5 4 3", want: "is 8 units, not 7"},
	"a fixed edge missed": {in: tspOf(prism.Travel(), problem.Edge{From: 1, To: 4}),
		steps: version + "tsp 6 0 10; solution 8 | 0 1 2 5 4 3", want: "misses a fixed edge"},
	"a fixed arc reversed": {in: tspOf(oneWay, problem.Edge{From: 1, To: 0}),
		steps: version + "tsp 3 0 10; solution 3 | 0 1 2", want: "misses a fixed edge"},
	"another method":  {in: prism, steps: version + "tsp 6 0 10; solution 8 | 0 1 2 5 4 3; guess 8", want: "no such step"},
	"a negative goal": {in: prism, steps: version + "tsp 6 0 10; solution 8 | 0 1 2 5 4 3; directed -1", want: "the goal must"},
	"a huge goal":     {in: prism, steps: version + "tsp 6 0 40; solution 8 | 0 1 2 5 4 3; directed 262145", want: "the goal must"},
	"two vertices": {in: tspOf(matrix([]float64{0, 1}, []float64{1, 0})),
		steps: version + "tsp 2 0 10; solution 2 | 0 1; undirected 2", want: "uses its edge twice"},
	"a word":          {in: prism, steps: prismHead + "subtour one", want: "not a whole number"},
	"an unknown step": {in: prism, steps: prismHead + "trust 8", want: "no such step"},
	"a list too many": {in: prism, steps: prismHead + "subtour 1 | 2", want: "2 lists, not 1"},
	"after the end":   {in: prism, steps: prismHead + "end 0; end 0", want: "nothing may follow"},

	"an empty set":        {in: prism, steps: prismHead + "subtour", want: "some vertices"},
	"a full set":          {in: prism, steps: prismHead + "subtour 0 1 2 3 4 5", want: "not all"},
	"a vertex beyond":     {in: prism, steps: prismHead + "subtour 6", want: "no vertex 6"},
	"a vertex below":      {in: prism, steps: prismHead + "subtour -1", want: "no vertex -1"},
	"two dominoes":        {in: prism, steps: prismHead + "domino 0 1 | 0 | 3 | 1 | 4", want: "odd number"},
	"65 dominoes":         {in: prism, steps: prismHead + "domino 0" + strings.Repeat(" | 0 | 3", 65), want: "up to 63"},
	"no first half":       {in: prism, steps: prismHead + "domino 0 | | 3", want: "is empty"},
	"no second half":      {in: prism, steps: prismHead + "domino 0 | 0 |", want: "is empty"},
	"nothing outside":     {in: prism, steps: prismHead + "domino 0 | 0 1 2 | 3 4 5", want: "is empty"},
	"halves that overlap": {in: prism, steps: prismHead + "domino 0 | 0 | 0", want: "appears twice"},
	"a handle missing":    {in: prism, steps: prismHead + "handles 2 | 0 1", want: "as many lists"},
	"no handle":           {in: prism, steps: prismHead + "handles 0 | 0 1", want: "as many lists"},
	"teeth that overlap":  {in: prism, steps: prismHead + "handles 1 | 0 | 0 1 | 0 2", want: "appears twice"},
	"a tooth of all":      {in: prism, steps: prismHead + "handles 1 | 0 | 0 1 2 3 4 5", want: "not all"},
	"dependent halves":    {in: prism, steps: prismHead + "handles 3 | 0 | 1 | 2 | 0 1 2", want: "not independent"},
	"66 sets":             {in: prism, steps: prismHead + "handles 33" + strings.Repeat(" | 0", 33) + " | 0 1", want: "up to 64"},
	"early entries":       {in: prism, steps: prismHead + "entries 0 1", want: "no such step"},

	"half an edge":      {in: prism, steps: prismHead + "root 0 1 2" + zeros + "| |", want: "lacks its second end"},
	"a reversed edge":   {in: prism, steps: prismHead + "root 1 0" + zeros + "| |", want: "no edge 1 0"},
	"an edge twice":     {in: prism, steps: prismHead + "root 0 1 0 1" + zeros + "| |", want: "appears twice"},
	"between two exits": {in: tspOf(oneWay), steps: version + "tsp 3 0 10; solution 3 | 0 1 2; directed 3; root 0 1" + zeros + "| |", want: "no edge 0 1"},
	"a second root":     {in: prism, steps: prismRoot + "root" + zeros + "| |", want: "no such step"},
	"too few degrees":   {in: prism, steps: prismRoot + "duals 1 | 0 | |", want: "list 2 has 1 numbers, not 6"},
	"an unknown row":    {in: prism, steps: prismRoot + "duals 1" + zeros + "| 0 | 1", want: "no row 0"},
	"a weight too many": {in: prism, steps: prismRoot + "duals 1" + zeros + "| | 1", want: "one multiplier for each row"},
	"a negative weight": {in: prism, steps: prismRoot + blossom + "duals 1" + zeros + "| 0 | -1", want: "is negative"},
	"an overflow":       {in: prism, steps: prismRoot + blossom + "duals 1" + zeros + "| 0 | 4611686018427387904", want: "64 bits"},
	"one at the root":   {in: prism, steps: prismHead + "root" + " | " + strings.Repeat("9223372036854775807 ", 6) + "| |", want: "64 bits"},
	"duals for node 0":  {in: prism, steps: prismRoot + "duals 0" + zeros + "| |", want: "only the root can bound it"},
	"a node too early":  {in: prism, steps: prismRoot + "duals 2" + zeros + "| |", want: "no open node 2"},
	"a node split":      {in: prism, steps: prismRoot + "branch 1 0 0; branch 1 1 0", want: "no open node 1"},
	"an unknown column": {in: prism, steps: prismRoot + "branch 1 10 0", want: "no column 10"},
	"a split above":     {in: prism, steps: prismRoot + "branch 1 0 1", want: "cannot be split"},
	"a split below":     {in: prism, steps: prismRoot + "branch 1 0 -1", want: "cannot be split"},
	"closing too soon":  {in: prism, steps: prismRoot + "close 1", want: "node 1 has the bound 6"},
	"closing twice":     {in: prism, steps: prismRoot + "close 0; close 0", want: "no open node 0"},
	"an edge left out":  {in: prism, steps: prismHead + "root 0 2 0 3 1 2 1 4 2 5 3 4 3 5 4 5" + ones + "| |; close 0", want: "not ruled out"},

	"jobs in a TSP":         {in: prism, steps: prismHead + "earliest 8 | 1", want: "no such step"},
	"a Hall cut in a TSP":   {in: prism, steps: prismRoot + "hall 0 | 1 | 0 |", want: "no such step"},
	"an early Hall cut":     {in: contested, steps: jobsHead + "hall 7 | 1 2 | 1 2 | 1 2", want: "no such step"},
	"an extra too large":    {in: contested, steps: jobsRoot + "hall 8 | 1 2 | 1 2 | 1 2", want: "enough jobs"},
	"no Hall set":           {in: contested, steps: jobsRoot + "hall 7 | 1 2 | 1 2 | 2", want: "enough jobs"},
	"a longer way home":     {in: contested, steps: jobsRoot + "hall 1 | 1 | 1 |", want: "enough jobs"},
	"a Hall set elsewhere":  {in: contested, steps: jobsRoot + "hall 7 | 2 | 2 | 1 2", want: "not on the path"},
	"an empty path":         {in: contested, steps: jobsRoot + "hall 0 | | |", want: "needs customers"},
	"a charge missing":      {in: contested, steps: jobsRoot + "hall 7 | 1 2 | 1 | 1 2", want: "a charge for each"},
	"a negative extra":      {in: contested, steps: jobsRoot + "hall -1 | 1 2 | 1 2 | 1 2", want: "an extra from 0"},
	"a huge extra":          {in: contested, steps: jobsRoot + "hall 9223372036854775807 | 1 2 | 1 2 |", want: "an extra from 0"},
	"a charge above cost":   {in: contested, steps: jobsRoot + "hall 6 | 1 2 | 2 2 | 1 2", want: "edge's cost"},
	"a negative charge":     {in: contested, steps: jobsRoot + "hall 9 | 1 2 | -1 2 | 1 2", want: "edge's cost"},
	"a path by the depot":   {in: contested, steps: jobsRoot + "hall 0 | 0 2 | 0 0 |", want: "no customer 0"},
	"earliest without set":  {in: contested, steps: jobsHead + "earliest 11 | 1", want: "enough jobs"},
	"earliest by a detour":  {in: forked, steps: version + "tspj 3 0 10; solution 20 | 0 1 2 | 0 1 2; undirected 20; earliest 13 | 2", want: "enough jobs"},
	"earliest twice":        {in: contested, steps: jobsHead + "earliest 3 | 1; earliest 3 | 1", want: "only once"},
	"earliest beyond goal":  {in: contested, steps: version + "tspj 3 0 10; solution 11 | 0 1 2 | 0 2 1; undirected 9; earliest 11 | 1 2", want: "and the goal"},
	"earliest and one more": {in: contested, steps: version + "tspj 3 0 10; solution 12 | 0 1 2 | 0 1 2; undirected 12; earliest 12 | 1 2", want: "enough jobs"},

	"a customer in two trips":     {in: spokes, steps: version + "tsprd 4 0 10; solution 8 | 1 2 | 2 3", want: "appears twice"},
	"a customer in none":          {in: spokes, steps: version + "tsprd 4 0 10; solution 8 | 2 | 3", want: "every node"},
	"an empty trip":               {in: spokes, steps: version + "tsprd 4 0 10; solution 8 | 1 | | 2 | 3", want: "is empty"},
	"no waiting":                  {in: spokes, steps: version + "tsprd 4 0 10; solution 6 | 1 | 2 | 3", want: "is 8 units"},
	"a fact about one":            {in: spokes, steps: tripsHead + "trip 9 | 1", want: "two customers or more"},
	"a fact with the depot":       {in: spokes, steps: tripsHead + "trip 9 | 0 1", want: "no customer 0"},
	"a fact too long":             {in: spokes, steps: tripsHead + "trip 9223372036854775807 | 1 2", want: "a length from 0"},
	"a false fact":                {in: spokes, steps: tripsHead + "trip 5 | 2 3; leaf 0 0", want: "does not reach the length 5"},
	"a false fact by multipliers": {in: spokes, steps: tripsHead + "trip 5 | 2 3; leaf 1024 1024", want: "does not reach the length 5"},
	"a huge multiplier":           {in: spokes, steps: tripsHead + "trip 5 | 2 3; leaf 0 -9223372036854775808", want: "64 bits"},
	"a fact without proof":        {in: spokes, steps: tripsHead + "trip 5 | 2 3; after 0", want: "goes on with"},
	"a case forgotten":            {in: spokes, steps: tripsHead + "trip 5 | 2 3; split 0 0 | 7 7; leaf 0 0; after 0", want: "goes on with"},
	"the case with a forced arc":  {in: spokes, steps: tripsHead + "trip 5 | 2 3; split 0 0 | 1 2; leaf 0 0", want: "does not reach"},
	"the case without an arc": {in: releasedAt(oneWay, 0, 0, 0), want: "does not reach",
		steps: version + "tsprd 3 0 10; solution 3 | 1 2; directed 9; trip 4 | 1 2; split -9999 0 0 0 | 1 0; leaf 0 0 0 0; leaf 0 0 0 0"},
	"a tour of just the slack": {in: apart, steps: apartHead + "trip 11 | 1 2 3 4 5;" + strings.Repeat("narrow 0 0 0 0 0; narrow 0 900 0 0 -900;", 3) + "leaf 0 0 0 0 0", want: "does not reach"},
	"an unknown fact":          {in: spokes, steps: tripsHead + "after 0", want: "no fact 0"},
	"a target at the goal":     {in: spokes, steps: tripsHead + "search 11 5", want: "below the goal"},
	"dates before 0":           {in: spokes, steps: tripsHead + "search 7 -1", want: "below 0"},
	"an unknown node":          {in: spokes, steps: tripsHead + "drop 0 |", want: "no open node 0"},
	"a node in time":           {in: spokes, steps: tripsHead + "search 7 5; drop 0 |", want: "not ruled out"},
	"a child in time":          {in: spokes, steps: tripsHead + pair + "search 8 5; place 0 2 | 0 |", want: "neither kept nor ruled out"},
	"a fact left out":          {in: spokes, steps: tripsHead + "search 7 5; place 0 2 | |", want: "neither kept nor ruled out"},
	"a fact of a child":        {in: spokes, steps: tripsHead + pair + "search 7 5; drop 0 | 0", want: "not in one trip"},
	"a fact of two trips":      {in: spokes, steps: tripsHead + pair + "search 8 5; place 0 2 | 0 | 0; drop 1 | 0", want: "not in one trip"},
	"placing the depot":        {in: spokes, steps: tripsHead + "search 7 5; place 0 0 | | 0 3", want: "no customer 0"},
	"placing twice":            {in: spokes, steps: tripsHead + "search 7 5; place 0 3 | | 0 3", want: "placed already"},
	"a mate in no trip":        {in: spokes, steps: tripsHead + "search 7 5; place 0 2 | | 1 3", want: "in no trip"},
	"three compact trips":      {in: spokes, steps: tripsHead + pair + "search 8 5; place 0 2 | 0 | 0; place 1 1 | | 2 3", want: "neither kept nor ruled out"},
	"one back just in time":    {in: releasedAt(spokes.Travel(), 0, 2, 4, 5), steps: tripsHead + pair + "search 8 5; place 0 2 | 0 | 0; place 1 1 | | 2 3", want: "neither kept nor ruled out"},

	"single customers":           {in: spokes, steps: tripsHead + "after", proves: 7},
	"a fact from its first date": {in: spokes, steps: tripsHead + pair + "after 0", proves: 8},
	"an open search":             {in: spokes, steps: tripsHead + pair + "search 8 5; place 0 2 | 0 | 0", proves: 0},
	"an exhausted search":        {in: spokes, steps: tripsHead + pair + "search 7 5; place 0 2 | 0 |", proves: 8},
	"earlier dates":              {in: spokes, steps: tripsHead + pair + "search 7 4; drop 0 | 0", proves: 8},
	"a trip back too late":       {in: releasedAt(spokes.Travel(), 0, 3, 4, 5), steps: tripsHead + pair + "search 9 5; place 0 2 | | 0 3; place 1 1 | | 2 3", proves: 0},
	"trips of one date":          {in: releasedAt(spokes.Travel(), 0, 0, 0, 5), steps: tripsHead + "search 9 5; place 0 2 | | 0 3; place 1 1 | | 2 3", proves: 0},
	"trips in either direction":  {in: releasedAt(oneWay, 0, 0, 0), steps: version + "tsprd 3 0 10; solution 3 | 1 2; undirected 9; trip 4 | 1 2; leaf 0 0", want: "does not reach"},
	"paths after rounding": {in: releasedAt(matrix([]float64{0, 1.5, 3}, []float64{1.5, 0, 1.5}, []float64{3, 1.5, 0}), 0, 0, 0), proves: 4,
		steps: version + "tsprd 3 0 10; solution 6 | 1 2; undirected 6; after"},

	"no service":          {in: doubling, steps: version + "tspts 3 0 10; solution 3 | 0 1 2", want: "is 7 units"},
	"loads for a clock":   {in: doubling, steps: clockHead + "loads 1 1", want: "no such step"},
	"positions for loads": {in: laden, steps: ladenHead + "positions 1 1", want: "no such step"},
	"a tangent before 0":  {in: doubling, steps: clockHead + "positions -1 0", want: "is negative"},
	"a tangent far away": {in: served(problem.Service{Quadratic: 1}), want: "64 bits",
		steps: version + "tspts 3 0 10; solution 13 | 0 1 2; directed 13; positions 0 9000000000000"},
	"a step of no load":            {in: laden, steps: ladenHead + "loads 0 1", want: "a step must"},
	"too many layers":              {in: laden, steps: ladenHead + "loads 500000000 1", want: "more than"},
	"memories too early":           {in: doubling, steps: clockHead + "remember 0 1 | |", want: "no such step"},
	"prices too early":             {in: doubling, steps: clockHead + "positions 0 0; prices 0 0 |", want: "no such step"},
	"old prices for new layers":    {in: doubling, steps: clockPrices + "positions 1 1; paths", want: "no such step"},
	"and for new memories":         {in: doubling, steps: clockPrices + "remember 1 0 | |; paths", want: "no such step"},
	"a colour too high":            {in: doubling, steps: clockMemory + "remember 0 64 | |", want: "no colour 64"},
	"a colour twice":               {in: doubling, steps: clockMemory + "remember 0 0 | 2 |", want: "two meanings"},
	"a set without multiplier":     {in: doubling, steps: clockMemory + "prices 0 0 | | 1", want: "one for each set"},
	"a set of nobody":              {in: doubling, steps: clockMemory + "prices 0 0 | 1 |", want: "is empty"},
	"a set with the depot":         {in: doubling, steps: clockMemory + "prices 0 0 | 1 | 0 1 2", want: "no customer 0"},
	"a set's negative multiplier":  {in: doubling, steps: clockMemory + "prices 0 0 | -1 | 1", want: "is negative"},
	"prices too large":             {in: doubling, steps: clockMemory + "prices 300000000000000000 300000000000000000 |", want: "64 bits"},
	"a comb too early":             {in: prismClock, steps: prismClockHead + "comb 1" + rungs, want: "no such step"},
	"two teeth":                    {in: prismClock, steps: prismMemory + "comb 1 | 0 1 2 | 0 3 | 1 4", want: "odd number"},
	"65 teeth":                     {in: prismClock, steps: prismMemory + "comb 1 | 0" + strings.Repeat(" | 0 3", 65), want: "up to 63"},
	"a comb's negative multiplier": {in: prismClock, steps: prismMemory + "comb -1" + rungs, want: "not negative"},
	"a comb without multiplier":    {in: prismClock, steps: prismMemory + "comb" + rungs, want: "needs a multiplier"},
	"a tooth inside the handle":    {in: prismClock, steps: prismMemory + "comb 1 | 0 1 2 | 0 3 | 1 4 | 2", want: "both sides"},
	"a tooth outside it":           {in: prismClock, steps: prismMemory + "comb 1 | 0 1 2 | 0 3 | 1 4 | 5", want: "both sides"},
	"a tooth of all nodes":         {in: prismClock, steps: prismMemory + "comb 1 | 0 1 2 | 0 1 2 3 4 5", want: "not all"},
	"teeth with an edge in common": {in: prismClock, steps: prismMemory + "comb 1 | 0 1 2 | 0 3 | 1 4 | 0 2 3", want: "two teeth share"},
	"too many combs":               {in: prismClock, steps: prismMemory + strings.Repeat("comb 1"+rungs, 4097), want: "more than 4096"},
	"a comb's price too large":     {in: prismClock, steps: prismMemory + "comb 40000000000000000" + rungs + "prices 0 0 0 0 0 |", want: "64 bits"},
	"a comb's price":               {in: prismClock, steps: prismMemory + "comb 4096" + rungs + "prices -2048 -2048 -2048 -2048 -2048 |", proves: 8},
	"no FIFO before the goal": {in: served(problem.Service{Quadratic: -0.001, Constant: 1}), want: "may leave earlier",
		steps: version + "tspts 3 0 10; solution 5 | 0 1 2; directed 501; positions 0 0; remember 0 1 | |; prices 0 0 |; paths"},

	"floats below the truth": {in: doubling, steps: clockPrices + "paths", proves: 6},
	"constant service is whole": {in: served(problem.Service{Constant: 1}), proves: 5,
		steps: version + "tspts 3 0 10; solution 5 | 0 1 2; directed 6; positions 0 0; remember 0 1 | |; prices 0 0 |; paths"},

	"no steps":             {in: prism, steps: prismHead, proves: 0},
	"degrees alone":        {in: prism, steps: prismRoot, proves: 6},
	"rounding up":          {in: prism, steps: prismHead + "root" + " | 1 1 1 1 1 1 | |", proves: 1},
	"a blossom at a node":  {in: prism, steps: prismRoot + blossom + "duals 1" + byBlossom, proves: 8},
	"and at the root":      {in: prism, steps: prismHead + blossom + "root" + byBlossom + "close 0; close 1", proves: 8},
	"never above the goal": {in: prism, steps: strings.Replace(prismRoot, "undirected 8", "undirected 5", 1), proves: 5},
	"one side of a branch": {in: prism, steps: prismRoot + "branch 1 2 0; duals 2" + ones + "| |; close 2", proves: 6},
	"the other side":       {in: prism, steps: prismRoot + blossom + "branch 1 2 0; duals 3" + byBlossom + "close 3", proves: 6},
	// Below 8 every rung is needed, so the side without one is empty.
	"fixing":           {in: prism, steps: prismRoot + blossom + "duals 1" + ones + "| |; branch 1 2 0; duals 2" + zeros + "| |; close 2; duals 3" + byBlossom, proves: 8},
	"fixing no more":   {in: prism, steps: strings.Replace(prismRoot, "undirected 8", "undirected 9", 1) + "duals 1" + ones + "| |; branch 1 2 0; duals 2" + zeros + "| |; close 2", want: "has the bound 6"},
	"a ray":            {in: prism, steps: prismRoot + "branch 1 0 0; branch 2 1 0; ray 4 | 1 0 0 0 0 0 | |; close 4", proves: 6},
	"a ray of nothing": {in: prism, steps: prismRoot + "branch 1 0 0; ray 2 | 1 0 0 0 0 0 | |; close 2", want: "has the bound 6"},
	"a ray with costs": {in: prism, steps: prismRoot + "ray 1" + ones + "| |; close 1", want: "has the bound 6"},
	// A set of three can be entered once, twice or three times.
	"entered once":  {in: prism, steps: prismRoot + "entries 0 1 2; ray 1" + zeros + "| 0 | 1; close 1", want: "has the bound 6"},
	"entered often": {in: prism, steps: prismRoot + "entries 0 1 2; branch 1 10 2; branch 2 10 1; ray 3" + zeros + "| 0 | 1; ray 5" + zeros + "| 0 | 1; duals 4 | 1024 1024 1024 1024 1024 1024 | 0 | -2048", proves: 8},
	"the cheaper direction": {in: tspOf(oneWay), proves: 3,
		steps: version + "tsp 3 0 10; solution 15 | 0 2 1; undirected 15; root | 5120 5120 5120 | |"},
	"an edge fixed in no direction": {in: tspOf(matrix([]float64{0, 1, 1}, []float64{1, 0, 1}, []float64{1, 1, 0}), problem.Edge{From: 0, To: 1}), proves: 0,
		steps: version + "tsp 3 0 10; solution 3 | 0 1 2; directed 3; root" + zeros + "| |"},
	"a fixed edge left out": {in: tspOf(oneWay, problem.Edge{From: 1, To: 0}), proves: 5,
		steps: version + "tsp 3 0 10; solution 15 | 0 2 1; directed 15; root 0 3 0 4 0 5 1 4 1 5 2 3 2 4 2 5" + zeros + "| |; ray 1 | 0 0 0 0 0 0 | |"},
	"and counted once": {in: tspOf(oneWay, problem.Edge{From: 1, To: 0}), want: "have the bound 5",
		steps: version + "tsp 3 0 10; solution 15 | 0 2 1; directed 10; root 0 3 0 4 0 5 1 4 1 5 2 3 2 4 2 5" + zeros + "| |; close 0"},
	"a ray without the excess": {in: contested, want: "has the bound 0",
		steps: jobsRoot + "hall 7 | 1 2 | 1 2 | 1 2; branch 1 4 0; ray 2 | -7 7 0 7 | 0 | 1; close 2"},
	"a port half full": {in: spokes, steps: tripsHead + "trip 7 | 1 2 3; split 0 0 0 | 0 1; leaf 0 0 0", want: "does not reach"},
	"a whole goal is reached": {in: served(problem.Service{Constant: 1}), proves: 5,
		steps: version + "tspts 3 0 10; solution 5 | 0 1 2; directed 5; positions 0 0; remember 0 1 | |; prices 0 0 |"},
	"batches on a star": {in: spokes, steps: tripsHead + "batches", proves: 8},
	// Customer 1 lies on the way to customer 2, and so adds nothing to a trip.
	"batches on a line": {in: releasedAt(matrix([]float64{0, 1, 3}, []float64{1, 0, 2}, []float64{3, 2, 0}), 0, 0, 0), proves: 6,
		steps: version + "tsprd 3 0 10; solution 8 | 1 | 2; undirected 8; batches"},
	"the least set-up time": {in: releasedAt(matrix([]float64{0, 1, 5, 5}, []float64{1, 0, 6, 6}, []float64{5, 6, 0, 0}, []float64{5, 6, 0, 0}), 0, 0, 0, 0),
		steps: version + "tsprd 4 0 10; solution 12 | 1 2 3; undirected 12; batches", proves: 2},
	"batches twice": {in: spokes, steps: tripsHead + "batches; batches", want: "only once"},
	"twins after layers": {in: served(problem.Service{Constant: 1}), want: "no such step",
		steps: version + "tspts 3 0 10; solution 5 | 0 1 2; directed 5; positions 0 0; twins 1 2"},
	"a twin twice": {in: served(problem.Service{Constant: 1}), want: "appears twice",
		steps: version + "tspts 3 0 10; solution 5 | 0 1 2; directed 5; twins 1 2 | 2"},
	"a balanced set": {in: opposed, proves: 5,
		steps: opposedHead + "undirected 9" + opposedRoot + "balance 1 2; duals 1 | 768 768 768 768 | 0 | 512"},
	"a move below the goal": {in: opposed, proves: 4,
		steps: opposedHead + "undirected 10" + opposedRoot + "balance 1 2; duals 1 | 768 768 768 768 | 0 | 512"},
	"balance before the root": {in: opposed, steps: opposedHead + "undirected 9; balance 1 2", want: "no such step"},
	"balance with directions": {in: opposed, steps: opposedHead + "directed 9; root | 0 0 0 0 0 0 0 0 | |; balance 1 2", want: "no such step"},
	"the earliest starts":     {in: contested, steps: jobsHead + "earliest 11 | 1 2", proves: 11},
	"Hall cuts": {in: contested, proves: 11, steps: jobsRoot + "hall 7 | 1 2 | 1 2 | 1 2; hall 7 | 2 1 | 1 2 | 1 2; branch 1 4 0;" +
		"duals 2 | -7168 8192 0 9216 | 0 | 1024; duals 3 | -7168 0 8192 -6144 | 1 | 1024"},
}

func TestEachRuleRejectsTheStepThatBreaksIt(t *testing.T) { requireExamples(t, examples) }

func requireExamples(t *testing.T, examples map[string]example) {
	for name, e := range examples {
		t.Run(name, func(t *testing.T) {
			text := e.text()
			if e.want == "" {
				verdict, err := check(t, e.in, text+textOf(end(e.proves)))
				require.NoError(t, err)
				assert.Equal(t, fmt.Sprint(e.proves), verdict.Bound.RatString())
				text, e.want = text+textOf(end(e.proves+1)), fmt.Sprint("the steps prove ", e.proves)
			}
			_, err := check(t, e.in, text)
			var rejection *certificate.Rejection
			require.ErrorAs(t, err, &rejection)
			assert.ErrorContains(t, err, e.want)
			assert.Equal(t, strings.Count(text, "\n"), rejection.Line)
		})
	}
}

func TestOptimalMeansEqualUnlessTheDataHaveNoUnit(t *testing.T) {
	for _, c := range []struct {
		leg              float64
		objective, bound int64
		optimal          bool
	}{
		{1e7, 3e7, 3e7, true}, {1e7, 3e7, 3e7 - 1, false},
		{1e7 + 1e-7, 3e7 + 1, 3e7 - 29, true}, {1e7 + 1e-7, 3e7 + 1, 3e7 - 30, false},
		{1e11, 3e11, 3e11 - 3e5, true}, {1e11, 3e11, 3e11 - 3e5 - 1, false},
	} {
		in := tspOf(oracle.Must(problem.MatrixOf(3, func(int, int) float64 { return c.leg })))
		steps := fmt.Sprintf("%stsp 3 0 10; solution %d | 0 1 2; undirected %[3]d; root | 0 0 0 | |;", version, c.objective, c.bound)
		steps = strings.Replace(steps, "0 0 0", strings.Repeat(fmt.Sprint(int64(c.leg)*512, " "), 3), 1)
		verdict, err := check(t, in, example{steps: steps}.text()+textOf(end(c.bound)))
		require.NoError(t, err)
		assert.Equal(t, c.optimal, verdict.Optimal, c)
	}
}
