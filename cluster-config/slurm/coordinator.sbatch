#!/bin/bash
#SBATCH --job-name=ecosweep-coordinator
#SBATCH --cpus-per-task=2
#SBATCH --time=12:00:00
#SBATCH --open-mode=append
# usage: sbatch coordinator.sbatch CAMPAIGN DIR
set -u

# The user's own defaults, such as SQUEUE_PARTITION, would hide jobs from the commands below.
unset "${!SQUEUE_@}" "${!SCANCEL_@}" "${!SCONTROL_@}" SLURM_CLUSTERS

# submit.sh writes the id of the workers' array there.
workers_file=$2/logs/slurm-$SLURM_JOB_ID.workers

# The reasons for which Slurm keeps a job that it will never start.
never='BadConstraints|DependencyNeverSatisfied|Invalid(Account|QOS)|Partition(Config|NodeLimit|TimeLimit)|PerJob|PerNode'

# A controller that does not answer proves nothing.
lacks_workers() {
  local reasons
  [ -s "$workers_file" ] || return 1
  if reasons=$(squeue --noheader --jobs "$(<"$workers_file")" --format %r 2>&1); then
    ! grep -Eqv "^$|$never" <<<"$reasons"
  else
    [[ $reasons == *"Invalid job id"* ]]
  fi
}

# Workers also go because the campaign is done, which is marked beside the access file a moment later.
has_finished() {
  sleep 3
  [ "$1/access.json.done" -nt "$workers_file" ]
}

left=$(squeue --noheader --jobs "$SLURM_JOB_ID" --format %L)
case $left in
  0:00 | INVALID) left=1s ;; # The time is up, or overdrawn. As a limit, 0:00 would mean none.
  "" | *[!0-9:-]*) left=UNLIMITED ;;
esac

# Its spare cores compute, so that the job is not idle while workers queue. Port 0 takes a free port; the access file in DIR
# tells the workers which, and on what host.
cores=${SLURM_CPUS_PER_TASK:-1}
"${ECOSWEEP:-ecosweep}" run "$1" --out "$2" --listen "${ECOSWEEP_LISTEN:-0.0.0.0:0}" --time-limit "$left" \
  --workers $((cores > 1 ? cores - 1 : 1)) &
coordinator=$!
is_told_to_go=
trap 'is_told_to_go=yes; kill "$coordinator" 2>/dev/null' TERM

next_look=0
while kill -0 "$coordinator" 2>/dev/null; do
  if ((SECONDS >= next_look)) && [ -z "$is_told_to_go" ]; then
    next_look=$((SECONDS + ${ECOSWEEP_POLL:-15}))
    if lacks_workers && ! has_finished "$2"; then
      echo "No worker job is left that can start; \`squeue\` or \`sacct\` says why. Stopping: submit again to go on." >&2
      kill "$coordinator"
    fi
  fi
  sleep 1
done
wait "$coordinator"
code=$?

# Workers that were attached at the end exit by themselves, and the others have nobody to work for now. But a job that is told to
# go may be requeued, so its workers are left to see for themselves.
sleep 3
if [ -z "$is_told_to_go" ]; then
  [ ! -s "$workers_file" ] || scancel --quiet "$(<"$workers_file")"
  scancel --user "$(id -un)" --name "ecosweep-worker-$SLURM_JOB_ID"
fi
exit "$code"
