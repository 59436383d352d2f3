#!/usr/bin/env bash
# Certificates for the full sets: how many show optimality, their sizes, and what they cost.
# shellcheck source=scripts/bench/common.sh
. "$(dirname "$0")/common.sh"

data=$TOURPROOF_DATA
# LIMIT is in seconds by the clock, so raise it on a machine that has other work.
: "${THREADS:=1}" "${LIMIT:=${MOST_SECONDS:-60}}"

# certify NAME [FLAG...] -- INSTANCE... leaves a row for each instance in $RESULTS/NAME.csv.
certify() {
	local name=certificates-$1
	shift
	wanted "$name" || return 0
	python3 "$ROOT/scripts/bench/certificates.py" "$EXACT" "$RESULTS/$name.csv" --threads "$THREADS" "$@" | tee "$RESULTS/$name.txt"
}

certify tspj-small -- "$data"/tspj/tsplib/TT_*.csv "$data"/tspj/small/*_cost_table_*.csv
certify tspj-medium -- "$data"/tspj/medium/*_cost_table_*.csv

tsplib=()
for file in "$data"/tsplib/*.tsp "$data"/tsplib/*.atsp; do
	if (($(grep -m1 DIMENSION "$file" | tr -dc 0-9) <= 500)); then tsplib+=("$file"); fi
done
certify tsplib --time-limit "$LIMIT" -- "${tsplib[@]}"

certify tsprd -- "$data"/tsprd/Solomon/{10,15,20,25,30,35,40,45,50}/*.dat

mapfile -t cases < <(awk -F, -v data="$data" 'NR > 1 { printf "--service %s \"%s/tspts/%s.tsp\"\n", $2, data, $1 }' "$data/tspts/reference.csv")
certify tspts -- "${cases[@]}"

cases=()
for file in "$data"/ptsp/UK{10,15,20,25,50}_*.txt; do cases+=("--variant thesis \"$file\""); done
certify ptsp -- "${cases[@]}"

for variant in makespan travel; do
	cases=()
	for file in "$data"/tsptw/*/*; do cases+=("--variant $variant \"$file\""); done
	certify tsptw-$variant --time-limit "$LIMIT" -- "${cases[@]}"
done
