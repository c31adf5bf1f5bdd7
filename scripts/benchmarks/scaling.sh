#!/bin/bash
# How a real campaign scales: two workers against one, and two worker processes of one thread against a local run with two.
# Each is timed twice: the whole command, and its throughput alone ("work": from the first result in the journal to the last).
# usage: scripts/benchmarks/scaling.sh [ECOSWEEP]    (REPEATS is 3 by default; CAMPAIGN, a bundled name or a full path, hoi-diversity)
source "$(dirname "$0")/common.sh"
use_tool "${1:-}"
campaign=${CAMPAIGN:-hoi-diversity}

# measure NAME OPTION...
measure() {
  rm -rf out
  local began=$EPOCHREALTIME
  "$tool" run "$campaign" --out out --quiet "${@:2}" >/dev/null
  calc '%f\n' "$EPOCHREALTIME - $began" >>"$1.whole"
  python3 -c "import sqlite3; print(*sqlite3.connect('out/campaign.db').execute(
    \"SELECT (max(created) - min(created)) / 1e7 FROM ecosweep_journal WHERE manifest = 'results/1'\").fetchone())" >>"$1.work"
}

for _ in $(seq "${REPEATS:-3}"); do
  measure one --workers 1
  measure two --workers 2

  rm -f access*
  "$tool" access access "127.0.0.1:$(free_port)" >/dev/null
  for name in w1 w2; do start $name worker access --workers 1; done
  for name in w1 w2; do await says $name Waiting; done
  measure cluster --access access --workers 0
  succeed w1 w2
done

printf '%-14s %9s %10s %12s %11s %16s\n' "median, s" "1 worker" "2 workers" "2 processes" "2 against 1" "cluster of local"
for span in whole work; do
  one=$(median <one.$span) two=$(median <two.$span) cluster=$(median <cluster.$span)
  printf '%-14s %9.2f %10.2f %12.2f %10.2fx %15.0f%%\n' $span "$one" "$two" "$cluster" \
    "$(calc %f "$one / $two")" "$(calc %f "100 * $two / $cluster")"
done
