#!/bin/sh
# Builds an archive for each platform, which needs no .NET, and their checksums, in artifacts/release. Needs zip.
# usage: scripts/build-release.sh [PLATFORM...]    (linux-x64, linux-arm64, osx-arm64 and win-x64 by default)
set -eu
cd "$(dirname "$0")/.."

[ $# -gt 0 ] || set -- linux-x64 linux-arm64 osx-arm64 win-x64
release=$PWD/artifacts/release
rm -rf "$release"
mkdir -p "$release"

for platform; do
  scripts/build-self-contained.sh "$platform" >&2
  name=ecosweep-$platform
  case "$platform" in
    win-*) (cd artifacts && zip -qr "$release/$name.zip" "$name") ;;
    *) cp "artifacts/$name.tar.gz" "$release/" ;;
  esac
done

cd "$release"
if command -v sha256sum >/dev/null; then sha256sum ecosweep-*; else shasum -a 256 ecosweep-*; fi >SHA256SUMS
ls "$release"/*
