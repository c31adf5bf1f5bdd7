#!/bin/bash
# Breaks a cluster of real processes in every way that docs/cluster.md lists, and checks each time that the three result tables
# are byte for byte those of a local run. It takes about ten minutes.
# usage: scripts/faults.sh [--tool ECOSWEEP] [CASE...]
# The partitions need root and iproute2, and several cases need the PostgreSQL server. Without them those cases are skipped,
# except when CI=true. KEEP_LOGS=DIR keeps the folder of each case that passes; a failure prints its logs.
source "$(dirname "$0")/cluster-lib.sh"

all_cases=(workers_killed workers_killed_in_turn coordinator_killed takeover coordinator_frozen worker_frozen worker_cut_off
  coordinator_cut_off postgres_restarted overloaded)
if [ "${1:-}" = --tool ]; then use_tool "$2"; shift 2; else use_tool; fi
cores=$(nproc)
namespaces=()

# ---- Campaigns ----

write_campaign() { printf 'replicates = %d\n[factors]\nmodel = ["evo", "hier"]\nomega = [0.1, 0.2, 0.5]\n' "$2" >"$1"; }

# reference NAME SECONDS: a campaign of that much processor time, and a local run of it
reference() {
  [ ! -d "$scratch/$1" ] || return 0
  write_campaign "$scratch/$1.toml" "$(calc %d "$2 / $replicate_seconds + 1")"
  "$tool" run "$scratch/$1.toml" --out "$scratch/$1" --quiet >/dev/null
}

# Leaves out each cell's first runs, which include time spent on compiling.
calibrate() {
  write_campaign trial.toml 60
  "$tool" run trial.toml --out trial --workers 1 --quiet >/dev/null
  replicate_seconds=$(awk -F, 'NR > 1 && (NR - 2) % 60 >= 20 { sum += $4 } END { print sum / 40 }' trial/timings.csv)
}

# Each case has its own name for the campaign, since a PostgreSQL database tells campaigns apart by name.
use_campaign() {
  reference "$1" "$2"
  expected=$scratch/$1
  { echo "name = \"$case\""; cat "$scratch/$1.toml"; } >c.toml
}

same_tables() {
  for table in runs species summary; do
    cmp "$expected/$table.csv" "${1:-out}/$table.csv" || fail "$table.csv differs from a local run's"
  done
}

# ---- Nodes ----

coordinator() { start "$1" run c.toml --out "${out:-out}" --access access --workers 0 "${@:2}"; }

worker() { start "$1" worker access --workers "${2:-1}"; }

one_coordinator() {
  "$tool" access access "127.0.0.1:$(free_port)" >/dev/null
  coordinator coordinator "$@"
}

# Started at the same moment, each with a folder of its own.
three_coordinators() {
  local addresses=("127.0.0.1:$(free_port)" "127.0.0.1:$(free_port)" "127.0.0.1:$(free_port)")
  "$tool" access access "${addresses[@]}" >/dev/null
  for i in 0 1 2; do out=c$i coordinator c$i --listen "${addresses[i]}" --store "$store"; done
  find_active
}

find_active() {
  await grep -q -s Starting c0.log c1.log c2.log
  active=$(basename "$(grep -l Starting c?.log)" .log)
  mapfile -t standbys < <(printf '%s\n' c0 c1 c2 | grep -v "$active")
  for name in "${standbys[@]}"; do await says "$name" Attached; done
}

has_passed() { (($(runs_done "$1") > $2)); }

advances() { await has_passed "${1:-out}" "$(runs_done "${1:-out}")"; }

# A fault that comes after the end would prove nothing.
midway() {
  advances "${1:-out}"
  [ ! -e "${1:-out}/runs.csv" ] || fail "the campaign ended before the fault"
}

attached() { for name; do await says "$name" Attached; done; }

has_attached_or_ended() { says "$1" Attached || has_ended coordinator; }

said_times() { (($(grep -c -E "$2" "$1.log") >= $3)); }

