#!/bin/bash
# Time, peak memory and size of `ecosweep report` on 100,000 runs, in the two shapes that they can take. The targets are under
# 30 s and under 10 MB. Needs GNU time. Computing the runs comes first, and is not timed.
# usage: scripts/benchmarks/report.sh [ECOSWEEP]    (by default, this checkout's build)
source "$(dirname "$0")/common.sh"
use_tool "${1:-}"

measure() {
  cat >c.toml
  rm -rf times out
  "$tool" run c.toml --out out --quiet >/dev/null
  for _ in 1 2 3; do
    /usr/bin/time -f '%e %U %S %M' -a -o times "$tool" report out >/dev/null
  done
  sort -n times | awk -v shape="$1" -v runs="$(($(wc -l <out/runs.csv) - 1))" \
    -v figures="$(grep -c '<figure>' out/report.html)" -v page="$(wc -c <out/report.html)" \
    -v files="$(cat out/figures/* | wc -c)" \
    'NR == 2 { printf "%-28s %7d %8d %7.2f %6.2f %8.0f %8.2f %11.2f\n", shape, runs, figures, $1, $2 + $3, $4 / 1024, page / 1e6, files / 1e6 }'
}

# Small communities with fixed traits are quick to compute, and have all the measures of large ones.
community='[parameters]
species = 5
h2 = 0
null_draws = 20'

printf '%-28s %7s %8s %7s %6s %8s %8s %11s\n' "median of 3" runs figures "wall s" "CPU s" "peak MB" "page MB" "figures MB"
measure "20 cells, with a contrast" <<TOML
replicates = 5000
$community
[factors]
growth = ["rectangular", "quadratic"]
sigma = [0.01, 0.05]
[factors.width]
a = { omega = 0.05 }
b = { omega = 0.1 }
c = { omega = 0.15 }
d = { omega = 0.2 }
e = { omega = 0.25 }
[[contrast]]
factor = "growth"
level = "quadratic"
minus = "rectangular"
TOML
# Unpaired draws make the maps noisy, which is the worst case for their size.
measure "a plane of 316 x 316 cells" <<TOML
paired = false
$community
[factors]
omega = { from = 0.05, to = 0.25, count = 316 }
sigma = { from = 0, to = 0.05, count = 316 }
TOML
