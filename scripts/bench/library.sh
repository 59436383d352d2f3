#!/usr/bin/env bash
# The Go library: its two examples of a model of one's own, and what many cancelled solves leave in a process.
. "$(dirname "$0")/common.sh"

cd "$ROOT"
if wanted library-examples; then
	go test ./hybrid -run '^$' -bench Examples -benchtime 1x -timeout 0 | tee "$RESULTS/library-examples.txt"
fi
if wanted library-cancellations; then
	go test ./hybrid -run '^$' -bench CancelledSolves -benchtime 1500x -timeout 0 | tee "$RESULTS/library-cancellations.txt"
fi
