#!/bin/sh
# Checks the archives of scripts/build-release.sh on Debian x64: linux-x64 as it is, linux-arm64 under QEMU, win-x64 under Wine.
# Needs the packages that .ci/release installs.
set -eu
cd "$(dirname "$0")/../.."

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
(cd artifacts/release && sha256sum --check SHA256SUMS)

for archive in artifacts/release/*.tar.gz; do tar -xzf "$archive" -C "$scratch"; done
unzip -q artifacts/release/ecosweep-win-x64.zip -d "$scratch"
for folder in "$scratch"/ecosweep-*; do scripts/checks/notices.sh "$folder"; done
for folder in "$scratch"/ecosweep-linux-*; do scripts/checks/native-libraries.sh "$folder"; done

tool=$scratch/ecosweep-linux-x64/ecosweep

# This machine has .NET, so ask the host which runtime it loads.
DOTNET_HOST_TRACE=1 "$tool" --version 2>&1 | grep "CoreCLR path = '$scratch/" >/dev/null
scripts/checks/tool.sh "$tool"
scripts/checks/old-glibc.sh "$scratch/ecosweep-linux-x64"

# Debian has no cross package of OpenSSL. Fetching it with lists of its own leaves the machine's architectures as they are.
libraries=$PWD/artifacts/arm64-libraries
if [ ! -d "$libraries" ]; then
  mkdir -p "$scratch/lists/partial"
  set -- -qq -o APT::Architecture=arm64 -o APT::Architectures=arm64 -o APT::Sandbox::User="$(id -un)" \
    -o Dir::State::Lists="$scratch/lists" -o Dir::State::status=/dev/null -o Dir::Cache="$scratch/cache"
  (cd "$scratch" && apt-get "$@" update && apt-get "$@" download libssl3)
  dpkg-deb --extract "$scratch"/libssl3*.deb "$libraries"
fi

dotnet test tests/EcoSweep.EndToEnd.Tests --filter Group=Release -- RunConfiguration.TreatNoTestsAsError=true
