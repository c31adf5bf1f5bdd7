#!/bin/sh
# Time and peak memory of large communities, typed formulas and every bundled campaign. Needs GNU time.
# usage: scripts/benchmarks/models.sh [ECOSWEEP [RESULTS-FOLDER]]    (by default, the installed tool; results are thrown away)
set -eu

tool=${1:-ecosweep}
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
results=${2:-$scratch}

# measure LABEL CAMPAIGN FOLDER [FLAGS]
measure() {
  label=$1 campaign=$2 out=$3
  shift 3
  # Exit 1 stands for failed runs, which the statuses show.
  /usr/bin/time -q -f '%e %U %S %M' -o "$scratch/time" "$tool" run "$campaign" --out "$out" --quiet "$@" >/dev/null || [ $? = 1 ]
  in_runs=$(awk -F, 'NR > 1 { runs++; seconds += $(NF - 1) } END { printf "%7d %9.2f", runs, seconds }' "$out/timings.csv")
  statuses=$(awk -F'[":, ]+' '/"by_status"/ { inside = 1; next } /}/ { inside = 0 } inside && $3 { printf " %s %d", $2, $3 }' \
    "$out/provenance.json")
  awk -v label="$label" -v runs="$in_runs" -v statuses="$statuses" \
    '{ printf "%-28s %s %7.1f %7.1f %7.0f %s\n", label, runs, $1, $2 + $3, $4 / 1024, statuses }' "$scratch/time"
}

# alone LABEL REPLICATES PARAMETER...
alone() {
  label=$1
  printf 'replicates = %s\n[parameters]\n' "$2" >"$scratch/c.toml"
  shift 2
  printf '%s\n' "$@" >>"$scratch/c.toml"
  rm -rf "$scratch/out"
  measure "$label" "$scratch/c.toml" "$scratch/out" --workers 1
}

printf '%-28s %7s %9s %7s %7s %7s\n' "" runs "in runs s" "wall s" "CPU s" "peak MB"
for model in evo evoHOI hier hierHOI; do
  alone "$model, 400 species" 1 "model = \"$model\"" "species = 400"
done
alone "finiteLoci, 51 x 25" 1 'model = "finiteLoci"'
alone "evo, built in" 40
alone "evo, typed" 40 'growth = { formula = "if(abs(z) <= theta, 1, 0)" }' 'kernel = { formula = "exp(-(z - y)^2 / omega^2)" }'
alone "evo, typed, general kernel" 4 'kernel = { formula = "exp(-(z*z - 2*z*y + y*y) / omega^2)" }'

for file in "$(dirname "$0")"/../../campaigns/*.toml; do
  name=$(basename "$file" .toml)
  measure "$name" "$name" "$results/$name"
done
