#!/bin/sh
# Fails if a package has a security advisory, or the advisories cannot be fetched. An ordinary build only warns of either.
# usage: scripts/checks/advisories.sh [PROJECT]    (the whole solution by default)
set -eu

dotnet restore "${1:-$(dirname "$0")/../..}" --force --verbosity quiet -p:WarningsNotAsErrors=
echo "ok: NuGet's sources report no advisory"
