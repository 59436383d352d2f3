#!/usr/bin/env bash
# Times SCIP on the exported dl model of a small TSPJ sample, against the same
# model in exact and against the default method. All get one thread, and SCIP
# gets exact's warm start for free. Times are CPU seconds of the whole process.
# The script fails if SCIP proves another optimum.
#
# SCIP    the program (default: scip on the path, or else installed from conda-forge into $RESULTS)
# LIMIT   seconds for each run (default 60)
# SAMPLE  the travel-time files, below $TOURPROOF_DATA/tspj
. "$(dirname "$0")/common.sh"

: "${LIMIT:=${MOST_SECONDS:-60}}"
: "${SAMPLE:=$(echo tsplib/TT_gr{17,21,24}.csv small/TSPJ_{1,2}S_cost_table_by_coordinates.csv)}"
: "${SCIP:=$(command -v scip || echo "$RESULTS/scip/bin/scip")}"
[[ -x $SCIP ]] || micromamba create --yes --quiet --prefix "$RESULTS/scip" --override-channels --channel conda-forge scip
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# cpu LOG COMMAND... prints the CPU seconds of a command, whose output goes to LOG.
# The clock cuts off at a millisecond, so half of one is added.
cpu() {
	local log=$1 TIMEFORMAT='%3U %3S'
	shift
	{ time "$@" >"$log" 2>&1; } 2>&1 | awk '{ print $1 + $2 + 0.0005 }'
}

# proved LOG prints the optimum that a run of exact or SCIP proved, or a dash.
proved() {
	awk '/^status +optimal|^SCIP Status.*optimal solution found/ { optimal = 1 }
		/^objective  / { value = $2 }
		/^Primal Bound/ { value = $4 }
		END { if (optimal) printf "%.8g\n", value; else print "-" }' "$1"
}

printf '\n## scip\n\n'
"$SCIP" --version | sed -n 1p
for file in $SAMPLE; do
	path=$TOURPROOF_DATA/tspj/$file
	name=$("$EXACT" export --formulation dl -o "$work/model.lp" "$path" | awk '/^instance/ { print $2 }')
	auto=$(cpu "$work/auto" "$EXACT" --threads 1 --time-limit "$LIMIT" "$path")
	dl=$(cpu "$work/dl" "$EXACT" --threads 1 --time-limit "$LIMIT" --formulation dl --cuts none "$path")
	scip=$(cpu "$work/scip" "$SCIP" -c "set limits time $LIMIT read $work/model.lp read $work/model.start.sol optimize quit")
	echo "$name $auto $(proved "$work/auto") $dl $(proved "$work/dl") $scip $(proved "$work/scip")"
done | awk '
	function cell(seconds, optimum) { return sprintf("%.2f%s", seconds, optimum == "-" ? " (not proved)" : "") }
	BEGIN { print "\n| instance | optimum | exact | exact, dl | SCIP, dl |\n|---|--:|--:|--:|--:|" }
	{
		printf "| %s | %s | %s | %s | %s |\n", $1, $3, cell($2, $3), cell($4, $5), cell($6, $7)
		if ($3 != "-" && ($5 != "-" && $5 != $3 || $7 != "-" && $7 != $3)) { print "The optima differ: " $0; failed = 1 }
		if ($3 != "-") { auto += log($6 / $2); autos++ }
		if ($5 != "-" && $7 != "-") { dl += log($6 / $4); dls++ }
	}
	END {
		if (autos) printf "\nSCIP takes at least %.0f times as long as the default method (geometric mean of %d).\n", exp(auto / autos), autos
		if (dls) printf "It takes %.2f times as long as dl (geometric mean of the %d that both prove).\n", exp(dl / dls), dls
		exit failed
	}' | tee "$RESULTS/scip.md"
