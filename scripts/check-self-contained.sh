#!/bin/sh
# Unpacks the self-contained linux-x64 build outside the checkout, and uses it.
set -eu
cd "$(dirname "$0")/.."

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
tar -xzf "$(scripts/build-self-contained.sh | tail -n 1)" -C "$scratch"
tool=$scratch/ecosweep-linux-x64/ecosweep

# This machine has .NET, so ask the host which runtime it loads.
DOTNET_HOST_TRACE=1 "$tool" --version 2>&1 | grep "CoreCLR path = '$scratch/" >/dev/null
scripts/check-tool.sh "$tool"
