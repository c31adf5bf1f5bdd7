#!/bin/bash
# A throw-away Slurm on loopback, with one node that claims some CPUs, for tests. It prints "ready", and lasts until SIGTERM or the
# end of its input. Commands find it through SLURM_CONF=DIR/slurm.conf.
# usage: tests/Support/slurm.sh DIR CPUS CONTROLLER-PORT NODE-PORT
set -euo pipefail
PATH=$PATH:/usr/sbin
folder=$(realpath "$1")
export SLURM_CONF=$folder/slurm.conf
mkdir -p "$folder/state" "$folder/spool"
chmod 755 "$folder"

cat >"$SLURM_CONF" <<CONF
ClusterName=test
SlurmctldHost=$(hostname -s)(127.0.0.1)
SlurmctldPort=$3
SlurmdPort=$4
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
SlurmUser=$(id -un)
SlurmdUser=$(id -un)
AuthInfo=socket=$folder/munge.socket,cred_expire=5
StateSaveLocation=$folder/state
SlurmdSpoolDir=$folder/spool
SlurmctldPidFile=$folder/slurmctld.pid
SlurmdPidFile=$folder/slurmd.pid
MailProg=/bin/true
MpiDefault=none
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SlurmdParameters=config_overrides
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1,sched_min_interval=0
NodeName=node NodeHostname=$(hostname -s) NodeAddr=127.0.0.1 CPUs=$2 RealMemory=100000
PartitionName=main Nodes=node Default=YES State=UP
CONF

daemons=()
stop() {
  trap - EXIT
  scancel --user "$(id -un)" || true
  for _ in $(seq 200); do [ -n "$(squeue --noheader 2>/dev/null)" ] && sleep 0.2 || break; done
  kill "${daemons[@]}"
  wait
}
trap stop EXIT

(umask 077; head -c 128 /dev/urandom >"$folder/munge.key")
munged --foreground --force --socket "$folder/munge.socket" --key-file "$folder/munge.key" --pid-file "$folder/munge.pid" \
  --seed-file "$folder/munge.seed" >"$folder/munged.log" 2>&1 </dev/null &
daemons+=($!)
for _ in $(seq 100); do [ -S "$folder/munge.socket" ] || sleep 0.1; done
slurmctld -D >"$folder/slurmctld.log" 2>&1 </dev/null &
daemons+=($!)
slurmd -D -N node >"$folder/slurmd.log" 2>&1 </dev/null &
daemons+=($!)

until [ "$(sinfo --noheader --format %T 2>/dev/null)" = idle ]; do
  ((SECONDS < 120)) || { tail "$folder"/*.log >&2; exit 1; }
  sleep 0.2
done
echo ready
read -r _ || true
