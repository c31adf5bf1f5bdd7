#!/bin/sh
# Runs a bundled campaign and its report with the given ecosweep, in an empty folder outside the checkout.
# usage: scripts/checks/tool.sh /absolute/path/to/ecosweep
set -eu

tool=$1
campaign=two-species
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

"$tool" run $campaign --quiet >/dev/null
"$tool" report results/$campaign >/dev/null
"$tool" export results/$campaign --format parquet >/dev/null 2>&1

runs=$(($(wc -l <results/$campaign/runs.csv) - 1))
"$tool" plan $campaign --json | grep -q "\"runs\":$runs,\"done\":$runs}"
grep -q '<svg\|<img' results/$campaign/report.html
ls results/$campaign/figures/*.png results/$campaign/runs.parquet >/dev/null
echo "ok: $tool ran $campaign ($runs runs) and its report"
