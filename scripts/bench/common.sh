# Shared by the benchmark scripts, which source it:
#
#   . "$(dirname "$0")/common.sh"
#   bench tsplib-small --max-nodes 200 --reference "$TOURPROOF_DATA/tsplib/optima.csv" "$TOURPROOF_DATA/tsplib"
#
# TOURPROOF_DATA  the folder of the public benchmark data (required)
# EXACT           the program (default: built from this checkout into bin/)
# RELEASE         the first release's, to compare with (default: built from its commit into bin/)
# RESULTS         the folder for tables and summaries (default: results/)
# ONLY            a shell pattern; bench skips the names that do not match it
# MOST_SECONDS    a time limit that takes the place of the campaigns' own, for a trial of the scripts
#
# A script that is run again goes on from its tables. Empty RESULTS to measure anew.
# shellcheck shell=bash
set -euo pipefail

ROOT=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
: "${TOURPROOF_DATA:?set it to the folder of the public benchmark data}"
: "${RESULTS:=$ROOT/results}"
if [[ -z ${EXACT:-} ]]; then
	EXACT=$ROOT/bin/exact
	(cd "$ROOT" && go build -o "$EXACT" ./cmd/exact)
fi
if [[ -z ${RELEASE:-} ]]; then
	RELEASE=$ROOT/bin/exact-832cc7c
	if [[ ! -x $RELEASE ]]; then
		sources=$(mktemp -d)
		git -C "$ROOT" archive 832cc7c | tar -x -C "$sources"
		(cd "$sources" && go build -o "$RELEASE" ./cmd/exact)
		rm -rf "$sources"
	fi
fi
mkdir -p "$RESULTS"

# wanted NAME succeeds unless ONLY leaves the name out.
# shellcheck disable=SC2053
wanted() { [[ $1 == ${ONLY:-*} ]]; }

# bench NAME ARGUMENTS... runs a campaign into $RESULTS/NAME.csv, and leaves its
# summary in $RESULTS/NAME.md. It makes one run at a time, so that runs do not
# disturb each other's times, unless the arguments say --jobs.
bench() {
	local name=$1
	shift
	[[ " $* " == *" --jobs "* ]] || set -- --jobs 1 "$@"
	[[ -z ${MOST_SECONDS:-} ]] || set -- "$@" --time-limit "$MOST_SECONDS"
	wanted "$name" || return 0
	printf '\n## %s\n\n' "$name"
	"$EXACT" bench --format markdown -o "$RESULTS/$name.csv" "$@" | tee "$RESULTS/$name.md"
}
