# shellcheck shell=bash
# Sourced by .ci/run and .ci/release: their option, and the installing of what they need on Debian 12, x64.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

# With this, a test that lacks a program or ../shared fails instead of skipping.
export CI=true
case "${1:-}" in
  "") ;;
  --without-shared) export ECOSWEEP_SHARED=optional ;;
  *) echo "usage: $0 [--without-shared]" >&2; exit 2 ;;
esac

step() { printf '\n== %s (at %d:%02d)\n' "$*" $((SECONDS / 60)) $((SECONDS % 60)); }

is_installed() {
  dpkg-query --show --showformat '${db:Status-Status}\n' "$1" 2>/dev/null | grep -qx installed
}

install_missing() {
  local package missing=() as_root=()
  for package; do
    is_installed "$package" || missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0

  [ "$(id -u)" = 0 ] || as_root=(sudo)
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends "${missing[@]}" >/dev/null
}