one_execution() { (($(grep -c -E 'Starting|Resuming' coordinator.log) == 1)) || fail "the coordinator did not stay up"; }

# ---- A network of namespaces around one bridge ----

make_network() {
  hub=ecosweep-$$-hub
  ip netns add "$hub" 2>/dev/null || return 1
  namespaces+=("$hub")
  ip -n "$hub" link add switch up type bridge
  for host in $(seq "$1"); do
    ip netns add "ecosweep-$$-$host"
    namespaces+=("ecosweep-$$-$host")
    ip -n "$hub" link add "port$host" master switch up type veth peer name eth0 netns "ecosweep-$$-$host"
    ip -n "ecosweep-$$-$host" address add "10.77.0.$host/24" dev eth0
    ip -n "ecosweep-$$-$host" link set eth0 up
    ip -n "ecosweep-$$-$host" link set lo up
  done
}

remove_network() {
  for namespace in "${namespaces[@]}"; do ip netns delete "$namespace"; done
  namespaces=()
}
trap 'clean_up; remove_network' EXIT

start_on() { launch "$2" ip netns exec "ecosweep-$$-$1" "$tool" "${@:3}"; }

# Packets vanish, with no error to either side.
cut_off() { ip -n "$hub" link set "port$1" nomaster; }

heal() { ip -n "$hub" link set "port$1" master switch; }

skip() {
  [ "${CI:-}" != true ] || fail "CI needs $1"
  note="SKIPPED: needs $1"
}

needs_postgres() {
  "$scripts/postgres.sh" find >/dev/null 2>&1 || { skip "the PostgreSQL server"; return 1; }
  [ -n "$postgres_folder" ] || create_postgres
}

needs_network() { make_network "$1" || { skip "network namespaces"; return 1; }; }

# ---- Cases ----

workers_killed() {
  one_coordinator
  for name in w1 w2 w3; do worker $name; done
  attached w1 w2 w3
  kill9 w1
  midway
  kill9 w2 w3
  await said_times coordinator Lost 3
  worker w4 2
  succeed coordinator w4
  one_execution
  same_tables
}

workers_killed_in_turn() {
  one_coordinator
  local turn=0
  worker w0
  while is_alive coordinator; do
    worker w$((turn + 1))
    await has_attached_or_ended w$((turn + 1))
    sleep 2
    kill9 w$((turn++))
    ((turn < 80)) || fail "the campaign does not end"
  done
  ((turn >= 3)) || fail "the campaign ended after only $turn kills"
  succeed coordinator
  one_execution
  same_tables
  note="$turn kills"
}

coordinator_killed() {
  local command=(run c.toml --out out --listen "127.0.0.1:$(free_port)" --workers 0)
  start coordinator "${command[@]}"
  await says coordinator Listening
  for name in w1 w2; do start $name worker out/access.json --workers 1; done
  attached w1 w2
  midway
  kill9 coordinator
  start coordinator "${command[@]}"
  succeed coordinator w1 w2
  same_tables
}

takeover() {
  needs_postgres || return 0
  three_coordinators
  worker w1
  midway "$active"
  kill9 "$active"
  local killed=$EPOCHREALTIME
  await grep -q Resuming "${standbys[0]}.log" "${standbys[1]}.log"
  await has_passed "$active" "$(sed -n 's/.*Resuming.*: \([0-9]*\) of.*/\1/p' c?.log)"
  note="new results $(calc %.1f "$EPOCHREALTIME - $killed") s after the kill"

  # The last coordinator has no majority, and must carry on all the same.
  active=$(basename "$(grep -l Resuming c?.log)" .log)
  midway "$active"
  kill9 "$active"
  local last=${standbys[0]}
  [ "$last" != "$active" ] || last=${standbys[1]}
  worker w2
  succeed "$last" w1 w2
  same_tables "$last"
}

coordinator_frozen() {
  needs_postgres || return 0
  three_coordinators
  worker w1
  midway "$active"
  kill -STOP "${pids[$active]}"
  await grep -q Resuming "${standbys[0]}.log" "${standbys[1]}.log"
  kill -CONT "${pids[$active]}"
  succeed c0 c1 c2 w1
  for name in c0 c1 c2; do same_tables $name; done
}

