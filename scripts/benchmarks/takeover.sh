#!/bin/bash
# Seconds from kill -9 of the active coordinator of three, on PostgreSQL, until new results are in the journal.
# usage: scripts/benchmarks/takeover.sh [ECOSWEEP]
source "$(dirname "$0")/common.sh"
use_tool "${1:-}"
create_postgres

has_passed() { (($(runs_done "$1") > $2)); }

echo 'replicates = 1_000_000' >c.toml
addresses=("127.0.0.1:$(free_port)" "127.0.0.1:$(free_port)" "127.0.0.1:$(free_port)")
"$tool" access access "${addresses[@]}" >/dev/null
for i in 0 1 2; do start c$i run c.toml --out c$i --access access --workers 0 --listen "${addresses[i]}" --store "$store"; done
await grep -q -s Starting c0.log c1.log c2.log
active=$(basename "$(grep -l Starting c?.log)" .log)
for name in c0 c1 c2; do [ $name = "$active" ] || await says $name Attached; done
start worker worker access --workers 1
await has_passed "$active" 0

kill9 "$active"
killed=$EPOCHREALTIME
await grep -q Resuming c0.log c1.log c2.log
await has_passed "$active" "$(sed -n 's/.*Resuming.*: \([0-9]*\) of.*/\1/p' c?.log)"
calc 'new results %.1f s after the kill\n' "$EPOCHREALTIME - $killed"
