#!/usr/bin/env bash
# The TSP with release dates. Name the parts to run, or none for all:
#
#   scripts/bench/tsprd.sh solomon models
#
# The seconds that a part gives each run can be lowered: see the variables below.
# shellcheck source=scripts/bench/common.sh
. "$(dirname "$0")/common.sh"

: "${PROOF_SECONDS:=15}" "${TSPLIB_SECONDS:=10}" "${CHECK_SECONDS:=0.5}"
# Both are less than the paper's search took on any instance of the sample.
: "${SMALL_SECONDS:=5}" "${LARGE_SECONDS:=10}"
: "${GAP_SECONDS:=30}" "${SOLOMON100_SECONDS:=120}"

data=$TOURPROOF_DATA/tsprd
known=(--reference "$data/reference.csv")
default=("${known[@]}" --threads 2 --keep "$RESULTS/tsprd-solutions")

# sample LEAST MOST prints 20 files with so many nodes, evenly spaced in the
# reference, among those on which the paper's search took 10 s or more.
sample() {
	awk -F, 'NR > 1 && $7 >= 10 { print $1 }' "$data/reference.csv" | while read -r name; do
		nodes=$(grep -m1 DIMENSION "$data/$name.dat" | tr -dc 0-9)
		if ((nodes >= $1 && nodes <= $2)); then echo "$data/$name.dat"; fi
	done | awk '{ file[NR] = $0 } END { for (k = 0; k < 20; k++) print file[int((k + 0.5) * NR / 20) + 1] }'
}

# quality NAME SECONDS LEAST MOST ARGUMENTS... runs a sample, and prints how far it
# is on average from the mean of the paper's ten runs.
quality() {
	local name=$1 seconds=$2 files
	mapfile -t files < <(sample "$3" "$4")
	bench "$name" "${known[@]}" --time-limit "$seconds" "${@:5}" "${files[@]}"
	[[ -f $RESULTS/$name.csv ]] || return 0
	awk -F, '
		FNR == 1 { for (k = 1; k <= NF; k++) column[$k] = k; next }
		NR == FNR { depth = split($1, path, "/"); mean[path[depth]] = $column["hgs_mean"]; next }
		{ sum += $column["objective"] / mean[$column["instance"]] - 1; runs++ }
		END { printf "\n%+.3f%% from hgs_mean, over %d runs\n", 100 * sum / runs, runs }
	' <(grep -v '^Solomon/[1-9][05]/' "$data/reference.csv") "$RESULTS/$name.csv" | tee -a "$RESULTS/$name.md"
}

# Every third, in the reference's order, of the 36 with 100 to 200 nodes and β of at most 1.
# Where the first release proves one, the next that it leaves open stands in its place.
wide=(Solomon/100/R101_{0.5,1} TSPLIB/{rd100,eil101,ch130,u159,kroA200}_0.5 TSPLIB/{rd100,bier127,ch150,rat195}_1 aTSPLIB/kro124p_0.5)

# gaps NAME runs that sample, and prints its mean gap.
gaps() {
	local files=("${wide[@]/#/$data/}")
	bench "$1" "${known[@]}" --threads 2 --time-limit "$GAP_SECONDS" --by-instance "${files[@]/%/.dat}"
	[[ -f $RESULTS/$1.csv ]] || return 0
	awk -F, '
		NR == 1 { for (k = 1; k <= NF; k++) column[$k] = k; next }
		{ sum += $column["gap"]; runs++ }
		END { printf "\nmean gap %.2f%%, over %d runs\n", 100 * sum / runs, runs }
	' "$RESULTS/$1.csv" | tee -a "$RESULTS/$1.md"
}

half() { awk -v whole="$1" 'BEGIN { print whole / 2 }'; }

(($#)) || set -- solomon models hgs quality check solomon100 gaps variants tsplib
for part; do
	case $part in
	solomon) bench tsprd-solomon "${default[@]}" --time-limit "$PROOF_SECONDS" --max-nodes 51 "$data/Solomon" ;;
	models) bench tsprd-models "${known[@]}" --threads 2 --formulation dfj --time-limit "$PROOF_SECONDS" "$data"/Solomon/{10,15} ;;
	hgs)
		quality tsprd-hgs-small "$SMALL_SECONDS" 1 150 --method hgs --jobs 2
		quality tsprd-hgs-large "$LARGE_SECONDS" 151 5000 --method hgs --jobs 2
		quality tsprd-auto-small "$SMALL_SECONDS" 1 150 --method auto --jobs 2
		quality tsprd-auto-large "$LARGE_SECONDS" 151 5000 --method auto --jobs 2
		;;
	quality)
		# Two threads get half of the time that hgs has on one.
		quality tsprd-default-small "$(half "$SMALL_SECONDS")" 1 150 "${default[@]:2}"
		quality tsprd-default-large "$(half "$LARGE_SECONDS")" 151 5000 "${default[@]:2}"
		;;
	check) bench tsprd-check "${default[@]}" --time-limit "$CHECK_SECONDS" "$data"/{Solomon,TSPLIB,aTSPLIB} ;;
	solomon100) bench tsprd-solomon100 "${default[@]}" --time-limit "$SOLOMON100_SECONDS" --by-instance "$data/Solomon/100" ;;
	gaps)
		gaps tsprd-gaps
		[[ -z ${RELEASE:-} ]] || EXACT=$RELEASE gaps tsprd-gaps-release
		;;
	variants)
		bench tsprd-variants "${known[@]}" --jobs 2 --variant leader,routes --formulation mtz,dl,gg,dfj \
			--time-limit "$PROOF_SECONDS" "$data/Solomon/10"
		;;
	tsplib) bench tsprd-tsplib "${default[@]}" --time-limit "$TSPLIB_SECONDS" "$data"/{TSPLIB,aTSPLIB} ;;
	*) echo "no part $part" >&2 && exit 2 ;;
	esac
done
