#!/bin/bash
# What the actors and the journal cost, measured on runs that themselves cost nothing. Times are for the whole process, start-up
# and tables included. Needs GNU time. For the figures of an installed tool, name it.
# usage: scripts/benchmarks/actors.sh [ECOSWEEP]    (REPEATS, by default 3, is how many times each is measured)
source "$(dirname "$0")/common.sh"
use_tool "${1:-}"
repeats=$(seq "${REPEATS:-3}")

one_cell() { printf 'replicates = %d\n[parameters]\nmodel = "densityRatio"\n' "$1" >c.toml; }

# A hundredth of the million is one level of `density`, so a smaller campaign is part of a larger.
many_cells() {
  printf '[parameters]\nmodel = "densityRatio"\n[factors]\ndensity = [%s]\nomega = { from = 0.1, to = 1, count = 10000 }\n' \
    "$(seq -s , $(($1 / 10000)))" >c.toml
}

timed_run() { /usr/bin/time -f '%e %U %S %M' -a -o times "$tool" run c.toml --out out --quiet "$@" >/dev/null; }

# row LABEL RUNS
row() {
  sort -g times | awk -v label="$1" -v runs="$2" '{ line[NR] = $0 } END {
    split(line[int((NR + 1) / 2)], t)
    printf "%-42s %7.2f %7.2f %8.0f %9.0f\n", label, t[1], t[2] + t[3], t[4] / 1024, runs / t[1] }'
  rm times
}

printf '%-42s %7s %7s %8s %9s\n' median "wall s" "CPU s" "peak MB" runs/s
echo "replicates = 1" >c.toml
for _ in 1 2 3 4 5; do rm -rf out; timed_run; done
row "one run of the default model" 1

for shape in one_cell many_cells; do
  for runs in 100000 1000000; do
    $shape $runs
    for _ in $repeats; do rm -rf out; timed_run; done
    row "$runs runs, ${shape/_/ }" $runs
  done
done

# The CPU time and memory in these rows are the coordinator's alone.
for shape in one_cell many_cells; do
  $shape 200000
  for _ in $repeats; do
    rm -rf out access*
    "$tool" access access "127.0.0.1:$(free_port)" >/dev/null
    start worker worker access --workers 1
    timed_run --access access --workers 0
    succeed worker
  done
  row "200000 runs by a TLS worker, ${shape/_/ }" 200000
done

echo
for shape in one_cell many_cells; do
  rm -rf most
  $shape 990000
  "$tool" run c.toml --out most --quiet >/dev/null
  $shape 1000000
  seconds=$(for _ in $repeats; do
    rm -rf out; mkdir out; cp most/campaign.db out
    began=$EPOCHREALTIME
    "$tool" run c.toml --out out --quiet >/dev/null
    python3 - "$began" <<'PYTHON'
import sqlite3, sys
ticks, = sqlite3.connect("out/campaign.db").execute("""
    SELECT min(created) FROM ecosweep_journal WHERE manifest = 'results/1'
    AND ordering > (SELECT max(ordering) FROM ecosweep_journal WHERE manifest LIKE 'started/%')""").fetchone()
print(ticks / 1e7 - 62135596800 - float(sys.argv[1]))
PYTHON
  done | median)
  printf 'resuming a million at 99%%, %s: first new result after %.2f s\n' "${shape/_/ }" "$seconds"
done
