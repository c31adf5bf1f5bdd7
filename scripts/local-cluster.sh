#!/bin/bash
# Runs a campaign on a cluster within this machine: a coordinator and N worker processes of one thread each, over TLS on loopback.
# usage: scripts/local-cluster.sh N CAMPAIGN [DIR]    (DIR defaults to results/local-cluster; ECOSWEEP names the program)
set -euo pipefail

if (($# < 2 || $# > 3)) || [[ ! $1 =~ ^[1-9][0-9]*$ ]]; then
  sed -n '3s/^# //p' "$0" >&2
  exit 2
fi

folder=${3:-results/local-cluster}
tool=${ECOSWEEP:-$(command -v ecosweep || true)}
if [ -z "$tool" ]; then
  project=$(dirname "$0")/../src/EcoSweep.Cli
  dotnet build "$project" --verbosity quiet >&2
  tool=$project/bin/Release/net10.0/ecosweep
fi

"$tool" run "$2" --out "$folder" --listen 127.0.0.1:0 --workers 0 &
coordinator=$!
workers=()
trap 'kill "$coordinator" 2>/dev/null || true' INT TERM

# The coordinator has written its address by the time that it reports progress.
while kill -0 "$coordinator" 2>/dev/null; do
  if "$tool" status "$folder" --json 2>/dev/null | grep -q '"state":"coordinating"'; then
    for _ in $(seq "$1"); do
      "$tool" worker "$folder/access.json" --workers 1 --quiet &
      workers+=($!)
    done
    break
  fi
  sleep 0.3 || true
done

# A signal ends the first wait early; the second sees the coordinator through its orderly stop.
wait "$coordinator" && code=0 || code=$?
((code <= 128)) || { wait "$coordinator" && code=0 || code=$?; }
((${#workers[@]} == 0)) || kill "${workers[@]}" 2>/dev/null || true
wait
exit "$code"
