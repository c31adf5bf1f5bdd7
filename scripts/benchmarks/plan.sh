#!/bin/bash
# Time and peak memory of `ecosweep plan` for ten million runs, in each shape that they can take. The target is under 2 s, with
# the memory of a one-run campaign. Needs GNU time.
# usage: scripts/benchmarks/plan.sh [ECOSWEEP]    (by default, this checkout's build)
source "$(dirname "$0")/common.sh"
use_tool "${1:-}"

measure() {
  cat >c.toml
  rm -f times
  for _ in 1 2 3 4 5; do
    /usr/bin/time -f '%e %U %S %M' -a -o times "$tool" plan c.toml --out none --json >plan
  done
  sort -n times | awk -v shape="$1" -v runs="$(sed 's/.*"runs":\([0-9]*\).*/\1/' plan)" \
    'NR == 3 { printf "%-34s %9d %7.2f %7.2f %8.0f\n", shape, runs, $1, $2 + $3, $4 / 1024 }'
}

printf '%-34s %9s %7s %7s %8s\n' "median of 5" runs "wall s" "CPU s" "peak MB"
measure "one run" <<TOML
replicates = 1
TOML
measure "one cell" <<TOML
replicates = 10_000_000
TOML
measure "4,000 formula cells, all checked" <<TOML
replicates = 2500
[parameters]
growth = { formula = "if(abs(z) <= theta, 1 - (z/theta)^4, 0)" }
kernel = { formula = "exp(-abs(z - y)^shape / omega^shape)" }
[constants]
shape = 2
[factors]
shape = { from = 1, to = 4, count = 40 }
omega = { from = 0.1, to = 0.5, count = 100 }
TOML
measure "one range" <<TOML
[factors]
omega = { from = 0.1, to = 0.5, count = 10_000_000 }
TOML
measure "four factors, with rules" <<TOML
[factors]
model = ["evo", "evoHOI", "hier", "hierHOI"]
omega = { from = 0.01, to = 1, count = 100, log = true }
h2 = { from = 0, to = 1, count = 101 }
sigma = { from = 0.001, to = 0.25, count = 250 }
[[override]]
where = { model = ["hier", "hierHOI"] }
set = { floor = 0 }
[[exclude]]
where = { h2 = 0.5 }
TOML
