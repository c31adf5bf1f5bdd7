#!/bin/sh
# Uses an unpacked archive for linux-x64 on a real glibc 2.28, which RHEL 8 has. Needs micromamba.
# usage: scripts/checks/old-glibc.sh FOLDER
set -eu

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cp -r "$1" "$scratch/archive"
cd "$(dirname "$0")/../.."

# This machine's libstdc++ and OpenSSL need its glibc, so they are fetched too. RHEL 8 has OpenSSL 1.1.1.
system=$PWD/artifacts/glibc-2.28
[ -x "$system/bin/patchelf" ] || micromamba create --yes --quiet --prefix "$system" --override-channels --channel conda-forge \
  sysroot_linux-64=2.28 libstdcxx openssl=1.1.1 patchelf
glibc=$system/x86_64-conda-linux-gnu/sysroot/lib64

"$system/bin/patchelf" --set-interpreter "$glibc/ld-2.28.so" "$scratch/archive/ecosweep"
cat >"$scratch/ecosweep-on-glibc-2.28" <<SCRIPT
#!/bin/sh
LD_LIBRARY_PATH='$glibc:$system/lib' exec '$scratch/archive/ecosweep' "\$@"
SCRIPT
chmod +x "$scratch/ecosweep-on-glibc-2.28"
scripts/checks/tool.sh "$scratch/ecosweep-on-glibc-2.28"
