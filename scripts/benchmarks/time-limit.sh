#!/bin/bash
# Whether `run` keeps its time limit when the tables take longer than the runs. It repeats one command for as long as that exits
# with 75. The finished tables take about 2 GB of the temporary folder.
# usage: scripts/benchmarks/time-limit.sh [ECOSWEEP [SECONDS]]    (by default, this checkout's build and 12 s)
# shellcheck source=scripts/benchmarks/common.sh
source "$(dirname "$0")/common.sh"
use_tool "${1:-}"
limit=${2:-12}
cp "$root"/tests/Support/cases/tables-past-time-limit/* .

printf '%8s %5s %10s %15s\n' "wall s" exit "runs done" "runs in tables"
code=75
while ((code == 75)); do
  began=$EPOCHREALTIME
  "$tool" run c.toml --out out --time-limit "${limit}s" >run.log 2>&1 && code=0 || code=$?
  seconds=$(calc %.1f "$EPOCHREALTIME - $began")
  rows=$(tail -n +2 out/runs.csv 2>/dev/null | wc -l || true)
  printf '%8s %5d %10d %15d\n' "$seconds" "$code" "$(runs_done out)" "$rows"
done
tail -n 3 run.log
