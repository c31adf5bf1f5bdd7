# Sourced by benchmarks: the tool, a scratch folder, named ecosweep processes, and waiting.
# Whatever was started through it is ended when the script exits. Needs bash 5 and python3.
set -euo pipefail
export LC_ALL=C

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
scratch=$(mktemp -d)
declare -A pids=()
postgres_folder=

# use_tool [ECOSWEEP]: that program, or else this checkout's build. Then work in the scratch folder.
use_tool() {
  if [ -n "${1:-}" ]; then
    tool=$(realpath "$(command -v "$1")")
  else
    dotnet build "$root/src/EcoSweep.Cli" --verbosity quiet >/dev/null
    tool=$root/src/EcoSweep.Cli/bin/Release/net10.0/ecosweep
  fi
  cd "$scratch"
}

fail() {
  echo "FAILED: $*" >&2
  for log in *.log; do [ ! -s "$log" ] || { echo "--- $log"; tail -n 15 "$log"; } >&2; done
  exit 1
}

# start NAME ARGUMENT...: the tool in the background, with its output in NAME.log
start() {
  "$tool" "${@:2}" >"$1.log" 2>&1 </dev/null &
  pids[$1]=$!
}

has_ended() { ! kill -0 "${pids[$1]}" 2>/dev/null; }

kill9() {
  local name
  for name; do kill -9 "${pids[$name]}" 2>/dev/null || true; done
  for name; do wait "${pids[$name]}" 2>/dev/null || true; unset "pids[$name]"; done
}

# await COMMAND...: until it succeeds
await() {
  local deadline=$((SECONDS + 240))
  until "$@"; do
    ((SECONDS < deadline)) || fail "waited in vain for: $*"
    sleep 0.2
  done
}

# succeed NAME...: each must exit with 0
succeed() {
  local name code
  for name; do
    await has_ended "$name"
    wait "${pids[$name]}" && code=0 || code=$?
    unset "pids[$name]"
    ((code == 0)) || fail "$name exited with $code"
  done
}

says() { grep -q -s -E "$2" "$1.log"; }

# runs_done DIR
runs_done() { "$tool" status "$1" --json 2>/dev/null | sed 's/.*"runs":[0-9]*,"done":\([0-9]*\).*/\1/' | grep . || echo 0; }

free_port() { python3 -c 'import socket; s = socket.socket(); s.bind(("127.0.0.1", 0)); print(s.getsockname()[1])'; }

# calc FORMAT EXPRESSION
calc() { awk "BEGIN { printf \"$1\", $2 }"; }

median() { sort -g | awk '{ value[NR] = $1 } END { print value[int((NR + 1) / 2)] }'; }

# Sets $store to the URL of a fresh server.
create_postgres() {
  export PGPASSWORD=throw-away-$RANDOM$RANDOM
  postgres_folder=$(mktemp -d)
  store=$("$root/tests/Support/postgres.sh" create "$postgres_folder" "$(free_port)")
}

clean_up() {
  kill9 "${!pids[@]}"
  [ -z "$postgres_folder" ] || "$root/tests/Support/postgres.sh" stop "$postgres_folder" || true
  rm -rf "$scratch" "$postgres_folder"
}
trap clean_up EXIT
