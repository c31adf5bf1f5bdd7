#!/bin/sh
# Fails unless a published folder's THIRD-PARTY-NOTICES.txt names every package that the program can load. Needs jq.
# usage: scripts/checks/notices.sh FOLDER
set -eu

packages=$(jq --raw-output '.libraries as $libraries | .targets[] | to_entries[]
  | select($libraries[.key].type != "project" and (.value.runtime or .value.native or .value.runtimeTargets))
  | .key | ltrimstr("runtimepack.") | sub("/"; " ")' "$1/ecosweep.deps.json")
[ -n "$packages" ] || { echo "$1/ecosweep.deps.json names no package." >&2; exit 1; }

notices=$1/THIRD-PARTY-NOTICES.txt
[ -f "$notices" ] || { echo "$notices is missing." >&2; exit 1; }
if echo "$packages" | grep --invert-match --line-regexp --fixed-strings --file "$notices" >&2; then
  echo "$notices lacks the packages above." >&2
  exit 1
fi
echo "ok: the notices of $(basename "$1") name all $(echo "$packages" | wc -l) packages"
