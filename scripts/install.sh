#!/bin/sh
# Installs or updates the ecosweep tool, compiled ahead of time for this machine.
# usage: scripts/install.sh [--git URL] [--tool-path DIR]
set -eu

url=
folder=
while [ $# -gt 0 ]; do
  case "$1:${2:-}" in
    --git:?*) url=$2 ;;
    --tool-path:?*) folder=$2 ;;
    *) echo "usage: $0 [--git URL] [--tool-path DIR]" >&2; exit 2 ;;
  esac
  shift 2
done

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
clone=$(dirname "$0")/..
if [ -n "$url" ]; then
  clone=$scratch/clone
  git clone --quiet --depth 1 -- "$url" "$clone"
fi

echo "Building ecosweep; this takes a minute or two." >&2
project=$clone/src/EcoSweep.Cli
platform=$(dotnet msbuild "$project" -getProperty:NETCoreSdkPortableRuntimeIdentifier)
dotnet pack "$project" -p:ToolPlatforms="$platform" --output "$scratch/packages" --verbosity quiet

if [ -n "$folder" ]; then set -- --tool-path "$folder"; else set -- --global; fi

# An update to the same version number would change nothing.
if dotnet tool list "$@" ecosweep >/dev/null 2>&1; then
  dotnet tool uninstall "$@" ecosweep >/dev/null
fi
dotnet tool install "$@" ecosweep --source "$scratch/packages"

# NuGet unpacks the program so that only its owner may run it.
installed=${folder:-${DOTNET_CLI_HOME:-$HOME}/.dotnet/tools}/ecosweep
[ ! -e "$installed" ] || chmod +x "$installed"
