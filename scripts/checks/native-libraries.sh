#!/bin/bash
# Fails if a program or library for linux-x64 or linux-arm64 in a folder needs more than RHEL 8 has. Needs readelf.
# usage: scripts/checks/native-libraries.sh FOLDER
set -euo pipefail
export LC_ALL=C

# The symbol versions of RHEL 8's glibc, libstdc++ and libgcc. V1.0 is what .NET's libraries ask of each other.
declare -A newest=([GLIBC_]=2.28 [GLIBCXX_]=3.4.25 [CXXABI_]=1.3.11 [GCC_]=7.0.0 [V]=1.0)

is_available() {
  [[ $1 =~ ^([A-Z_]+)([0-9.]+)$ ]] || return 1
  local limit=${newest[${BASH_REMATCH[1]}]:-}
  [ -n "$limit" ] && printf '%s\n' "${BASH_REMATCH[2]}" "$limit" | sort --version-sort --check=quiet
}

# The portable package keeps other platforms' files in folders of their names.
is_for_linux() {
  [[ $1 != */runtimes/* || $1 =~ /runtimes/linux-(x64|arm64)/ ]] && cmp --silent --bytes 4 "$1" <(printf '\177ELF')
}

checked=0 faults=0
while IFS= read -r -d '' file; do
  is_for_linux "$file" || continue
  checked=$((checked + 1))
  versions=$(readelf --version-info --wide "$file" | awk '$2 == "Name:" { print $3 }' | sort -u)
  for version in $versions; do
    if ! is_available "$version"; then
      echo "$file needs $version, which RHEL 8 lacks. Use another version of its package, or leave the file out." >&2
      faults=$((faults + 1))
    fi
  done
done < <(find "$1" -type f -print0)

((checked > 0)) || { echo "$1 holds no native file for Linux." >&2; exit 1; }
((faults == 0)) || exit 1
echo "ok: the $checked native files of $(basename "$1") need no more than glibc ${newest[GLIBC_]}"
