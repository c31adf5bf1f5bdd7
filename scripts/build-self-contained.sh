#!/bin/sh
# Builds artifacts/ecosweep-PLATFORM.tar.gz, which runs on machines that have no .NET.
# usage: scripts/build-self-contained.sh [PLATFORM]    (linux-x64 by default)
set -eu
cd "$(dirname "$0")/.."

platform=${1:-linux-x64}
case "$platform" in
  -* | *[!a-z0-9-]*) echo "usage: $0 [PLATFORM], such as linux-x64 or linux-arm64" >&2; exit 2 ;;
esac

name=ecosweep-$platform
rm -rf "artifacts/$name"
dotnet publish src/EcoSweep.Cli --runtime "$platform" --self-contained --output "artifacts/$name" --verbosity quiet
cp LICENSE "artifacts/$name/"
tar -czf "artifacts/$name.tar.gz" -C artifacts "$name"
echo "artifacts/$name.tar.gz"