worker_frozen() {
  one_coordinator
  worker w1
  midway
  kill -STOP "${pids[w1]}"
  await says coordinator Lost
  kill -CONT "${pids[w1]}"
  await says coordinator "is back"
  midway

  # Frozen again, and this time until after the end.
  kill -STOP "${pids[w1]}"
  worker w2 2
  succeed coordinator w2
  kill -CONT "${pids[w1]}"
  succeed w1
  one_execution
  same_tables
}

worker_cut_off() {
  needs_network 3 || return 0
  "$tool" access access 10.77.0.1:7400 >/dev/null
  start_on 1 coordinator run c.toml --out out --access access --workers 0
  for host in 2 3; do start_on $host w$host worker access --workers 1; done
  attached w2 w3
  midway
  cut_off 1
  await said_times coordinator Lost 2
  heal 1
  succeed coordinator w2 w3
  one_execution
  same_tables
}

# All three still reach the store, through its socket file, so only its lock stands between them and two writers.
coordinator_cut_off() {
  needs_postgres && needs_network 4 || return 0
  local port=${store##*:}
  "$tool" access access 10.77.0.{1,2,3}:7400 >/dev/null
  for i in 0 1 2; do
    start_on $((i + 1)) c$i run c.toml --out c$i --access access --workers 0 --listen "10.77.0.$((i + 1)):7400" \
      --store "postgresql:///postgres?user=ecosweep&host=$postgres_folder&port=${port%/*}"
  done
  find_active
  start_on 4 w1 worker access --workers 1
  midway "$active"
  cut_off $((${active#c} + 1))
  await grep -q Resuming "${standbys[0]}.log" "${standbys[1]}.log"
  midway "${standbys[0]}"
  heal $((${active#c} + 1))
  succeed c0 c1 c2 w1
  for name in c0 c1 c2; do same_tables $name; done
}

postgres_restarted() {
  needs_postgres || return 0
  one_coordinator --store "$store"
  worker w1 2
  midway
  "$scripts/postgres.sh" stop "$postgres_folder"
  await says coordinator "Waiting for the store"
  sleep 5
  "$scripts/postgres.sh" start "$postgres_folder"
  succeed coordinator w1
  same_tables
}

overloaded() {
  use_campaign long $((90 * (cores < 4 ? cores : 4)))
  local few=(taskset --cpu-list "$(python3 -c 'import os; print(*sorted(os.sched_getaffinity(0))[:4], sep=",")')")
  "$tool" access access "127.0.0.1:$(free_port)" >/dev/null
  launch coordinator "${few[@]}" "$tool" run c.toml --out out --access access --workers 8
  for name in w1 w2 w3; do launch $name "${few[@]}" "$tool" worker access --workers 8; done
  attached w1 w2 w3
  local began=$SECONDS
  succeed coordinator w1 w2 w3
  ((SECONDS - began >= 60)) || fail "the overload lasted only $((SECONDS - began)) s"
  ! grep -E 'Lost|is back|Cut off' ./*.log || fail "a healthy node was expelled"
  same_tables
  note="32 busy workers for $((SECONDS - began)) s"
}

(($# > 0)) || set -- "${all_cases[@]}"
for case; do [[ " ${all_cases[*]} " == *" $case "* ]] || fail "there is no case $case; there are ${all_cases[*]}"; done
calibrate
reference short 25
for case; do
  mkdir "$scratch/$case"
  cd "$scratch/$case"
  use_campaign short 25
  note=
  case_began=$SECONDS
  "$case"
  kill9 "${!pids[@]}"
  remove_network
  [ -z "${KEEP_LOGS:-}" ] || cp -r "$scratch/$case" "$KEEP_LOGS/"
  [[ $note == SKIPPED* ]] || note="ok${note:+: $note}"
  printf '%-24s %3d s  %s\n' "$case" $((SECONDS - case_began)) "$note"
done
